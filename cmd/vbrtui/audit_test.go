package main

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/servertest"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

func TestAuditOfRealPackages(t *testing.T) {
	text, err := os.ReadFile(testenv.RealPackage(t, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	got := parseRows(t, vbrtui(t, "", "audit", testenv.RealPackage(t, ""), "--format", "csv").stdout)
	expected := append(parseRows(t, strings.ReplaceAll(string(text), "\t", ",")), row{"file": "periods/dash_2.mpd", "rendition": "0", "segments": "21"})
	if len(got) != len(expected) {
		t.Errorf("got %d rows, want %d", len(got), len(expected))
	}
	for _, want := range expected {
		i := slices.IndexFunc(got, func(r row) bool {
			return r["file"] == testenv.RealPackage(t, want["file"]) && r["rendition"] == want["rendition"]
		})
		if i < 0 {
			t.Fatalf("no row for %v", want)
		}
		for _, column := range []string{"segments", "declared_bps", "measured_bps", "measured_average_bps"} {
			if want[column] == "" {
				continue
			}
			within := 0.0
			if strings.HasPrefix(column, "measured") {
				if within = 1; strings.HasSuffix(want["file"], ".mpd") {
					within = 0.005 * want.number(t, column)
				}
			}
			if math.Abs(got[i].number(t, column)-want.number(t, column)) > within {
				t.Errorf("%s %s: %s is %s, want %s", want["file"], want["rendition"], column, got[i][column], want[column])
			}
		}
	}
}

// falsePackage makes the working directory a package that declares 1,000 bit/s,
// and whose second segment has 8,000. They are encrypted, so only their sizes count.
func falsePackage(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"master.m3u8": "#EXTM3U\r\n#EXT-X-STREAM-INF:BANDWIDTH=1000\r\nv.m3u8?key=secret\r\n",
		"v.m3u8":      "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-KEY:METHOD=AES-128\n#EXTINF:1,\n0.ts?key=secret\n#EXTINF:1,\n1.ts?key=secret\n#EXT-X-ENDLIST\n",
		"0.ts":        strings.Repeat("x", 500),
		"1.ts":        strings.Repeat("x", 1000),
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAuditSaysWhatIsWrongAndFixesIt(t *testing.T) {
	falsePackage(t)
	got := vbrtui(t, "", "audit", "master.m3u8", "--fix", "fixed.m3u8")
	if got.status != exitFailed || !strings.HasPrefix(got.stdout, "FAIL: 1 error and 1 warning") ||
		!strings.Contains(got.stdout, "segment 1 at 0:01.00: BANDWIDTH is 1,000, but the peak is 8,000 bit/s: 87.5% under (Apple HLS authoring 1.27)") {
		t.Errorf("got %+v", got)
	}
	if fixed, _ := os.ReadFile("fixed.m3u8"); string(fixed) != "#EXTM3U\r\n#EXT-X-STREAM-INF:BANDWIDTH=8000,AVERAGE-BANDWIDTH=6000\r\nv.m3u8?key=secret\r\n" {
		t.Errorf("the fixed playlist is %q", fixed)
	}
	if r := rows(t, "", "audit", "fixed.m3u8", "--strict")[0]; r["verdict"] != "pass" || r["rendition"] != "v.m3u8" {
		t.Errorf("the fixed playlist gives %v", r)
	}
	findings := parseRows(t, vbrtui(t, "", "audit", "master.m3u8", "--findings", "--format", "csv").stdout)
	if f := findings[0]; len(findings) != 2 || f["severity"] != "error" || f["rule"] != "bandwidth" || f["segment"] != "1" || f["time_s"] != "1" {
		t.Errorf("the findings are %v", findings)
	}
}

func TestAuditsExitStatus(t *testing.T) {
	falsePackage(t)
	for name, uri := range map[string]string{"warned": "v.m3u8", "remote": "http://example.invalid/v.m3u8", "itself": "itself"} {
		if err := os.WriteFile(name, []byte("#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=8000\n"+uri), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for args, want := range map[string]int{"warned": 0, "warned --strict": 1, "v.m3u8 master.m3u8": 1, ".": 1, "master.m3u8 nothing": 2} {
		if got := vbrtui(t, "", strings.Fields("audit "+args)...); got.status != want || got.stdout == "" {
			t.Errorf("audit %s: got %+v, want status %d", args, got, want)
		}
	}
	for args, words := range map[string]string{
		"remote":                        "--remote",
		"itself":                        "limit",
		"0.ts":                          "neither an HLS playlist",
		"master.m3u8 --fix master.m3u8": "it is the input",
		"master.m3u8 --fix v.m3u8":      "it is the input",
		"master.m3u8 -o 1.ts":           "1.ts",
		"master.m3u8 warned --fix x":    "one manifest",
		"master.m3u8 --fix x -o ./x":    "the same file",
	} {
		wantRefusal(t, vbrtui(t, "", strings.Fields("audit "+args)...), words)
	}
}

func TestAuditOfAURLShowsNoSecret(t *testing.T) {
	falsePackage(t)
	if err := os.Remove("0.ts"); err != nil {
		t.Fatal(err)
	}
	dir, _ := filepath.Abs(".")
	server := servertest.New(t, dir, servertest.Quirks{Query: "key=secret", Header: "Bearer secret"})
	for _, flag := range []string{"--findings", "--format=json", "--fix=fixed.m3u8"} {
		got := vbrtui(t, "", "audit", server.URL+"/master.m3u8?key=secret", "--header", "Authorization: Bearer secret", flag)
		if got.status != exitFailed || !strings.Contains(got.stdout, "v.m3u8") || strings.Contains(got.stdout+got.stderr, "secret") {
			t.Errorf("%s: got %+v", flag, got)
		}
	}
}
