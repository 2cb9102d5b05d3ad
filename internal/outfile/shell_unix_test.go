//go:build unix

package outfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

const nobody = 65534

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// unprivileged makes permissions count for the rest of the test, as they do not for root.
func unprivileged(t *testing.T, path string) {
	t.Helper()
	if os.Geteuid() != 0 {
		return
	}
	dir := filepath.Dir(path)
	must(t, os.Chmod(filepath.Dir(dir), 0o755), os.Chown(dir, nobody, 0), os.Chown(path, nobody, 0), syscall.Seteuid(nobody))
	t.Cleanup(func() { must(t, syscall.Seteuid(0)) })
}

func TestAReadOnlyFileStays(t *testing.T) {
	path := existing(t, "old")
	must(t, os.Chmod(path, 0o444))
	unprivileged(t, path)
	if err := Write(t.Context(), path, nil, writing("new", nil)); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v", err)
	}
	wantOnly(t, path, "old")
}

func TestAFileInAReadOnlyFolderIsWrittenWholeOrNotAtAll(t *testing.T) {
	path := existing(t, "old and long")
	must(t, os.Chmod(filepath.Dir(path), 0o555))
	t.Cleanup(func() { must(t, os.Chmod(filepath.Dir(path), 0o755)) })
	unprivileged(t, path)
	if err := Write(t.Context(), path, nil, writing("half", io.ErrShortWrite)); err == nil {
		t.Error("a failed write succeeds")
	}
	wantOnly(t, path, "old and long")
	must(t, Write(t.Context(), path, nil, writing("new", nil)))
	wantOnly(t, path, "new")
}

func TestLinksStayAndAreWrittenThrough(t *testing.T) {
	path, elsewhere := existing(t, "old and long"), t.TempDir()
	hard := filepath.Join(elsewhere, "hard")
	must(t, os.Link(path, hard), Write(t.Context(), path, nil, writing("new", nil)))
	wantOnly(t, hard, "new")

	dangling := filepath.Join(elsewhere, "dangling")
	relative, err := filepath.Rel(elsewhere, path)
	must(t, err, os.Remove(path), os.Symlink(relative, dangling), Write(t.Context(), dangling, nil, writing("through", nil)))
	wantOnly(t, path, "through")
}

func TestOwnerAndModeStay(t *testing.T) {
	path, owner := existing(t, "old"), os.Geteuid()
	if owner == 0 {
		owner = nobody
	}
	must(t, os.Chown(path, owner, -1), os.Chmod(path, 0o640), Write(t.Context(), path, nil, writing("new", nil)))
	info, err := os.Stat(path)
	must(t, err)
	if uid := int(info.Sys().(*syscall.Stat_t).Uid); uid != owner || info.Mode().Perm() != 0o640 {
		t.Errorf("owner %d and mode %v", uid, info.Mode())
	}
}

func TestALinkToADescriptorAddsToItsFile(t *testing.T) {
	path, link := existing(t, "before, "), filepath.Join(t.TempDir(), "link")
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	defer f.Close()
	must(t, os.Symlink(fmt.Sprint("/dev/fd/", f.Fd()), link), Write(t.Context(), link, nil, writing("ours, ", nil)), writing("after", nil)(f))
	wantOnly(t, path, "before, ours, after")
}
