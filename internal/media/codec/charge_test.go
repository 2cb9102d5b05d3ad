package codec_test

import (
	"encoding/csv"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

// countsInEachContainer encodes a clip, and returns the encoder's log and the
// counts, which must be the same however the stream is wrapped.
func countsInEachContainer(t *testing.T, bare, command string) (s cliptest.Studio, log string, counts []int) {
	t.Helper()
	s = cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=s=96x64 -frames:v 20 -pix_fmt yuv420p in.y4m")
	log, err := run(t, s, command+" -o "+bare)
	if err != nil {
		t.Fatalf("%v: %s", err, log)
	}
	s.FFmpeg("-i", bare, "-c copy", bare+".mp4")
	s.FFmpeg("-i", bare+".mp4 -c copy a.ts")
	s.FFmpeg("-i a.ts -c copy", "from-ts-"+bare)
	counts, _ = meter(t, s, bare)
	for _, name := range []string{bare + ".mp4", "from-ts-" + bare} {
		if got, _ := meter(t, s, name); !slices.Equal(got, counts) {
			t.Errorf("%s counts\n%v, and the bare stream\n%v", name, got, counts)
		}
	}
	return s, log, counts
}

func TestTheCountIsX264s(t *testing.T) {
	const x264 = "x264 in.y4m -v --preset veryfast --keyint 8 --vbv-maxrate 200 --vbv-bufsize 40 "
	frameSize := regexp.MustCompile(`Slice:(\w).* size=(\d+) bytes`)
	for options, showsHeaders := range map[string]bool{
		"--bitrate 200 --nal-hrd cbr --slices 3": true,
		"--crf 20 --nal-hrd vbr --open-gop":      true,
		"--crf 20":                               false,
	} {
		t.Run(options, func(t *testing.T) {
			t.Parallel()
			_, log, counts := countsInEachContainer(t, "a.h264", x264+options)
			logged := frameSize.FindAllStringSubmatch(log, -1)
			if len(logged) != len(counts) {
				t.Fatalf("%d frames were logged, and %d counted", len(logged), len(counts))
			}
			for k, m := range logged {
				size, _ := strconv.Atoi(m[2])
				// Where the headers could be a muxer's, a key frame is counted without them.
				if exact := showsHeaders || m[1] != "I"; counts[k] > size || exact && counts[k] != size || k > 0 && counts[k] < size-50 {
					t.Errorf("frame %d counts %d bytes, and %d to x264", k, counts[k], size)
				}
			}
		})
	}
}

func TestTheCountIsX265s(t *testing.T) {
	const x265 = "x265 --input in.y4m --preset ultrafast --pools none --keyint 8 --vbv-maxrate 200 --vbv-bufsize 40 --csv log.csv --csv-log-level 1 "
	for options, slack := range map[string]int{
		"--crf 20 --hrd --hash 1":         0,
		"--crf 20 --repeat-headers":       0,
		"--crf 20 --aud":                  0,
		"--crf 20 --aud --repeat-headers": 1, // it takes one start code for a byte shorter than it is
	} {
		t.Run(options, func(t *testing.T) {
			t.Parallel()
			s, _, counts := countsInEachContainer(t, "a.hevc", x265+options)
			log := csv.NewReader(strings.NewReader(string(s.Read("log.csv"))))
			log.FieldsPerRecord, log.TrimLeadingSpace = -1, true
			rows, err := log.ReadAll()
			if err != nil || len(rows) <= len(counts) {
				t.Fatalf("%d rows for %d frames: %v", len(rows), len(counts), err)
			}
			for k, count := range counts {
				bits, _ := strconv.Atoi(rows[k+1][slices.Index(rows[0], "Bits")])
				if count > bits/8 || count < bits/8-slack {
					t.Errorf("frame %d counts %d bytes, and %d to x265", k, count, bits/8)
				}
			}
		})
	}
}

func TestFactsAreRenumberedWhereFieldsPair(t *testing.T) {
	pictures := codec.Facts{Periods: []codec.Period{{Picture: 0, Delay: 0.5}, {Picture: 3, Delay: 0.25}}, Filler: []uint32{0, 7, 9, 8}, Changed: 5}
	want := codec.Facts{Periods: []codec.Period{{Picture: 0, Delay: 0.5}, {Picture: 2, Delay: 0.25}}, Filler: []uint32{0, 16, 8}, Changed: 3}
	if got := pictures.Paired([]int{0, 1, 1, 2, 2, 3}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
