package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/caching/proxy"
)

// smallProxy returns the arguments of a quick simulation.
func smallProxy(args ...string) []string {
	return slices.Concat([]string{"proxy", "--set", "viewers.sessions=60", "--set", "catalogue.videos=6", "--capacity", "20%"}, args)
}

const tinyLog = "time,id,size\n0,a,1000\n1,b,1000\n2,a,1000\n3,c,3000\n4,a,1000\n"

func TestProxyReplaysALog(t *testing.T) {
	got := rows(t, tinyLog, "proxy", "--log", "-", "--policy", "fifo,lru", "--capacity", "4kB,1kB")
	var summary []string
	for _, r := range got {
		summary = append(summary, strings.Join([]string{r["policy"], r["capacity_bytes"], r["requests"], r["hit_ratio"], r["mean_delay_s"], r["origin_bytes"]}, " "))
		for _, column := range []string{"transcode_s", "startup_delay_s", "peak_origin_bps", "mean_layers", "overhead", "hit_ratio_ci95"} {
			if value, present := r[column]; !present || value != "" {
				t.Errorf("%s is %q, want an empty cell", column, value)
			}
		}
	}
	want := []string{"fifo 4000 5 0.2 8 6000", "fifo 1000 5 0.2 8 6000", "lru 4000 5 0.4 6 5000", "lru 1000 5 0.2 8 6000"}
	if !slices.Equal(summary, want) {
		t.Errorf("got %q, want %q", summary, want)
	}
}

func TestProxyRunsEachFamilyWithinEightyColumns(t *testing.T) {
	for _, family := range proxy.Families() {
		for _, runs := range []string{"1", "2"} {
			got := vbrtui(t, "", smallProxy(family, "--runs", runs)...)
			if got.status != exitDone || !strings.Contains(got.stdout, "synthetic") || strings.Contains(got.stdout, "±") != (runs == "2") {
				t.Fatalf("%s: %+v", family, got)
			}
			for line := range strings.SplitSeq(got.stdout, "\n") {
				if len([]rune(line)) > helpWidth {
					t.Errorf("%s: too wide: %s", family, line)
				}
			}
		}
	}
}

func TestProxyRunsAreSeedsInTurn(t *testing.T) {
	hits := func(args ...string) row { return rows(t, "", smallProxy(append(args, "--policy", "lru")...)...)[0] }
	both, third, fourth := hits("--seed", "3", "--runs", "2"), hits("--seed", "3"), hits("--seed", "4")
	// A share of the catalogue is fixed by the first run, so only requests can be compared.
	if want := (third.number(t, "requests") + fourth.number(t, "requests")) / 2; both.number(t, "requests") != want || both.number(t, "requests_ci95") <= 0 {
		t.Errorf("got %v, want a mean of %v requests", both, want)
	}
}

func TestProxySweepsOverhead(t *testing.T) {
	got := rows(t, "", smallProxy("layered", "--policy", "tvo,layer-lru", "--overhead", "0,50%")...)
	if len(got) != 4 || got[3]["overhead"] != "0.5" || got[0]["origin_bytes"] != got[2]["origin_bytes"] || got[1]["origin_bytes"] == got[3]["origin_bytes"] {
		t.Errorf("overhead should bear on layers alone: %v", got)
	}
}

func TestProxyScenarioAndLogRoundTrip(t *testing.T) {
	dir := t.TempDir()
	scenario, log := filepath.Join(dir, "mine.toml"), filepath.Join(dir, "log.csv")
	vbrtui(t, "", smallProxy("streaming", "--policy", "interval", "--capacity", "30MB", "--print-scenario", "-o", scenario)...)
	vbrtui(t, "", "proxy", scenario, "--write-log", log)
	direct := rows(t, "", smallProxy("streaming", "--policy", "interval", "--capacity", "30MB")...)[0]
	for _, got := range []row{rows(t, "", "proxy", scenario)[0], rows(t, "", "proxy", scenario, "--log", log)[0]} {
		if got["origin_bytes"] != direct["origin_bytes"] || got["policy"] != "interval" {
			t.Errorf("got %v, want %v", got, direct)
		}
	}
}

func TestProxyTakesTheUsersOwnVideos(t *testing.T) {
	dir := filepath.Dir(tempFile(t, "a.txt", strings.Repeat("1000\n", 50)))
	if err := os.WriteFile(filepath.Join(dir, "b.txt"), []byte(strings.Repeat("300\n", 25)), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{"proxy", "streaming", "--catalogue", dir, "--fps", "25", "--unit", "bytes", "--policy", "lru", "--capacity", "100%"}
	for _, got := range []row{rows(t, "", args...)[0], rows(t, "time,id\n0,a.txt\n5,b.txt\n9,a.txt\n", append(args, "--log", "-")...)[0]} {
		if got["capacity_bytes"] != "57500" || got["origin_bytes"] != "57500" {
			t.Errorf("each byte should leave the origin once: %v", got)
		}
	}
}

func TestProxyListsEveryPolicyWithItsSource(t *testing.T) {
	got := rows(t, "", "proxy", "--list")
	if len(got) != len(proxy.Policies()) || slices.ContainsFunc(got, func(r row) bool { return r["summary"] == "" || r["source"] == "" }) {
		t.Errorf("got %v", got)
	}
	docs, err := os.ReadFile(filepath.Join("..", "..", "docs", "proxy-policies.md"))
	for _, r := range got {
		if !strings.Contains(string(docs), "`"+r["policy"]+"`") {
			t.Errorf("the docs lack %s (%v)", r["policy"], err)
		}
	}
}

func TestProxyRefusals(t *testing.T) {
	log := tempFile(t, "log.csv", tinyLog)
	for want, args := range map[string][]string{
		"did you mean streaming":     {"streamng"},
		`--policy: unknown policy`:   {"--policy", "lur"},
		"--capacity":                 {"--capacity", "4M"},
		"interval does not apply":    {"--policy", "interval"},
		"lazy does not apply":        {"--log", log, "--policy", "lazy"},
		"only to layered":            {"--overhead", "5%"},
		"same result in every run":   {"--log", log, "--runs", "2"},
		"goes after --log":           {log},
		"there is no --log":          {"--id-column", "url"},
		`unknown column "url"`:       {"--log", log, "--id-column", "url"},
		"it is the input":            {"--log", log, "-o", log},
		"will not write":             {"--log", log, "--write-log", log},
		"no files for the catalogue": {"--catalogue", filepath.Join(t.TempDir(), "*.mp4")},
		"only once":                  {"-", "--log", "-"},
		"nowhere.csv":                {"--log", "nowhere.csv"},
	} {
		t.Run(want, func(t *testing.T) { wantRefusal(t, vbrtui(t, "", append([]string{"proxy"}, args...)...), want) })
	}
}
