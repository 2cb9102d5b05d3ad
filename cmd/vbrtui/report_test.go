package main

import (
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// reportOn runs vbrtui report into a new directory, which it returns.
func reportOn(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "new", "report")
	if got := vbrtui(t, stdin, slices.Concat([]string{"report", "-o", dir}, args)...); got.status != exitDone || !strings.Contains(got.stdout, dir) {
		t.Fatalf("report %q: %+v", args, got)
	}
	return dir
}

func reported(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// shortFilm returns the text of a synthetic trace with frame types.
func shortFilm(t *testing.T, seed string) string {
	t.Helper()
	return vbrtui(t, "", "synth", "--like", "starwars", "--frames", "1500", "--seed", seed).stdout
}

func TestReportNumbersEqualTheCommandLines(t *testing.T) {
	film := tempFile(t, "film.txt", shortFilm(t, "1"))
	model := []string{film, "--delay", "5f", "--prefix", "3", "--fps", "30"}
	dir := reportOn(t, "", append(model, "--rate", "1.5M", "--buffer", "400kB", "--algo", "scq,normalized,scb,bound", "--cache", "1%,3%", "--segment", "4s")...)
	for file, command := range map[string]string{
		"analyze":           "analyze",
		"frames":            "frames",
		"bitrate":           "bitrate",
		"bitrate-gop":       "bitrate --by gop",
		"compare":           "compare --rate 1.5M --buffer 400kB --algo scq,normalized,scb,bound --cache 1%,3%",
		"select-normalized": "select --algo normalized --cache 3%",
		"select-scb":        "select --algo scb --cache 3% --rate 1.5M --buffer 400kB",
		"select-bound":      "select --algo bound --cache 3%",
		"plan":              "plan --solve rate --buffer 400kB",
		"smooth":            "smooth --buffer 400kB",
		"check":             "check --rate 1.5M --buffer 400kB",
		"manifest":          "manifest --segment 4s",
	} {
		want := vbrtui(t, "", slices.Concat(strings.Fields(command), model, []string{"--format", "csv"})...).stdout
		if got := reported(t, dir, file+".csv"); got != want || len(parseRows(t, got)) == 0 {
			t.Errorf("%s.csv is not what %q prints:\n%.300s\nwant:\n%.300s", file, command, got, want)
		}
	}
}

func TestReportsExploringTablesAddUp(t *testing.T) {
	dir := reportOn(t, shortFilm(t, "1"), "-", "--algo", "bound", "--cache", "5%")
	sum := func(file, column string) (total float64) {
		for _, r := range parseRows(t, reported(t, dir, file+".csv")) {
			total += r.number(t, column)
		}
		return total
	}
	for _, pair := range [][4]string{
		{"types", "total_bytes", "analyze", "total_bytes"},
		{"histogram", "frames", "analyze", "frames"},
		{"histogram", "i_frames", "gop-lengths", "gops"},
		{"coverage", "bytes", "analyze", "total_bytes"},
		{"coverage", "held_bytes", "compare", "cached_bytes"},
	} {
		if a, b := sum(pair[0], pair[1]), sum(pair[2], pair[3]); a != b || a == 0 {
			t.Errorf("%q: %v against %v", pair, a, b)
		}
	}
}

// wantWholeReport expects the summary to link to exactly what is beside it, and
// every file to be sound.
func wantWholeReport(t *testing.T, dir string) {
	t.Helper()
	linked := []string{"summary.md"}
	for _, link := range regexp.MustCompile(`[^\\]\]\(([^)/]+)`).FindAllStringSubmatch(reported(t, dir, "summary.md"), -1) {
		linked = append(linked, link[1])
	}
	var found []string
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		if found = append(found, e.Name()); e.IsDir() {
			wantWholeReport(t, filepath.Join(dir, e.Name()))
			continue
		}
		content := reported(t, dir, e.Name())
		if bad := regexp.MustCompile(`NaN|\bInf\b|%!|\x1b`).FindString(content); bad != "" {
			t.Errorf("%s holds %q", e.Name(), bad)
		}
		if filepath.Ext(e.Name()) == ".svg" {
			if err := xml.Unmarshal([]byte(content), new(struct{})); err != nil {
				t.Errorf("%s: %v", e.Name(), err)
			}
		}
	}
	if slices.Sort(linked); !slices.Equal(linked, found) {
		t.Errorf("the summary links to %q, but there are %q", linked, found)
	}
}

