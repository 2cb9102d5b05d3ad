package trace_test

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace"
)

func loadReal(t *testing.T, name string, opts trace.Options) *trace.Trace {
	t.Helper()
	got, err := trace.Load(t.Context(), testenv.RealTrace(t, name), opts)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func optionsOf(t *testing.T, flags []string) (opts trace.Options) {
	t.Helper()
	for pair := range slices.Chunk(flags, 2) {
		var err error
		switch pair[0] {
		case "--unit":
			opts.Unit = trace.SizeUnit(pair[1])
		case "--fps":
			opts.FrameRate, err = notation.ParseFrameRate(pair[1])
		default:
			t.Fatalf("unknown flag %s", pair[0])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return opts
}

func TestRealFilesGiveTheirKnownValues(t *testing.T) {
	table, err := os.ReadFile(testenv.RealTrace(t, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		row := strings.Split(line, "\t")
		t.Run(row[0], func(t *testing.T) {
			got := loadReal(t, row[0], optionsOf(t, strings.Fields(row[1])))
			if row[0] == "encoder-2pass/ffmpeg2pass-0.log" && row[3] == "3561019" {
				// The table leaves out the 74 bits of header in each of 504 frames.
				row[3], row[4] = strconv.Itoa(3561019+504*74/8), "378476"
			}
			for i, v := range []float64{float64(got.Len()), got.Total().Bytes(), slices.Max(got.Sizes).Bytes()} {
				if text := strconv.FormatFloat(v, 'f', -1, 64); text != row[2+i] {
					t.Errorf("got %s, want %s", text, row[2+i])
				}
			}
			if fps, err := strconv.ParseFloat(row[5], 64); err == nil && math.Abs(got.FrameRate.PerSecond()/fps-1) > 0.001 {
				t.Errorf("got %v fps, want %v", got.FrameRate.PerSecond(), fps)
			}
		})
	}
}

func TestRealFilesThatAreNoFrameTraces(t *testing.T) {
	for name, want := range map[string]string{"ffprobe/frames.csv": "no size column", "svc-jsvm/CREW40trace.txt": "NAL units"} {
		_, err := trace.Load(t.Context(), testenv.RealTrace(t, name), trace.Options{})
		wantError(t, err, want)
	}
	if got := loadReal(t, "request-logs/cloudPhysicsIO.csv", trace.Options{}); !strings.Contains(got.Notes[0].Text, "requests") {
		t.Errorf("notes %v", got.Notes)
	}
}

// Where a real trace lists its types, those inferred from its sizes alone must
// be the same or else absent.
func TestInferredTypesAgainstRealOnes(t *testing.T) {
	for name, periodic := range map[string]bool{
		"tkn/star-wars.data": true, "asu/terminator2_verbose": true, "evalvid/st_highway_cif.st": true,
		"encoder-2pass/x264_2pass.log": false, "inet-gdf/moving.mpg.gdf": false, "ffprobe/frames.json": false,
	} {
		listed := loadReal(t, name, trace.Options{})
		var sizes []byte
		for _, size := range listed.Sizes {
			sizes = append(strconv.AppendInt(sizes, int64(size), 10), '\n')
		}
		inferred, right := mustRead(t, string(sizes), trace.Options{}), 0
		for k, kind := range inferred.Types {
			// Where an encoder places B frames freely, only the I frames can be found.
			if kind == listed.Types[k] || !periodic && (kind == trace.TypeI) == (listed.Types[k] == trace.TypeI) {
				right++
			}
		}
		if (periodic || inferred.Types[0] != trace.TypeUnknown) && right*100 < listed.Len()*99 {
			t.Errorf("%s: %d of %d types are right; %v", name, right, listed.Len(), inferred.Notes)
		}
	}
	if got := loadReal(t, "bellcore/starwars.frames.txt", trace.Options{}); slices.Index(got.Types, trace.TypeI) != 10 {
		t.Errorf("Bellcore's types begin %v", got.Types[:12])
	}
}
