package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// shortCDN returns the arguments of a quick sweep from light load to overload.
func shortCDN(more ...string) []string {
	return slices.Concat([]string{"cdn", "--set", "duration=5min", "--users", "20,600", "--edge-rate", "10M"}, more)
}

func TestCDNRows(t *testing.T) {
	got := rows(t, "", shortCDN()...)
	var order []string
	for _, r := range got {
		order = append(order, r["mechanisms"]+" "+r["users"])
	}
	if want := "none 20,reallocate 20,place 20,all 20,none 600,reallocate 600,place 600,all 600"; strings.Join(order, ",") != want {
		t.Errorf("rows %q", order)
	}
	light, heavy := got[3], got[7]
	if light["edge_bps"] != "10000000" || light["psnr_source"] != "placeholder" || light["mean_wait_ci95_s"] != "" || light.number(t, "satisfaction") < 0.99 {
		t.Errorf("light load: %v", light)
	}
	for _, name := range []string{"mean_wait_s", "psnr_db", "origin_bytes", "copies", "downgrades", "waiting"} {
		if heavy.number(t, name) <= 0 {
			t.Errorf("overload: %s is %s", name, heavy[name])
		}
	}
}

func TestCDNRunsAreTheSeedsInTurn(t *testing.T) {
	wait := func(more ...string) row { return rows(t, "", shortCDN(append(more, "--mechanisms", "all")...)...)[1] }
	a, b := wait("--seed", "4").number(t, "mean_wait_s"), wait("--seed", "5").number(t, "mean_wait_s")
	both := wait("--seed", "4", "--runs", "2")
	// For two samples the margin is 12.706 times half their distance.
	if ratio := both.number(t, "mean_wait_ci95_s") / (max(a, b) - min(a, b)); both.number(t, "mean_wait_s") != (a+b)/2 || !(ratio > 6.35 && ratio < 6.36) {
		t.Errorf("runs of %v and %v gave %v", a, b, both)
	}
}

func TestCDNTableFitsAndMarksWhatIsOurs(t *testing.T) {
	for runs, want := range map[string]string{"1": "Ranks are by", "2": " ± "} {
		wantOneScreen(t, vbrtui(t, "", "cdn", "--set", "duration=3min", "--runs", runs), want, "Best on service at edge rate 10M", "no picture as zero", "retry 1s")
	}
	wantOneScreen(t, vbrtui(t, "", shortCDN("--metric", "psnr_db")...), "PSNR (ours)", "our placeholders")
	out := vbrtui(t, "", shortCDN("--wide", "--set", "videos.psnr_db=20,21,22,23,24,25", "--set", "users.retry=2s")...).stdout
	if strings.Contains(out, "ours") || strings.Contains(out, "retry") || !strings.Contains(out, "interruptions") {
		t.Errorf("with the user's own values, and --wide:\n%s", out)
	}
	got := vbrtui(t, "", shortCDN("--format", "json")...)
	var objects []map[string]any
	if err := json.Unmarshal([]byte(got.stdout), &objects); err != nil || len(objects) != 8 || !strings.Contains(got.stderr, "our placeholders") {
		t.Errorf("%d objects, %v, and %q", len(objects), err, got.stderr)
	}
}

func TestCDNPrintedScenarioKeepsTheFlags(t *testing.T) {
	printed := vbrtui(t, "", shortCDN("--print-scenario")...).stdout
	want := vbrtui(t, "", shortCDN()...)
	if got := vbrtui(t, printed, "cdn", "-"); got != want || want.status != exitDone {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCDNKeepsItsInputs(t *testing.T) {
	trace := tempFile(t, "trace.txt", "Length LId TId QId Packet-Type\n900 0 0 0 SliceData\n")
	scenario := filepath.Join(filepath.Dir(trace), "s.toml")
	if err := os.WriteFile(scenario, []byte("videos.jsvm = 'trace.txt'"), 0o600); err != nil {
		t.Fatal(err)
	}
	wantRefusal(t, vbrtui(t, "", "cdn", scenario, "-o", trace), "it is the input")
	wantRefusal(t, vbrtui(t, "", "cdn", scenario, "--print-scenario", "-o", scenario), "it is the input")
	if r := rows(t, "", shortCDN(scenario)...)[0]; r["psnr_db"] != "" || r["psnr_source"] != "" || r["mean_layers"] != "1" {
		t.Errorf("from the trace: %v", r)
	}
}

func TestCDNRefusals(t *testing.T) {
	for args, want := range map[string]string{
		"--users 0":                      "--users: must be at least 1",
		"--edge-rate 0":                  "--edge-rate: must be at least 1",
		"--storage 1MB":                  "--storage: 1 MB cannot hold the base layer",
		"--mechanisms al":                "did you mean all?",
		"--runs 0":                       "--runs",
		"--runs 999999":                  "ask for fewer",
		"--jsvm=":                        "--jsvm: needs a value",
		"--tui":                          "--tui needs a terminal",
		"--tui --format csv":             "give --format a file",
		"--fps 25":                       "--fps: applies only to a JSVM trace",
		"--set retry":                    "KEY=VALUE",
		"--set users.rety=1":             "--set users.rety: unknown key: did you mean retry?",
		"--set videos.rates=[[1k,2k],3]": "list of lists",
		"absent.toml":                    "absent.toml: ",
	} {
		wantRefusal(t, vbrtui(t, "", strings.Fields("cdn "+args)...), want)
	}
	wantRefusal(t, vbrtui(t, "[edges]\ncuont = 3\n", "cdn", "-"), "standard input:2: edges.cuont", "count")
}
