package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/tracetest"
)

// workedExample is the trace of docs/model.md, to be read with --delay 2s.
const workedExample = "# fps: 1\n# unit: bytes\n600\n100\n150\n500\n200\n900\n300\n1000\n100\n150\n300\n100\n450\n100\n100\n150\n"

// wantNumbers expects the given values in r, to nine digits.
func wantNumbers(t *testing.T, r row, want map[string]float64) {
	t.Helper()
	for column, value := range want {
		tracetest.Near(t, column, r.number(t, column), value, 1e-9)
	}
}

// Scripts rely on these. Columns may be added after them, never renamed.
func TestColumnsAreAContract(t *testing.T) {
	for line, want := range map[string]string{
		"analyze -": "file,frames,fps,duration_s,total_bytes,min_bytes,max_bytes,mean_bytes,stddev_bytes,mean_bps,peak_bps," +
			"cbr_bps,peak_frame,t_peak_s,buffer_bytes,buffer_frame,t_max_s,paced_buffer_bytes,peak_second_bps,passage_start_s,passage_bps",
		"frames -":                       "frame,time_s,type,size_bytes,cumulative_bytes,slope_bps,buffer_bytes,key,duration_s",
		"bitrate -":                      "start_s,duration_s,frames,bytes,bps",
		"compare - --algo scb":           "algorithm,budget_bytes,cached_bytes,cached_frames,cbr_bps,buffer_bytes,paced_buffer_bytes,rate_gap,buffer_gap,min_margin_s",
		"select -":                       "step,frame,type,size_bytes,held_bytes,cached_bytes,cbr_bps,buffer_bytes",
		"smooth - --buffer 1kB":          "start_s,end_s,bps",
		"plan -":                         "rate_bps,buffer_bytes,delay_s,cache_bytes",
		"check - --rate 1M --buffer 1MB": "frame,time_s,short_bytes",
		"manifest -":                     "hls_peak_bps,hls_average_bps,dash_bandwidth_bps,dash_min_buffer_s,hls_target_duration_s,segments",
		"allocate - --cache 1%":          "file,weight,cache_bytes,cbr_bps",
	} {
		got := vbrtui(t, workedExample, strings.Fields(line+" --format csv")...)
		if header, _, _ := strings.Cut(got.stdout, "\n"); header != want || got.status != exitDone {
			t.Errorf("%s: status %d, columns %s", line, got.status, header)
		}
	}
}

func TestAnalyzeTheWorkedExample(t *testing.T) {
	wantNumbers(t, rows(t, workedExample, "analyze", "-", "--delay", "2s")[0], map[string]float64{
		"frames": 16, "fps": 1, "duration_s": 16, "total_bytes": 5200, "min_bytes": 100, "max_bytes": 1000, "mean_bytes": 325,
		"mean_bps": 2600, "peak_bps": 8000, "cbr_bps": 10000.0 / 3, "peak_frame": 7, "t_peak_s": 7,
		"buffer_bytes": 4100.0 / 3, "buffer_frame": 5, "t_max_s": 5,
	})
	wantNumbers(t, rows(t, workedExample, "frames", "-", "--delay", "2s")[5], map[string]float64{
		"frame": 5, "time_s": 5, "size_bytes": 900, "cumulative_bytes": 2450, "slope_bps": 2800, "buffer_bytes": 4100.0 / 3,
	})
	wantNumbers(t, rows(t, workedExample, "bitrate", "-", "--by", "5s")[3], map[string]float64{
		"start_s": 15, "duration_s": 1, "frames": 1, "bytes": 150, "bps": 1200,
	})
}

func TestCompareAndSelectTheWorkedExample(t *testing.T) {
	compared := rows(t, workedExample, "compare", "-", "--delay", "2s", "--algo", "scq,normalized", "--cache", "1500B,0%")
	if len(compared) != 4 || compared[1]["algorithm"] != "scq" || compared[2]["algorithm"] != "normalized" {
		t.Fatalf("%v", compared)
	}
	wantNumbers(t, compared[0], map[string]float64{
		"budget_bytes": 1500, "cached_bytes": 1000, "cached_frames": 1, "cbr_bps": 2800, "buffer_bytes": 1200,
		"paced_buffer_bytes": 900, "rate_gap": 0.4, "buffer_gap": 1,
	})
	if n := len(rows(t, workedExample, "compare", "-")); n != 5*21 {
		t.Errorf("%d rows by default", n)
	}
	staged := rows(t, workedExample, "select", "-", "--delay", "2s", "--algo", "staging", "--cache", "1500B")
	wantNumbers(t, staged[len(staged)-1], map[string]float64{
		"step": 5, "frame": 12, "size_bytes": 450, "held_bytes": 60, "cached_bytes": 1500, "cbr_bps": 6160.0 / 3, "buffer_bytes": 1930.0 / 3,
	})
}

