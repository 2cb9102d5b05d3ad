package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

func TestCheckGivesTheVerdictFirstAndListsLateFramesForScripts(t *testing.T) {
	const line = "check - --rate 2400 --buffer 1000B --delay 2s"
	const verdict = "FAIL: 2 late frames in 2 stalls at 2.4 kbit/s with a buffer of 1 kB.\n"
	got := vbrtui(t, workedExample, strings.Fields(line+" --format csv")...)
	if want := (outcome{exitFailed, "frame,time_s,short_bytes\n5,5,350\n7,7,700\n", "note: standard input: " + verdict}); got != want {
		t.Errorf("%+v", got)
	}
	got = vbrtui(t, workedExample, strings.Fields(line)...)
	for _, want := range []string{"starts after 2 s", "is 4.8 kbit/s", "No buffer would pass"} {
		if !strings.HasPrefix(got.stdout, verdict) || !strings.Contains(got.stdout, want) {
			t.Errorf("no %q in\n%s", want, got.stdout)
		}
	}
	got = vbrtui(t, workedExample, strings.Fields(line+" --summary --format csv")...)
	if want := "file,verdict,rate_bps,buffer_bytes,limits_from,late_frames,stalls,least_rate_bps,least_buffer_bytes\n-,fail,2400,1000,flags,2,2,4800,\n"; got.stdout != want {
		t.Errorf("%+v", got)
	}
	got = vbrtui(t, workedExample, strings.Fields(line+" --from 4 --to 9 --format csv")...)
	if !strings.HasSuffix(got.stdout, "\n7,7,700\n") || !strings.Contains(got.stderr, "FAIL on part of the file (0:04 to 0:09)") {
		t.Errorf("%+v", got)
	}
}

func TestCheckRefusesLimitsThatAreUnclear(t *testing.T) {
	for line, word := range map[string]string{
		"":                                    "a text trace states none",
		"--rate 1M":                           "needs a buffer",
		"-bufsize 1M":                         "needs a rate",
		"--rate 1M -maxrate 1M -bufsize 1M":   "give one",
		"-maxrate 1M -bufsize 1M --buffer 1B": "give one",
		"-maxrate 8m -bufsize 8M":             "write M",
		"--fill 0.5 --delay 1s":               "give one",
	} {
		wantRefusal(t, vbrtui(t, workedExample, strings.Fields("check - "+line)...), word)
	}
	wantRefusal(t, vbrtui(t, "900\n100\n300\n", strings.Fields("check - --rate 1M --buffer 1MB --strict")...), "frame rate is assumed")
}

// checkedClips makes a folder of encodes the working directory.
func checkedClips(t *testing.T) cliptest.Studio {
	t.Helper()
	s := cliptest.NewStudio(t)
	t.Chdir(s.Path(""))
	s.FFmpeg("-f lavfi -i testsrc2=s=32x32:r=50:d=20 -c:v libx264 -preset ultrafast -g 100 -b:v 400k -maxrate 400k -bufsize 16k -nal-hrd cbr cbr.ts")
	s.FFmpeg(`-f lavfi -i testsrc2=s=64x48:d=12,noise=alls=60:allf=t:enable=between(t\,6\,9) -f lavfi -i sine=d=12`,
		"-c:v libx264 -preset veryfast -g 50 -level 3 -movflags +faststart burst.mp4")
	s.Write("cut-off.mp4", s.Read("burst.mp4")[:50_000])
	return s
}

