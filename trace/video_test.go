package trace_test

import (
	"bytes"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestVideoFromFilePipeAndArchive(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=size=160x120:rate=20:duration=2 -c:v libx264 -preset veryfast -qp 5 source.mp4")
	s.FFmpeg("-i source.mp4 -c copy -movflags faststart a.mp4 -c copy a.mkv -c copy a.ts -c copy a.flv")
	for _, name := range []string{"a.mp4", "a.mkv", "a.ts", "a.flv"} {
		t.Run(name, func(t *testing.T) {
			data := s.Read(name)
			want, err := trace.Load(t.Context(), s.Write("misnamed.csv", data), trace.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(cliptest.Bytes(want.Sizes), cliptest.Probe(t, s.Path(name)).Sizes()) ||
				want.FrameRate != (unit.FrameRate{Num: 20, Den: 1}) || len(want.Notes) != 1 || want.Notes[0].Topic != trace.GuessedTypes {
				t.Errorf("loaded %+v", want)
			}
			packed := gzipped(data)
			for _, input := range [][]byte{data, packed} {
				got, err := trace.Read(t.Context(), "-", bytes.NewReader(input), trace.Options{Progress: func(_, _ int64) {}})
				if diff := cmp.Diff(want, got, cmp.Exporter(func(reflect.Type) bool { return true })); err != nil || diff != "" {
					t.Errorf("error %v (-file +pipe):\n%s", err, diff)
				}
			}
			part, err := trace.Load(t.Context(), s.Write("cut.gz", packed[:len(packed)/2]), trace.Options{})
			if err != nil || part.Len() < 10 || !slices.Equal(part.Sizes, want.Sizes[:part.Len()]) || len(part.Notes) != 2 {
				t.Errorf("half an archive gives %+v, %v", part, err)
			}
		})
	}
}

// allocatedByLoad returns a trace and all that loading it allocated, which is
// more than was ever held at once.
func allocatedByLoad(tb testing.TB, path string) (*trace.Trace, float64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	t, err := trace.Load(tb.Context(), path, trace.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	return t, float64(after.TotalAlloc - before.TotalAlloc)
}

func TestVideoTakesAtMost64BytesAFrame(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=size=32x32:duration=20 -c:v libx264 -preset veryfast short.mp4")
	s.FFmpeg("-stream_loop 99 -i short.mp4 -c copy a.mp4 -c copy -movflags frag_keyframe+empty_moov b.mp4 -c copy a.mkv -c copy a.ts -c copy a.flv")
	const readAhead = 1 << 20
	for _, name := range []string{"a.mp4", "b.mp4", "a.mkv", "a.ts", "a.flv"} {
		if got, allocated := allocatedByLoad(t, s.Path(name)); got.Len() != 50000 || allocated > 64*50000+readAhead {
			t.Errorf("%s: %.0f bytes for %d frames", name, allocated, got.Len())
		}
	}
}