func TestDegenerateTracesGivePlainNumbers(t *testing.T) {
	for _, text := range []string{"500\n", "0\n", "0\n0\n0\n", strings.Repeat("700\n", 60)} {
		for _, line := range []string{
			"analyze -", "analyze - --prefix 99", "frames -", "bitrate -", "manifest -", "smooth - --buffer 1kB",
			"compare - --cache 0%,50%,100%,1GB --algo prefix,scq,normalized,latest,staging,scb,bound",
			"compare - --delay 0 --prefix 1 --cache 0%,100% --algo prefix,scq,normalized,latest,staging,scb,bound",
			"select - --cache 100%", "select - --cache 0%", "plan -", "plan - --cache 100%", "plan - --solve delay --rate 1M",
			"check - --rate 1M --buffer 1MB", "allocate - --cache 100%", "allocate - --cache 0% --algo staging",
		} {
			for _, format := range []string{"table", "csv", "json"} {
				got := vbrtui(t, text, strings.Fields(line+" --format "+format)...)
				if got.status != exitDone || strings.Contains(got.stdout, "NaN") || strings.Contains(got.stdout, "Inf") ||
					format == "json" && !json.Valid([]byte(got.stdout)) {
					t.Errorf("%s on %.10q: %+v", line, text, got)
				}
			}
			// Non-finite numbers are written as empty cells, which only a type, a key flag or a margin may be.
			for _, r := range rows(t, text, strings.Fields(line)...) {
				for column, cell := range r {
					if cell == "" && column != "type" && column != "key" && column != "min_margin_s" {
						t.Errorf("%s on %.10q: no %s in %v", line, text, column, r)
					}
				}
			}
		}
	}
}

func TestABadFileAmongManyIsReportedAndTheRestAreDone(t *testing.T) {
	args := []string{"analyze", "--format", "csv"}
	for n := range 30 {
		args = append(args, tempFile(t, "trace.txt", strings.Repeat("100\n", 1+n*n%31)))
	}
	args[10] = tempFile(t, "bad.txt", "100\n200\n-3\n")
	got := vbrtui(t, "", args...)
	wantRefusal(t, got, "bad.txt:3")
	if done := parseRows(t, got.stdout); len(done) != 29 || done[28]["file"] != args[32] {
		t.Errorf("%v", done)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(7))
	if again := vbrtui(t, "", args...); again != got {
		t.Errorf("more cores give %+v", again)
	}
}

func TestOutputFilesFollowTheirExtensionAndSpareTheInput(t *testing.T) {
	input := tempFile(t, "in.csv", workedExample)
	for _, format := range []string{"csv", "json", "table"} {
		path := filepath.Join(t.TempDir(), "out."+strings.ToUpper(format))
		got := vbrtui(t, "", "frames", input, "-o", path)
		written, err := os.ReadFile(path)
		if want := vbrtui(t, "", "frames", input, "--format", format).stdout; err != nil || string(written) != want || got != (outcome{}) {
			t.Errorf("%s: %+v wrote %q (%v)", format, got, written, err)
		}
	}
	for _, line := range []string{"analyze", "frames", "allocate --cache 1%"} {
		wantRefusal(t, vbrtui(t, "", append(strings.Fields(line), input, "-o", input)...), "is the input")
	}
	if kept, err := os.ReadFile(input); err != nil || string(kept) != workedExample {
		t.Errorf("the input became %q (%v)", kept, err)
	}
}

func TestGuessesAreNamedAwayFromTheResults(t *testing.T) {
	got := vbrtui(t, "601\n102\n153\n", "analyze", "-", "--format", "json")
	if !json.Valid([]byte(got.stdout)) || !strings.Contains(got.stderr, "--fps") || !strings.Contains(got.stderr, "--unit bits") {
		t.Errorf("%+v", got)
	}
}

func TestSynthWritesATraceThatOpens(t *testing.T) {
	made := vbrtui(t, "", "synth", "--like", "terminator2", "--frames", "2000", "--seed", "010")
	if !strings.Contains(made.stdout, "synthetic") || !strings.Contains(made.stdout, fmt.Sprint("--seed ", 10)) {
		t.Errorf("header: %.200s", made.stdout)
	}
	wantNumbers(t, rows(t, made.stdout, "analyze", "-")[0], map[string]float64{"frames": 2000, "fps": 25, "min_bytes": 312, "max_bytes": 79560})
}