func TestVerdictsOnVideos(t *testing.T) {
	s := checkedClips(t)
	do := func(line string) outcome { return vbrtui(t, "", strings.Fields(line)...) }
	firstLine := func(o outcome) string { line, _, _ := strings.Cut(o.stdout, "\n"); return line }

	t.Run("status and first line", func(t *testing.T) {
		for line, want := range map[string]struct {
			status int
			words  string
		}{
			"cbr.ts":                                     {exitDone, "PASS: no frame is late at 400 kbit/s with a buffer of 2 kB (16 kbit)."},
			"cbr.ts -maxrate 400k -bufsize 16k":          {exitDone, "PASS:"},
			"cbr.ts -maxrate:v 399k -bufsize:v 16k":      {exitFailed, "FAIL:"},
			"cbr.ts --stored":                            {exitFailed, "FAIL:"},
			"burst.mp4 --rate 90000 --buffer 160000":     {exitDone, "if that number is bits, as in ffmpeg, it fails"},
			"burst.mp4 --maxrate 90000 --bufsize 160000": {exitFailed, "FAIL:"},
			"cut-off.mp4 --rate 400k --buffer 800kbit":   {exitDone, "PASS on part of a cut-off"},
			"cut-off.mp4 --strict":                       {exitBadInput, ""},
			"burst.mp4 --strict --to 5":                  {exitDone, "PASS on part of the file (0:00 to 0:05)"},
			". --strict":                                 {exitBadInput, "1 more could not be checked"},
			"cbr.ts burst.mp4 -maxrate 300k -bufsize 1M": {exitFailed, "FAIL: frames are late in 1 of 2 files"},
		} {
			if got := do("check " + line); got.status != want.status || !strings.Contains(firstLine(got), want.words) {
				t.Errorf("%s: want %v, got %+v", line, want, got)
			}
		}
		if got := do("check burst.mp4 --rate 1M --buffer 8000000"); strings.Contains(firstLine(got), "bits") {
			t.Errorf("bits change nothing here: %s", got.stdout)
		}
	})
	t.Run("a folder", func(t *testing.T) {
		var got []string
		for _, r := range rows(t, "", "check", ".") {
			got = append(got, fmt.Sprintln(r["file"], r["verdict"], r["limits_from"], r["rate_bps"], r["buffer_bytes"]))
		}
		want := []string{"burst.mp4 pass level 15000000 1875000\n", "cbr.ts pass hrd 400000 2000\n", "cut-off.mp4 pass level 15000000 1875000\n"}
		if !slices.Equal(got, want) {
			t.Errorf("got %q", got)
		}
	})
	t.Run("a folder with sound files", func(t *testing.T) {
		if err := errors.Join(os.Mkdir("mixed", 0o700), os.Mkdir("songs", 0o700)); err != nil {
			t.Fatal(err)
		}
		defer os.RemoveAll("mixed")
		defer os.RemoveAll("songs")
		s.Write("mixed/cbr.ts", s.Read("cbr.ts"))
		songs := []string{"mixed/a.mp4", "mixed/b.mkv", "mixed/c.ts", "mixed/d.flv", "songs/e.mp4"}
		s.FFmpeg("-i burst.mp4 -vn -c copy " + strings.Join(songs, " -vn -c copy "))
		for _, command := range []string{"check", "analyze", "bitrate"} {
			if got := do(command + " mixed"); got.status != exitDone || strings.Count(got.stderr, "passed over") != 4 {
				t.Errorf("%s: %+v", command, got)
			}
		}
		wantRefusal(t, do("check songs"), "audio only")
		wantRefusal(t, do("check mixed/a.mp4"), "audio only")
	})
	t.Run("sound", func(t *testing.T) {
		mute, loud := rows(t, "", "check", "burst.mp4", "--summary")[0], rows(t, "", "check", "burst.mp4", "--summary", "--audio")[0]
		if loud.number(t, "least_buffer_bytes") <= mute.number(t, "least_buffer_bytes") {
			t.Errorf("%v with sound, and %v without", loud, mute)
		}
	})
	t.Run("what plan finds passes, and no less", func(t *testing.T) {
		command := regexp.MustCompile(`vbrtui (check .*--rate )(\d+)(.*)`).FindStringSubmatch(do("plan cbr.ts --buffer 3kB").stdout)
		rate := row{"rate": command[2]}.number(t, "rate")
		if at, below := do(command[1]+command[2]+command[3]), do(fmt.Sprint(command[1], rate-1, command[3])); at.status != exitDone || below.status != exitFailed {
			t.Errorf("%s gives %+v, and with less %+v", command[0], at, below)
		}
	})
	t.Run("the printed command and a report repeat the verdict", func(t *testing.T) {
		for _, line := range []string{"cbr.ts", "cbr.ts -maxrate 390k -bufsize 16k", "burst.mp4 --rate 60k --buffer 9kB --fill 0.5 --from 3", "cbr.ts --stored --delay 20ms", "cbr.ts -maxrate 390k -bufsize 16k --cache 1%"} {
			checked := do("check " + line)
			_, flags, _ := strings.Cut(checked.stdout, "on screen:\n  vbrtui ")
			if got := do("--algo prefix " + flags); firstLine(got) != firstLine(checked) || got.status != checked.status {
				t.Errorf("vbrtui %s says %q (%d), and check %q (%d)", flags, firstLine(got), got.status, firstLine(checked), checked.status)
			}
			do("report -o out --algo prefix " + flags)
			late, summary := string(s.Read("out/check.csv")), string(s.Read("out/summary.md"))
			if late != do("check --format csv "+line).stdout || !strings.Contains(summary, firstLine(checked)) {
				t.Errorf("report %s does not say %s", flags, firstLine(checked))
			}
			if err := os.RemoveAll("out"); err != nil {
				t.Fatal(err)
			}
		}
	})
	t.Run("analyze names the burst", func(t *testing.T) {
		got, r := do("analyze burst.mp4"), rows(t, "", "analyze", "burst.mp4")[0]
		if !strings.Contains(got.stdout, "passage 0:06 to 0:09, at ") || r.number(t, "passage_bps") < 2*r.number(t, "mean_bps") {
			t.Errorf("%s%v", got.stdout, r)
		}
		if peak := rows(t, "", "analyze", "cbr.ts")[0].number(t, "peak_second_bps"); peak < 400e3 || peak > 420e3 {
			t.Errorf("the busiest second of 400 kbit/s has %v bits", peak)
		}
	})
}

