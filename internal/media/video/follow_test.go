package video

import (
	"bytes"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

// A meteredFile counts the bytes that are read of it.
type meteredFile struct {
	io.ReaderAt
	read atomic.Int64
}

func (f *meteredFile) ReadAt(p []byte, at int64) (int, error) {
	n, err := f.ReaderAt.ReadAt(p, at)
	f.read.Add(int64(n))
	return n, err
}

func TestFollowingReadsWhatIsAddedAndEndsAsALoadDoes(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(picture, sound, x264, "-qp 1 short.mp4")
	s.FFmpeg("-stream_loop 9 -i short.mp4 -c copy a.ts -c copy a.m2ts -c copy a.mkv -c copy -live 1 live.mkv -c copy a.h264",
		"-c copy -movflags frag_keyframe+empty_moov a.mp4 -c copy -movflags frag_keyframe b.mp4")
	first := -1
	for _, name := range []string{"a.ts", "a.m2ts", "a.mkv", "live.mkv", "a.h264", "a.mp4", "b.mp4"} {
		t.Run(name, func(t *testing.T) {
			data, random := s.Read(name), rand.New(rand.NewPCG(1, 2))
			src := cliptest.File(data)
			plain, err := Read(t.Context(), src)
			if err != nil {
				t.Fatal(err)
			}
			file := &meteredFile{ReaderAt: bytes.NewReader(data)}
			src.At = file
			follower, steps, most := Follow(t.Context(), src), 0, 0
			for size := 400; size < len(data); size, steps = size+1+random.IntN(2000), steps+1 {
				got, err := follower.ReadOn(int64(size))
				if err != nil && most == 0 {
					continue
				}
				// Only the last may be half written, where nothing marks its end.
				if err != nil || got.Damaged && size > len(data)/10 || !slices.Equal(got.Sizes[:len(got.Sizes)-1], plain.Sizes[:len(got.Sizes)-1]) {
					t.Fatalf("at byte %d: %+v, %v", size, got, err)
				}
				most = len(got.Sizes)
			}
			// A fragment's headers are looked at until its media has come.
			if limit := int64(2*len(data) + steps*(16<<10)); most < 280 || file.read.Load() > limit {
				t.Errorf("%d frames, for %d bytes read of %d in %d steps", most, file.read.Load(), len(data), steps)
			}

			src.Audio, src.Inspect = &first, true
			want, err := Read(t.Context(), src)
			if err != nil || want.Encoded == nil {
				t.Fatal(err)
			}
			follower = Follow(t.Context(), src)
			for size := 400; size < len(data); size += 1 + random.IntN(9000) {
				_, _ = follower.ReadOn(int64(size))
			}
			if got, err := follower.ReadOn(int64(len(data))); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("following gives %+v, %v, but a load %+v", got, err, want)
			}
		})
	}
}
