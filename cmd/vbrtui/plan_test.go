package main

import (
	"os"
	"os/exec"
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
