package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func checkFiles(t *testing.T, pattern string, want ...string) {
	t.Helper()
	got, err := filepath.Glob(pattern)
	if err != nil {
		t.Fatal(err)
	}
	for i := range got {
		got[i] = filepath.Base(got[i])
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s:\n%s", pattern, diff)
	}
}

func TestEveryScreenExports(t *testing.T) {
	d, _ := openExample(t)
	d.press("c 1500B enter 1e 2e 3e 4e 5e ve 6e 7e 8e")
	checkFiles(t, "*.csv",
		"example-bitrate-by-second.csv", "example-buffer.csv", "example-busiest.csv", "example-check.csv", "example-compare.csv",
		"example-frames.csv", "example-gop-lengths.csv", "example-histogram.csv", "example-orders.csv", "example-select-normalized.csv",
		"example-slope.csv", "example-smooth.csv", "example-trade-off.csv", "example-types.csv", "vbrtui-files.csv")
	for file, row := range map[string]string{
		"example-compare.csv":           "\nscq,1500,1000,1,2800,1200,900,",
		"example-select-normalized.csv": "\n2,5,,900,900,1200,2400,1150\n",
		"example-orders.csv":            "step,prefix_frame,scq_frame,normalized_frame\n1,0,7,6\n",
		"example-slope.csv":             ",buffer_bytes,cached_slope_bps,cached_buffer_bytes,key,duration_s\n0,0,,600,600,2400,",
	} {
		if text := read(t, file); !strings.Contains(text, row) {
			t.Errorf("%s lacks %q:\n%s", file, row, text)
		}
	}
}

func TestQuickExportNeverOverwrites(t *testing.T) {
	d, _ := openExample(t)
	writeFile(t, "example-frames.csv", "mine")
	d.resize(250, 24).press("e").shows("Wrote ", "example-frames-2.csv").press("e").shows("example-frames-3.csv")
	if read(t, "example-frames.csv") != "mine" {
		t.Error("an existing file was overwritten")
	}
}

func TestFolderExportAsksFirst(t *testing.T) {
	d, _ := openExample(t)
	d.press("4 Es enter").shows("Wrote")
	checkFiles(t, "example-compare/*", "compare-buffer.svg", "compare-rate.svg", "compare.csv")
	d.press("Es").shows("example-compare-2").press("esc")

	mine := writeFile(t, "out/compare.csv", "mine")
	d.press("Es out enter").shows("Overwrite?").press("n").shows("Nothing was written")
	if checkFiles(t, "out/*", "compare.csv"); read(t, mine) != "mine" {
		t.Error("overwritten though the answer was no")
	}
	if d.press("Es out enter y").shows("Wrote"); read(t, mine) != read(t, "example-compare/compare.csv") {
		t.Error("not overwritten though the answer was yes")
	}
	d.press("Es example.txt enter").shows("is a file").press("esc Ea enter").shows("files in")
	if !strings.Contains(read(t, "example-report/summary.md"), "3.334 kbit/s") {
		t.Error("the report is not at the delay on screen")
	}
}

func TestTheReportHasTheUsualAlgorithmsUnlessOthersWereChosen(t *testing.T) {
	d, _ := openExample(t)
	d.press("Ea usual enter 4 space Ea chosen enter")
	checkFiles(t, "usual/select-*.csv", "select-bound.csv", "select-latest.csv", "select-normalized.csv", "select-prefix.csv", "select-scq.csv")
	checkFiles(t, "chosen/select-*.csv", "select-normalized.csv", "select-prefix.csv", "select-scq.csv")
}

func TestExportNeverReplacesAnInput(t *testing.T) {
	t.Chdir(t.TempDir())
	d, _ := open(t, writeFile(t, "frames.csv", workedExample))
	if d.press("Es . enter y").lacks("Wrote").shows("input"); read(t, "frames.csv") != workedExample {
		t.Error("the input was overwritten")
	}
}

func TestExportWaitsForResultsAndQuittingWaitsForIt(t *testing.T) {
	d, _ := openExample(t)
	d.holding = true
	d.press("4 } e").shows("Waiting")
	for strings.Contains(d.text(), "Waiting") {
		d.runOne()
	}
	if d.press("q").shows("Finishing"); len(d.held) == 0 || d.hasQuit() {
		t.Fatal("quit before the export was written")
	}
	if !d.release().hasQuit() {
		t.Error("did not quit once the export was written")
	}
	// Three algorithms at 21 budgets, and the header.
	if lines := strings.Count(read(t, "example-compare.csv"), "\n"); lines != 64 {
		t.Errorf("%d lines", lines)
	}
}

func TestSweepExports(t *testing.T) {
	d := openSweep(t, unicodeColour)
	d.press("e f Es enter Ea all enter")
	checkFiles(t, "*.csv", "vbrtui-sweep.csv")
	checkFiles(t, "vbrtui-sweep/*", "sweep-hit_ratio-300.svg", "sweep-wait_s-300.svg", "sweep.csv")
	checkFiles(t, "all/*origin*", "sweep-origin_bytes-100.svg", "sweep-origin_bytes-300.svg")
}
