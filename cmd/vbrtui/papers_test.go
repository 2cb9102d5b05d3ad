package main

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

// papersCommands returns the arguments of each command in docs/papers.md.
func papersCommands(t *testing.T) (commands [][]string) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", "papers.md"))
	if err != nil {
		t.Fatal(err)
	}
	joined := strings.NewReplacer("\r", "", "\\\r\n", "", "\\\n", "").Replace(string(page))
	for _, match := range regexp.MustCompile(`(?m)^vbrtui ([^#\n]*)`).FindAllStringSubmatch(joined, -1) {
		commands = append(commands, strings.Fields(match[1]))
	}
	if len(commands) < 15 {
		t.Fatalf("found only %q", commands)
	}
	return commands
}

// Each is cut down to a moment's work, and a sample stands in for a real trace.
func TestEveryCommandOfThePapersRuns(t *testing.T) {
	commands := papersCommands(t)
	t.Chdir(t.TempDir())
	for _, args := range commands {
		switch args[0] {
		case "proxy":
			args = append(args, "--runs", "1", "--set", "viewers.sessions=30", "--set", "catalogue.videos=5")
		case "cdn":
			args = append(args, "--runs", "1", "--set", "duration=1min")
		default:
			if args = append(args, "--to", "500f"); strings.HasPrefix(args[1], "$") {
				args[1] = "traces/starwars.txt"
			}
		}
		if got := vbrtui(t, "", args...); got.status != exitDone || strings.Contains(got.stderr, "no figure") || strings.Contains(got.stderr, "not apply") {
			t.Errorf("%q: status %d: %s", args, got.status, got.stderr)
		}
	}
}

func TestOhAndSongsClaimOnRealTraces(t *testing.T) {
	var savings []float64
	for _, args := range papersCommands(t) {
		name, isReal := strings.CutPrefix(args[1], "$VBRTUI_TRACES/")
		if !isReal {
			continue
		}
		args[1] = testenv.RealTrace(t, name)
		got := rows(t, "", append(args, "--algo", "prefix,scq,normalized")...)
		for budget := range 2 {
			prefix, scq, normalized := got[budget], got[2+budget], got[4+budget]
			if over := normalized.number(t, "cbr_bps")/prefix.number(t, "cbr_bps") - 1; over > 0.00035 {
				t.Errorf("%s: the rate is %v above prefix's", name, over)
			}
			savings = append(savings, math.Round(100-100*normalized.number(t, "buffer_bytes")/scq.number(t, "buffer_bytes")))
		}
	}
	if want := []float64{16, 22, 35, 83}; !slices.Equal(savings, want) {
		t.Errorf("the buffer is %v%% below SCQ's, and the page says %v", savings, want)
	}
}
