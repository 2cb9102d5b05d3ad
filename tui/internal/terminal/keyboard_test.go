//go:build unix

package terminal

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// packets returns a keyboard on which each read gets one of the pieces.
func packets(t *testing.T, pieces ...string) keyboard {
	t.Helper()
	ends, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_DGRAM, 0)
	if err != nil {
		t.Fatal(err)
	}
	in, out := os.NewFile(uintptr(ends[0]), "in"), os.NewFile(uintptr(ends[1]), "out")
	t.Cleanup(func() { in.Close(); out.Close() })
	for _, piece := range pieces {
		if _, err := out.WriteString(piece); err != nil {
			t.Fatal(err)
		}
	}
	return keyboard{in, func() { t.Error("the terminal was taken to be gone") }}
}

func TestSplitSequencesAreJoined(t *testing.T) {
	for want, pieces := range map[string][]string{
		"\x1b[A":        {"\x1b", "[", "A", "q"},
		"j\x1bOB":       {"j\x1b", "OB", "q"},
		"\x1b[<0;12;5M": {"\x1b[<0;1", "2;5M", "q"},
		"\x1b":          {"\x1b"}, // Esc itself
		"[":             {"[", "A"},
	} {
		buffer := make([]byte, 256)
		n, err := packets(t, pieces...).Read(buffer)
		if got := string(buffer[:n]); got != want || err != nil {
			t.Errorf("%q was read as %q (%v), want %q", pieces, got, err, want)
		}
	}
}
