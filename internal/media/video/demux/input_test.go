package demux_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

func TestACursorGivesTheSameBytesHoweverItReads(t *testing.T) {
	data := make([]byte, 24<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	file, err := os.Open(cliptest.NewStudio(t).Write("data", data))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	for _, frugal := range []bool{false, true} {
		src, random := cliptest.File(data), rand.New(rand.NewPCG(1, 2))
		src.At, src.Frugal = file, frugal
		in := demux.NewInput(t.Context(), src)
		stop := in.ReadAhead(nil)
		for at := 0; at < len(data); {
			n := 1 + random.IntN([]int{12, 3000, demux.BlockSize}[random.IntN(3)])
			want := data[at:min(at+n, len(data))]
			if got := in.Take(n); !bytes.Equal(got, want) {
				t.Fatalf("frugal %t: %d bytes at %d differ", frugal, n, at)
			}
			// Long moves are rare, so that reading ahead starts between them.
			if at += len(want) + random.IntN(2000); random.IntN(400) == 0 {
				at = max(0, at+random.IntN(1<<20)-400<<10)
			}
			if within := in.MoveTo(int64(at)); within != (at <= len(data)) || in.Offset() != int64(min(at, len(data))) {
				t.Fatalf("frugal %t: moving to %d gives %t, at %d", frugal, at, within, in.Offset())
			}
		}
		stop()
	}
}
