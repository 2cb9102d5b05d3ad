//go:build unix

package fetch

import (
	"errors"
	"path/filepath"
	"syscall"
	"testing"
)

func TestANamedPipeIsRefusedAndNotWaitedFor(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "1.ts")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := named(t, pipe, Options{}).Open(t.Context(), 0, -1); !errors.Is(err, ErrRefused) {
		t.Error(err)
	}
}
