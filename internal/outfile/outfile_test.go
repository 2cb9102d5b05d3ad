package outfile

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

func writing(text string, then error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, then)
	}
}

func wantOnly(t *testing.T, path, content string) {
	t.Helper()
	got, err := os.ReadFile(path)
	entries, dirErr := os.ReadDir(filepath.Dir(path))
	if err != nil || dirErr != nil || string(got) != content || len(entries) != 1 {
		t.Errorf("%q among %v (%v, %v); want only %q", got, entries, err, dirErr, content)
	}
}

func TestAFileIsReplacedWholeOrNotAtAll(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	for _, content := range []string{"first", "second"} {
		if err := Write(t.Context(), path, nil, writing(content, nil)); err != nil {
			t.Fatal(err)
		}
		wantOnly(t, path, content)
	}
	if err := Write(t.Context(), path, nil, writing("half", io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("a failed write gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, path, nil, writing("late", nil)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled write gives %v", err)
	}
	wantOnly(t, path, "second")
}

func TestAnInputIsNotOverwrittenUnderAnyName(t *testing.T) {
	input, elsewhere := filepath.Join(t.TempDir(), "trace.txt"), t.TempDir()
	soft, hard := filepath.Join(elsewhere, "soft"), filepath.Join(elsewhere, "hard")
	if err := os.WriteFile(input, []byte("1"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(os.Symlink(input, soft), os.Link(input, hard)); err != nil {
		t.Skipf("no links here: %v", err)
	}
	for _, path := range []string{input, soft, hard, elsewhere, filepath.Join(elsewhere, "missing", "out")} {
		if err := Write(t.Context(), path, []string{input}, writing("2", nil)); err == nil {
			t.Errorf("%s was written", path)
		}
	}
	wantOnly(t, input, "1")
}

func existing(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "old")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestOnlyTextIsOverwritten(t *testing.T) {
	for content, isText := range map[string]bool{
		"\x00\x00\x00\x20ftypisom":                        false,
		"YUV4MPEG2 W2 H2 F25:1\nFRAME\nQQQQZZ":            false,
		strings.Repeat("a,b\n", 20_000) + "\x00\x01":      false,
		"\xff\xfe" + strings.Repeat("\x90\x91\x92", 9000): false,
		"":                    true,
		"caf\xe9;3,5\r\n":     true,
		"\xff\xfea\x00\n\x00": true,
		"\xfe\xff\x00a\x00\n": true,
		strings.Repeat("映画 \x1b[1m⣿⣿\n", 9000): true,
		strings.Repeat(`{"a":1},`, 9000):       true,
	} {
		path := existing(t, content)
		if err := Write(t.Context(), path, nil, writing("a table", nil)); (err == nil) != isText {
			t.Errorf("%.20q: got %v", content, err)
		} else if !isText {
			wantOnly(t, path, content)
		}
	}
}

func TestRawPicturesAreNotOverwritten(t *testing.T) {
	ffmpeg := testenv.Program(t, "ffmpeg")
	for _, source := range []string{"testsrc2=s=96x64", "color=c=0x406040:s=96x64", "color=c=gray:s=96x64,noise=alls=30,format=gray",
		"color=s=16x16,format=gray,geq=64+X+Y", "color=s=320x240,format=gray,geq=40+mod(X+Y\\,80)"} {
		for _, format := range []string{"rawvideo", "yuv4mpegpipe"} {
			video, err := exec.Command(ffmpeg, "-f", "lavfi", "-i", source, "-frames:v", "2", "-f", format, "-").Output()
			if err != nil {
				t.Fatal(err)
			}
			if err := Check(existing(t, string(video)), nil); err == nil {
				t.Errorf("%s as %s may be overwritten", source, format)
			}
		}
	}
}

func TestAbandonLeavesNoDraft(t *testing.T) {
	path := existing(t, "old")
	err := Write(t.Context(), path, nil, func(io.Writer) error {
		Abandon()
		defer drafts.Unlock()
		wantOnly(t, path, "old")
		return io.ErrClosedPipe
	})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
