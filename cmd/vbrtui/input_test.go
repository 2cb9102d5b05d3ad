package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/servertest"
)

// readers returns a line for each command that reads a video, without its operand.
func readers(t *testing.T) [][]string {
	t.Helper()
	needs := map[string]string{"check": "--rate 9M --buffer 9MB", "smooth": "--buffer 1MB", "allocate": "--cache 1%", "report": "--cache 1% -o " + t.TempDir()}
	lines := [][]string{{"--cache", "1%"}}
	for _, c := range commands {
		if strings.HasPrefix(c.operands, "FILE") {
			lines = append(lines, strings.Fields(c.name+" "+needs[c.name]))
		}
	}
	return lines
}

// ladder returns a studio that holds an MPD of two renditions and their sound, and nothing else.
func ladder(t *testing.T) cliptest.Studio {
	t.Helper()
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=s=64x48:r=25:d=3 -f lavfi -i sine=d=3 -map 0 -map 0 -map 1 -c:v libx264 -preset ultrafast -g 25",
		"-b:v:0 40k -b:v:1 90k -f dash -seg_duration 1 film.mpd")
	return s
}

func TestEveryCommandReadsPackagesAndKeepsSecrets(t *testing.T) {
	s := ladder(t)
	server := servertest.New(t, s.Path(""), servertest.Quirks{Query: "token=secret", Header: "Bearer secret"})
	url := func(name string) string {
		return strings.Replace(server.URL, "//", "//ann:secret@", 1) + "/" + name + "?token=secret"
	}
	for _, line := range readers(t) {
		t.Run(line[0], func(t *testing.T) {
			for _, c := range []struct {
				status int
				args   []string
			}{
				{exitDone, []string{s.Path("")}},
				{exitDone, []string{url("film.mpd"), "--header", "Authorization: Bearer secret", "--audio", "--from", "1s", "--to", "2.5s"}},
				{exitBadInput, []string{url("film.mpd"), "--header", "Authorization: wrong secret"}},
				{exitBadInput, []string{url("none.mp4"), url("none.m3u8"), "--header", "Authorization: Bearer secret"}},
				{exitBadInput, []string{url("film.mpd"), "--header", "Bearer secret"}},
				{exitBadInput, []string{url("film.mpd"), "-key=secret"}},
				{exitBadInput, []string{url("film.mpd"), "---header=X-Key: secret"}},
			} {
				got := vbrtui(t, "", append(slices.Clone(line), c.args...)...)
				if all := got.stdout + got.stderr + written(t, line); got.status != c.status || strings.Contains(all, "secret") {
					t.Errorf("%q: status %d, want %d:\n%.2000s", c.args, got.status, c.status, got.stderr+got.stdout)
				}
			}
		})
	}
}

// written returns the names and contents of all that a line's -o holds.
func written(t *testing.T, line []string) (all string) {
	t.Helper()
	if i := slices.Index(line, "-o"); i >= 0 {
		if err := filepath.WalkDir(line[i+1], func(path string, _ fs.DirEntry, err error) error {
			text, _ := os.ReadFile(path) // a folder has none
			all += strings.TrimPrefix(path, line[i+1]) + string(text)
			return err
		}); err != nil {
			t.Fatal(err)
		}
	}
	return all
}

func TestRenditionsAreChosenAndNamed(t *testing.T) {
	s := ladder(t)
	mpd := s.Path("film.mpd")
	both := rows(t, "", "analyze", mpd)
	if len(both) != 2 || both[0]["file"] != mpd+"#0" || both[1]["file"] != mpd+"#1" {
		t.Fatalf("%v", both)
	}
	if low := rows(t, "", "analyze", mpd, "--rendition", "0"); len(low) != 1 || low[0]["total_bytes"] != both[0]["total_bytes"] {
		t.Errorf("--rendition 0 gives %v", low)
	}
	got := vbrtui(t, "", "frames", mpd, "--format", "csv")
	if frames := parseRows(t, got.stdout); frames[len(frames)-1]["cumulative_bytes"] != both[1]["total_bytes"] || !strings.Contains(got.stderr, "reading 1, the highest of 2") {
		t.Errorf("frames did not take the highest and say so: %s", got.stderr)
	}

	// A printed command reads what its maker read.
	plan := vbrtui(t, "", "plan", mpd, "--rendition", "0", "--audio=1", "--from", "1s", "--remote")
	if want := "--from 1s --audio=1 --rendition 0 --remote\n"; !strings.HasSuffix(plan.stdout, want) {
		t.Errorf("%s does not end in %q", plan.stdout, want)
	}
}

