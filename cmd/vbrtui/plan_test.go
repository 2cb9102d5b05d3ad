package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

func TestPlanTheWorkedExample(t *testing.T) {
	for line, want := range map[string]map[string]float64{
		"--solve cache --rate 2400 --buffer 1000 --delay 2s":   {"rate_bps": 2400, "buffer_bytes": 1000, "delay_s": 2, "cache_bytes": 1050},
		"--solve rate --buffer 1200 --delay 2s":                {"rate_bps": 4000, "cache_bytes": 0},
		"--solve rate --delay 2s":                              {"rate_bps": 3334, "buffer_bytes": 1367},
		"--solve buffer --rate 4800":                           {"buffer_bytes": 1000, "delay_s": 1},
		"--solve rate --delay 1f --fps 3":                      {"delay_s": 0.333334},
		"--solve delay --rate 2400":                            {"delay_s": 5.5, "buffer_bytes": 1700},
		"--solve rate --delay 2s --cache 1500B":                {"rate_bps": 2000, "cache_bytes": 1500},
		"--solve rate --delay 0 --prefix 1":                    {"rate_bps": 3600, "cache_bytes": 600},
		"--solve delay --rate 7000 --buffer 1MB --cache 100%":  {"delay_s": 0},
		"--solve delay --rate 7000 --buffer 1MB --cache 0.01%": {"delay_s": 0.685143},
	} {
		t.Run(line, func(t *testing.T) { wantNumbers(t, rows(t, workedExample, strings.Fields("plan - "+line)...)[0], want) })
	}
}

// shellWords has a real shell split a command line.
func shellWords(t *testing.T, line string) []string {
	t.Helper()
	out, err := exec.Command(testenv.Program(t, "bash"), "-c", `printf '%s\0' `+line).Output()
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00")
}

func TestThePrintedCheckPassesAsTyped(t *testing.T) {
	t.Chdir(t.TempDir())
	const name = "-it's a $film.txt"
	if err := os.WriteFile(name, []byte(vbrtui(t, "", "synth", "--frames", "1500").stdout), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{
		"--solve rate", "--solve rate --buffer 200kB --delay 7f --fps 30000/1001", "--solve rate --cache 100%",
		"--solve buffer --rate 400k --unit bits --cache 1.3%", "--solve delay --rate 1.7M --prefix 3",
		"--solve cache --rate 1234567.8 --buffer 50kB --delay 0",
	} {
		planned := vbrtui(t, "", append(strings.Fields("plan "+line), "--", name)...)
		words := shellWords(t, regexp.MustCompile(`vbrtui check .*`).FindString(planned.stdout))
		if got := vbrtui(t, "", words[1:]...); got.status != exitDone || !strings.Contains(got.stdout, "PASS") {
			t.Errorf("plan %s\nprints %q\nwhich gives %+v", line, words, got)
		}
	}
}

func TestNoSolutionSaysWhyAndWhatWould(t *testing.T) {
	for line, words := range map[string][]string{
		"plan - --solve rate --buffer 900B":               {"frame 7 is 1 kB", "a buffer of 1 kB", "a cache of 100 B"},
		"plan - --solve rate --delay 0":                   {"no delay", "a delay of 1 s", "a cache of 600 B"},
		"plan - --solve buffer --rate 2400 --delay 2s":    {"falls behind", "a rate of 3.334 kbit/s", "a delay of 5.5 s"},
		"plan - --solve delay --rate 2400 --buffer 1000B": {"full buffer", "a rate of 4.8 kbit/s"},
		"smooth - --buffer 999B":                          {"frame 7", "--buffer 1kB"},
		"smooth - --buffer 1kB --delay 0":                 {"no finite rate"},
	} {
		got := vbrtui(t, workedExample, strings.Fields(line)...)
		for _, word := range words {
			if got.status != exitFailed || got.stdout != "" || strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, word) {
				t.Errorf("%s: want %q in %+v", line, word, got)
			}
		}
	}
}

func TestCheckListsLateFrames(t *testing.T) {
	const line = "check - --rate 2400 --buffer 1000B --delay 2s"
	got := vbrtui(t, workedExample, strings.Fields(line+" --format csv")...)
	if want := (outcome{exitFailed, "frame,time_s,short_bytes\n5,5,350\n7,7,700\n", "note: standard input: FAIL: 2 late frames at 2.4 kbit/s with a buffer of 1 kB.\n"}); got != want {
		t.Errorf("%+v", got)
	}
	got = vbrtui(t, workedExample, strings.Fields(line)...)
	for _, want := range []string{"FAIL: 2 late frames", "starts after 2 s", "0 B, after frame 0", "is 4.8 kbit/s", "No buffer would pass"} {
		if !strings.Contains(got.stdout, want) {
			t.Errorf("no %q in\n%s", want, got.stdout)
		}
	}
}

func TestCheckAgreesWithEncoders(t *testing.T) {
	ffmpeg := testenv.Program(t, "ffmpeg")
	for codec, private := range map[string][]string{
		"libx264": {"-preset", "veryfast", "-threads", "1"},
		"libx265": {"-preset", "ultrafast", "-x265-params", "log-level=none:frame-threads=1:pools=none"},
	} {
		t.Run(codec, func(t *testing.T) {
			t.Parallel()
			// Noise at a high quality wants far more than the limit, which saturates the encode.
			path := filepath.Join(t.TempDir(), "out.mp4")
			args := append(strings.Fields("-v error -f lavfi -i testsrc2=s=192x108:r=25:d=60,noise=alls=40:allf=t -crf 10 -maxrate 400k -bufsize 800k -c:v "+codec), private...)
			if out, err := exec.Command(ffmpeg, append(args, path)...).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			for rate, want := range map[string]int{"400k": exitDone, "380k": exitFailed} {
				if got := vbrtui(t, "", "check", path, "--rate", rate, "--buffer", "800kbit"); got.status != want {
					t.Errorf("at %s: status %d: %s%s", rate, got.status, got.stdout[max(len(got.stdout)-300, 0):], got.stderr)
				}
			}
		})
	}
}
