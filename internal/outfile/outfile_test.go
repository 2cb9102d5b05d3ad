package outfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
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

func TestAVideoIsNotOverwritten(t *testing.T) {
	const start = "\x00\x00\x00\x20ftypisom"
	path := filepath.Join(t.TempDir(), "film.mp4")
	if err := os.WriteFile(path, []byte(start), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := Write(t.Context(), path, nil, writing("a table", nil)); err == nil {
		t.Error("no error")
	}
	wantOnly(t, path, start)
}
