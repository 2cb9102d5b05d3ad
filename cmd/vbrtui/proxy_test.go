package main

import (
	"encoding/xml"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"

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

// wantOneScreen expects a summary of at most 45 lines of 80 columns, with some texts.
func wantOneScreen(t *testing.T, got outcome, texts ...string) {
	t.Helper()
	lines := strings.Split(strings.TrimSuffix(got.stdout, "\n"), "\n")
	if got.status != exitDone || got.stderr != "" || len(lines) > 45 || slices.ContainsFunc(lines, func(line string) bool { return runewidth.StringWidth(line) > 80 }) {
		t.Errorf("status %d, %q and %d lines:\n%s", got.status, got.stderr, len(lines), got.stdout)
	}
	for _, text := range texts {
		if !strings.Contains(strings.Join(strings.Fields(got.stdout), " "), text) {
			t.Errorf("no %q in\n%s", text, got.stdout)
		}
	}
}

func TestEachBuiltInSummaryFitsOneScreen(t *testing.T) {
	for _, name := range proxy.BuiltIn() {
		for runs, remark := range map[string]string{"1": "one run", "2": "Means of 2 runs"} {
			got := vbrtui(t, "", "proxy", name, "--runs", runs, "--set", "viewers.sessions=100", "--set", "catalogue.videos=30")
			wantOneScreen(t, got, "100 synthetic viewers", remark, "2GB")
		}
	}
}

func TestProxySummaryAgreesWithItsRows(t *testing.T) {
	args := smallProxy("--policy", "tvo,fvo,coverage", "--metric", "mean_delay_s")
	all := rows(t, "", args...)
	tvo, fvo := all[0].number(t, "mean_delay_s"), all[1].number(t, "mean_delay_s")
	wantOneScreen(t, vbrtui(t, "", args...), fmt.Sprintf("Best on delay: tvo (%.2f s), %.2f s ahead of fvo=coverage.", tvo, fvo-tvo))
	if got := vbrtui(t, "", smallProxy("--policy", "lru", "--metric", "spectrum")...); !strings.Contains(got.stderr, "no figure here for spectrum") || !strings.Contains(got.stdout, "hits") {
		t.Errorf("got %+v", got)
	}
}

func TestSweepsAreDrawn(t *testing.T) {
	for _, c := range []struct{ args, want []string }{
		{smallProxy("--capacity", "40%", "--policy", "ae,lru", "--metric", "mean_delay_s,hit_ratio"), []string{"delay", "hits", "against capacity", "ae", "lru", "synthetic"}},
		{shortCDN("--edge-rate", "40M", "--metric", "psnr_db"), []string{"(edge rate 10M)", "(edge rate 40M)", "reallocate", "placeholders"}},
	} {
		path := filepath.Join(t.TempDir(), "sweep.svg")
		vbrtui(t, "", append(c.args, "-o", path)...)
		drawing, err := os.ReadFile(path)
		if err != nil || xml.Unmarshal(drawing, new(struct{})) != nil {
			t.Fatalf("%q wrote %.200s (%v)", c.args, drawing, err)
		}
		summary := vbrtui(t, "", c.args...).stdout
		plotted := vbrtui(t, "", append(c.args, "--plot")...).stdout
		if !strings.HasSuffix(plotted, summary) {
			t.Errorf("the summary is not under the chart:\n%s", plotted)
		}
		for _, want := range c.want {
			if !strings.Contains(string(drawing), want) || !strings.Contains(plotted, want) {
				t.Errorf("%q: no %q in the drawing, or in\n%s", c.args, want, plotted)
			}
		}
	}
}

func TestASCIIReachesThePlot(t *testing.T) {
	t.Setenv("LC_ALL", "C.UTF-8")
	for flags, want := range map[string]bool{"--plot": true, "--plot --ascii": false} {
		if out := vbrtui(t, "", shortCDN(strings.Fields(flags)...)...).stdout; strings.Contains(out, "┤") != want {
			t.Errorf("%s:\n%s", flags, out)
		}
	}
}

func TestNewColumnsFollowTheReleasedOnes(t *testing.T) {
	for want, args := range map[string][]string{
		",peak_cached_ci95_bytes,overhead,exact_byte_hit_ratio,exact_byte_hit_ratio_ci95\n":                                       smallProxy("--policy", "lru"),
		",interruptions_ci95,psnr_source,overall_satisfaction,overall_satisfaction_ci95,no_picture_ratio,no_picture_ratio_ci95\n": shortCDN("--mechanisms", "none"),
	} {
		if got := vbrtui(t, "", append(args, "--format", "csv")...).stdout; !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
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

func TestACatalogueIsNotFetched(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("it was fetched") }))
	defer server.Close()
	got := vbrtui(t, "", "proxy", "--catalogue", server.URL+"/a.mp4?token=secret")
	if wantRefusal(t, got, "must be on disk"); strings.Contains(got.stderr, "secret") {
		t.Errorf("got %s", got.stderr)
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
		"did you mean hit_ratio":     {"--metric", "hit_rate"},
		"the scenario's metrics":     {"--set", "metrics=hits"},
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