func TestNoOutputReplacesAFileOfAPackage(t *testing.T) {
	dir := t.TempDir()
	files := map[string]string{
		"master.m3u8": "#EXTM3U\n#EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID=\"s\",NAME=\"s\",URI=\"s.m3u8\"\n#EXT-X-STREAM-INF:BANDWIDTH=1\nv.m3u8\n",
		"v.m3u8":      "#EXTM3U\n#EXTINF:1,\n1.ts\n", "1.ts": "",
		"s.m3u8": "#EXTM3U\n#EXTINF:1,\n1.vtt\n", "1.vtt": "WEBVTT\n",
	}
	t.Chdir(dir)
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, line := range readers(t)[1:] {
		for name := range files {
			for _, operand := range []string{"master.m3u8", "."} {
				if line[0] != "report" {
					wantRefusal(t, vbrtui(t, "", append(slices.Clone(line), operand, "-o", name)...), "it is the input")
				}
			}
		}
	}
}

func TestPlotGoesAboveTheTableForPeopleAlone(t *testing.T) {
	for command, heading := range map[string]string{"bitrate": "Bitrate by second", "frames": "Frame sizes", "compare": "Client buffer (kB) against cache"} {
		plain, plotted := vbrtui(t, workedExample, command, "-"), vbrtui(t, workedExample, command, "-", "--plot")
		if !strings.HasPrefix(plotted.stdout, heading) || !strings.HasSuffix(plotted.stdout, "\n\n"+plain.stdout) || strings.Contains(plotted.stdout, "\x1b") {
			t.Errorf("%s --plot gives\n%s", command, plotted.stdout)
		}
		csv := vbrtui(t, workedExample, command, "-", "--plot", "--format", "csv")
		if csv.stdout != vbrtui(t, workedExample, command, "-", "--format", "csv").stdout || !strings.Contains(csv.stderr, "--plot is ignored") {
			t.Errorf("%s --plot as CSV gives %+v", command, csv)
		}
	}
}

// A leaver is a reader of a pipe who has had enough after the first thing written.
type leaver struct {
	bytes.Buffer
	leave func()
}

func (l *leaver) Write(p []byte) (int, error) {
	if len(p) > 0 {
		l.leave()
	}
	return l.Buffer.Write(p)
}

func TestPipedOutputHasTheAnalysisBeforeTheComparisonStarts(t *testing.T) {
	analysis := vbrtui(t, workedExample, "analyze", "-").stdout
	if whole := vbrtui(t, workedExample, "-").stdout; !strings.HasPrefix(whole, analysis) || !strings.Contains(whole, "Bitrate by second") || !strings.Contains(whole, "normalized") {
		t.Errorf("the whole is\n%s", whole)
	}
	ctx, cancel := context.WithCancel(t.Context())
	out := &leaver{leave: cancel}
	status := run(ctx, []string{"-"}, &console{stdin: strings.NewReader(workedExample), stdout: out, stderr: io.Discard})
	if status != exitInterrupted || out.String() != analysis {
		t.Errorf("interrupted at the first output, it has status %d and printed\n%s", status, out)
	}
}

func TestPipedOutputStartsWithAVerdictThatIsAskedFor(t *testing.T) {
	limits := []string{"-", "-maxrate", "2k", "-bufsize", "8k"}
	verdict, _, _ := strings.Cut(vbrtui(t, workedExample, append([]string{"check"}, limits...)...).stdout, "\n")
	if got := vbrtui(t, workedExample, limits...); !strings.HasPrefix(verdict, "FAIL") || !strings.HasPrefix(got.stdout, verdict) {
		t.Errorf("check says %q, and the overview %+v", verdict, got)
	}
	wantRefusal(t, vbrtui(t, workedExample, "-", "--follow"), "--follow needs a terminal")
}

func TestFirstThingsThatPeopleType(t *testing.T) {
	t.Chdir(t.TempDir())
	if got := vbrtui(t, "", "version"); got != vbrtui(t, "", "--version") {
		t.Errorf("version: %+v", got)
	}
	if got := vbrtui(t, "", "analyze", "traces/starwars.txt"); got.status != exitDone || !strings.Contains(got.stderr, "note: traces/starwars.txt: there is no such file, so this is the built-in sample") {
		t.Errorf("a sample: %+v", got)
	}
	wantRefusal(t, vbrtui(t, "", "compare", "a.mp4", "b c.mp4"), "Files screen", "vbrtui a.mp4 'b c.mp4'")
	wantRefusal(t, vbrtui(t, workedExample, "analyze", "-", "--to", "0"), "--to")
}

func TestFlagsWithOneDash(t *testing.T) {
	got := command{oneDash: []string{"maxrate"}}.withTwoDashes(strings.Fields("-maxrate 1M -maxrate=2M -o maxrate --maxrate 3M -- -maxrate"))
	if want := "[--maxrate 1M --maxrate=2M -o maxrate --maxrate 3M -- -maxrate]"; fmt.Sprint(got) != want {
		t.Error(got)
	}
}
