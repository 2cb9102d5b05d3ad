package video

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

// The readers' fuzzers start from files with no real headers, so this one is
// for fields, payloads and sound.
func TestDamageToRealFilesLeavesSoundResults(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.Write("a.h264", cliptest.FieldPictures(8))
	s.FFmpeg("-r 60000/1001 -i a.h264", sound, "-t 0.3 -c:v copy -c:a aac -b:a 8k a.mp4")
	s.FFmpeg("-i a.mp4 -c copy a.mkv -c copy a.ts -c copy -movflags frag_keyframe+empty_moov b.mp4")
	random, first, read := rand.New(rand.NewPCG(1, 2)), -1, 0
	const trials = 1000
	for _, name := range []string{"a.h264", "a.mp4", "b.mp4", "a.mkv", "a.ts"} {
		whole := s.Read(name)
		for trial := range trials {
			data := slices.Clone(whole)
			for range 1 + random.IntN(8) {
				data[random.IntN(len(data))] = []byte{0, 1, 0x7F, 0xFF, byte(random.Int())}[random.IntN(5)]
			}
			src := cliptest.File(data)
			if src.Audio, src.Inspect = &first, trial%2 == 0; containerOf(data) == nil {
				continue
			}
			if frames, err := Read(t.Context(), src); err == nil {
				cliptest.CheckPromises(t, frames)
				read++
			}
			_, _ = Tracks(t.Context(), src)
		}
	}
	if read < 3*trials {
		t.Errorf("only %d damaged files could be read", read)
	}
}
