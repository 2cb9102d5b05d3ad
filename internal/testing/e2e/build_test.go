//go:build unix

package e2e

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

const checkout = "../../.."

var binDir string

func TestMain(m *testing.M) {
	var err error
	if binDir, err = os.MkdirTemp("", "vbrtui-e2e"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(binDir)
	m.Run()
}

var build = sync.OnceValue(func() error {
	// go test repeats a cached result unless something that the test itself
	// looked at has changed, so look at the source.
	err := filepath.WalkDir(checkout, func(path string, d fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case d.IsDir() && d.Name() == ".git":
			return fs.SkipDir
		case filepath.Ext(path) == ".go":
			_, err = os.Stat(path)
		}
		return err
	})
	if err != nil {
		return err
	}
	cmd := exec.Command("go", "build", "-buildvcs=false", "-o", binDir, "./cmd/vbrtui", "./tui/internal/terminal/testdata/panicky", "./internal/testing/e2e/testdata/bareinit")
	cmd.Dir, cmd.Env = checkout, append(os.Environ(), "CGO_ENABLED=0")
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	return nil
})

// A home is a fresh folder that holds film.txt, a short synthetic trace.
type home struct {
	t   *testing.T
	dir string
	env []string // all of it: above all, CI is unset
}

func newHome(t *testing.T) *home {
	t.Helper()
	t.Parallel()
	testenv.Program(t, "go")
	testenv.Program(t, "sh")
	if err := build(); err != nil {
		t.Fatal(err)
	}
	h := &home{t: t, dir: t.TempDir()}
	h.env = []string{"PATH=" + binDir + ":" + os.Getenv("PATH"), "HOME=" + h.dir, "TERM=xterm-256color", "LANG=C.UTF-8", "PS1=prompt> "}
	h.output("vbrtui synth --like starwars --frames 2000 -o film.txt")
	return h
}

// shell returns a command line to be run by sh in the home.
func (h *home) shell(line string) *exec.Cmd {
	cmd := exec.Command("sh", "-c", line)
	cmd.Dir, cmd.Env = h.dir, h.env
	return cmd
}

// output runs a command line with no terminal, and expects it to succeed.
func (h *home) output(line string) string {
	h.t.Helper()
	var stderr strings.Builder
	cmd := h.shell(line)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		h.t.Fatalf("%s: %v\n%s", line, err, &stderr)
	}
	return string(stdout)
}

func (h *home) path(name string) string { return filepath.Join(h.dir, name) }

func (h *home) read(name string) string {
	h.t.Helper()
	content, err := os.ReadFile(h.path(name))
	if err != nil {
		h.t.Fatal(err)
	}
	return string(content)
}

func (h *home) write(name, content string) {
	h.t.Helper()
	if err := os.WriteFile(h.path(name), []byte(content), 0o600); err != nil {
		h.t.Fatal(err)
	}
}

// lifeline makes a pipe called "lifeline", and returns a channel that is closed
// once a process has opened it and ended. That needs no parent to reap it.
func (h *home) lifeline() <-chan struct{} {
	h.output("mkfifo lifeline")
	ended := make(chan struct{})
	go func() {
		if _, err := os.ReadFile(h.path("lifeline")); err == nil {
			close(ended)
		}
	}()
	return ended
}