func TestAnalyzeSaysWhenTheFrameRateVaries(t *testing.T) {
	const uneven = "time,bytes\n0,900\n0.04,100\n0.08,300\n0.28,200\n0.32,100\n"
	if got := vbrtui(t, uneven, "analyze", "-"); !strings.Contains(got.stdout, "The frame rate varies between 5 and 25 fps.") {
		t.Errorf("%+v", got)
	}
	if got := vbrtui(t, workedExample, "analyze", "-"); strings.Contains(got.stdout+got.stderr, "varies") {
		t.Errorf("%+v", got)
	}
}

func TestANeedReadsTheSameInEveryCommand(t *testing.T) {
	// 3333.3 bit/s and 1366.7 bytes: the nearest would not be enough.
	for _, command := range []string{"analyze", "compare --cache 0", "plan", "smooth --buffer 1MB"} {
		got := vbrtui(t, workedExample, strings.Fields(command+" - --delay 2s")...).stdout
		if !strings.Contains(got, "3.334 kbit/s") || strings.Contains(got, "3.333") {
			t.Errorf("%s:\n%s", command, got)
		}
	}
}

func TestAMeasureReadsTheSameInEveryCommand(t *testing.T) {
	// The largest frame times the frame rate is 2663.1 bit/s.
	for _, command := range []string{"analyze", "smooth --buffer 1MB"} {
		got := vbrtui(t, "bytes\n111\n3\n5\n", strings.Fields(command+" - --fps 2.999")...).stdout
		if !strings.Contains(got, "2.663 kbit/s") {
			t.Errorf("%s:\n%s", command, got)
		}
	}
}

func TestAReportShowsWhatAPackageMisdeclares(t *testing.T) {
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=s=64x48:d=4 -c:v libx264 -preset ultrafast -g 25 -f hls -hls_time 1 -hls_playlist_type vod v.m3u8")
	s.Write("w.m3u8", s.Read("v.m3u8"))
	master := s.Write("master.m3u8", []byte("#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1000\nv.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=2000\nw.m3u8\n"))
	if got := vbrtui(t, "", "report", master, "--algo", "prefix", "--cache", "1%", "-o", s.Path("out")); got.status != exitDone {
		t.Fatalf("%+v", got)
	}
	if want := vbrtui(t, "", "audit", master, "--findings", "--format", "csv").stdout; string(s.Read("out/audit-findings.csv")) != want || !strings.Contains(want, "error") {
		t.Errorf("the report has\n%s\nand audit gives\n%s", s.Read("out/audit-findings.csv"), want)
	}
}