func TestReportOnDegenerateInput(t *testing.T) {
	for name, c := range map[string]struct{ trace, flags string }{
		"one frame":         {"1000\n", ""},
		"all zero":          {strings.Repeat("0\n", 50), ""},
		"constant":          {strings.Repeat("500\n", 50), ""},
		"odd bits":          {"3\n9\n1\n", "--unit bits"},
		"no budget":         {"5\n9\n2\n", "--cache 0%"},
		"whole budget":      {"5\n9\n2\n", "--cache 100% --algo bound,bound,staging,scb,scq"},
		"all in the prefix": {"5\n9\n2\n", "--prefix 9 --delay 0"},
		"no delay":          {"5\n9\n2\n", "--prefix 1 --delay 0"},
		"buffer too small":  {"5\n900\n2\n", "--buffer 10B"},
		"and a rate":        {"5\n900\n2\n", "--buffer 10B --rate 1k"},
		"unruly title":      {"# title: [a](b) <c> | \x1b[2J\n5\n9\n", ""},
	} {
		t.Run(name, func(t *testing.T) {
			wantWholeReport(t, reportOn(t, c.trace, append(strings.Fields(c.flags), "-")...))
		})
	}
}

func TestSummaryRecordsHowItWasMade(t *testing.T) {
	const content = "600\n100\n150\n500\n"
	dir := reportOn(t, "", tempFile(t, "my film.txt", content), "--delay", "2s", "--select", "30%")
	summary := reported(t, dir, "summary.md")
	for _, want := range []string{
		fmt.Sprintf("%x", sha256.Sum256([]byte(content))), "**Guessed:** 25 fps", "**Guessed:** bytes", "**Start-up delay:** 2s",
		"**Budget of the selections:** 30%", "vbrtui " + version(), "my film.txt' ", " --delay 2s",
	} {
		if !strings.Contains(summary, want) {
			t.Errorf("the summary lacks %q:\n%s", want, summary)
		}
	}
	if !strings.Contains(reported(t, dir, "slope.svg"), "25 fps assumed") {
		t.Error("a figure does not own up to the guess")
	}
}

func TestReportOnSeveralFilesOneOfThemBad(t *testing.T) {
	first, second := tempFile(t, "film.txt", shortFilm(t, "1")), tempFile(t, "film.txt", shortFilm(t, "2"))
	dir := t.TempDir()
	got := vbrtui(t, "", "report", first, tempFile(t, "bad.txt", "1\n2\nword\n4\n"), second, "-o", dir, "--cache", "2%")
	wantRefusal(t, got, "bad.txt:3")
	wantWholeReport(t, dir)
	if reported(t, dir, "analyze.csv") != vbrtui(t, "", "analyze", first, second, "--format", "csv").stdout {
		t.Error("the joint table is not what analyze prints")
	}
	for _, path := range []string{first, second} {
		folder := filepath.Base(filepath.Dir(path)) + "-film"
		if reported(t, dir, folder, "frames.csv") != vbrtui(t, "", "frames", path, "--format", "csv").stdout {
			t.Errorf("%s is not the report on %s", folder, path)
		}
		if !strings.Contains(reported(t, dir, "bitrate.svg"), folder+" (synthetic)") {
			t.Errorf("the overlay lacks %s", folder)
		}
	}
	if !strings.Contains(reported(t, dir, "summary.md"), "bad.txt") {
		t.Error("the summary does not say what was left out")
	}
}

func TestAReportOnAPartNamesItsRange(t *testing.T) {
	summary := reported(t, reportOn(t, workedExample, "-", "--from", "4", "--to", "9"), "summary.md")
	if !strings.Contains(summary, "0:04.00 to 0:09.00 (frames 4 to 8)") {
		t.Error(summary)
	}
}

func TestReportRefusals(t *testing.T) {
	const content = "600\n100\n"
	input := tempFile(t, "frames.csv", content)
	dir := filepath.Dir(input)
	wantRefusal(t, vbrtui(t, "", "report", input), "-o DIR")
	wantRefusal(t, vbrtui(t, "", "report", input, "-o", "-"), "directory")
	wantRefusal(t, vbrtui(t, "", "report", input, "-o", filepath.Join(input, "sub")), "is a file")
	wantRefusal(t, vbrtui(t, "", "report", input, "-o", dir, "--segment", "0"), "--segment")
	wantRefusal(t, vbrtui(t, "", "report", input, "-o", dir), "it is the input")
	wantRefusal(t, vbrtui(t, "", "report", input, "-o", filepath.Join(dir, "out"), "--delay", "0"), "--delay")
	wantRefusal(t, vbrtui(t, "", "report", filepath.Join(dir, "missing"), "-o", filepath.Join(dir, "out")), "missing")
	if files, _ := os.ReadDir(dir); len(files) != 1 || reported(t, input) != content {
		t.Errorf("a refused report left %v", files)
	}
}

//go:generate go test -run TestComparisonFigureIsCurrent . -rewrite-docs

func TestComparisonFigureIsCurrent(t *testing.T) {
	const figure = "../../docs/comparison.svg"
	drawn := reported(t, reportOn(t, "", "../../traces/starwars.txt"), "compare-buffer.svg")
	if *rewriteDocs {
		if err := os.WriteFile(figure, []byte(drawn), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if strings.ReplaceAll(reported(t, figure), "\r", "") != drawn || !strings.Contains(drawn, "synthetic") {
		t.Error("docs/comparison.svg is out of date, or not labelled synthetic: run go generate ./cmd/vbrtui")
	}
}
