package text

import (
	"bytes"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

const packedRows = "9000\n1200\n4500\n"

func pack(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	cmd := exec.Command(testenv.Program(t, program), args...)
	cmd.Stdin = strings.NewReader(packedRows)
	packed, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return packed
}

func unpack(packed []byte) (string, error) {
	r, _, err := Decompress(bytes.NewReader(packed))
	if err != nil {
		return "", err
	}
	plain, err := io.ReadAll(r)
	return string(plain), err
}

func TestPaddedJoinedAndCutOffData(t *testing.T) {
	const longestMark = 6
	padding := make([]byte, 512)
	for _, command := range [][]string{{"gzip"}, {"xz", "-0"}, {"xz", "-0", "-T2", "--block-size=8"}} {
		packed := pack(t, command[0], command[1:]...)
		for copies, data := range map[int][]byte{1: slices.Concat(packed, padding), 3: slices.Concat(packed, packed, padding, packed)} {
			if got, err := unpack(data); got != strings.Repeat(packedRows, copies) || err != nil {
				t.Errorf("%v, %d copies: got %q (%v)", command, copies, got, err)
			}
		}
		for n := longestMark; n < len(packed); n++ {
			if _, err := unpack(packed[:n]); err == nil || !strings.Contains(err.Error(), "cut off") {
				t.Errorf("%v, %d of %d bytes: %v", command, n, len(packed), err)
			}
		}
		if _, err := unpack(slices.Concat(packed, padding, []byte("something else"))); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%v, with other data after it: %v", command, err)
		}
	}
}

func TestTheWindowIsLimited(t *testing.T) {
	// An empty zstd frame whose header asks for 2^(10+exponent) bytes.
	zstdFrame := func(exponent byte) []byte { return []byte{0x28, 0xb5, 0x2f, 0xfd, 0, exponent << 3, 1, 0, 0} }
	for _, c := range []struct{ within, beyond []byte }{
		{zstdFrame(17), zstdFrame(18)},
		{pack(t, "xz", "--lzma2=dict=128MiB,mf=hc3"), pack(t, "xz", "--lzma2=dict=192MiB,mf=hc3")},
	} {
		if _, err := unpack(c.within); err != nil {
			t.Error(err)
		}
		if _, err := unpack(c.beyond); err == nil || !strings.Contains(err.Error(), "window above the limit of 128 MiB") {
			t.Errorf("got %v", err)
		}
	}
}

func TestAnXZFilterIsNoDamage(t *testing.T) {
	if _, err := unpack(pack(t, "xz", "--delta", "--lzma2=preset=0")); err == nil || !strings.Contains(err.Error(), "has a filter") {
		t.Errorf("got %v", err)
	}
}
