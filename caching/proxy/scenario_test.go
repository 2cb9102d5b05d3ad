package proxy_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/caching/proxy"
)

func TestPrintedScenariosReadBack(t *testing.T) {
	for _, family := range proxy.Families() {
		s := read(t, "family = '"+family+"'\ncapacities = ['2.5%', '64MiB']\ncatalogue.fps = '30000/1001'\norigin.delay = '1.25s'")
		// Laid over another family's defaults, any key that is not printed would show.
		other := map[bool]string{true: "layered", false: "transcoding"}[family == "transcoding"]
		back := read(t, s.String(), proxy.Override{Key: "family", Value: other})
		back = read(t, back.String(), proxy.Override{Key: "family", Value: family})
		if !reflect.DeepEqual(s, back) {
			t.Errorf("%s came back as:\n%s", family, back)
		}
	}
}

// The file was printed by the first release. It must never need changing.
func TestAStoredScenarioStillRuns(t *testing.T) {
	text, err := os.ReadFile(filepath.Join("testdata", "first-release.toml"))
	if err != nil {
		t.Fatal(err)
	}
	s := read(t, string(text))
	if got := len(sweep(t, s, generate(t, s, 1))); got != 4 {
		t.Errorf("got %d rows, want 4", got)
	}
}

func TestFilesAreFoundBesideTheScenario(t *testing.T) {
	name := filepath.Join("work", "mine.toml")
	s, err := proxy.Read(name, strings.NewReader(`catalogue.files = "a.mp4"`))
	if err != nil || s.Files()[0] != filepath.Join("work", "a.mp4") {
		t.Errorf("got %v (%v)", s.Files(), err)
	}
}

func TestBadScenariosAreRefusedByName(t *testing.T) {
	steps := func(list string) string { return "[versions]\nsizes = [1, 0.5, 0.2]\ntranscode = [" + list + "]" }
	for text, want := range map[string]string{
		"[viewers]\nsesions = 5":            "x.toml:2: viewers.sesions: unknown key: did you mean sessions?",
		"family = 'live'":                   `x.toml:1: family: unknown value "live"`,
		"policies = ['lru', 'lur']":         `policies[2]: unknown policy "lur"`,
		"capacities = []":                   "capacities: needs at least one value",
		"capacities = ['4M']":               "4MB or 4Mbit",
		"viewers.stop_share = 2":            "viewers.stop_share: must be at most 1",
		"versions.sizes = [0.9]":            "versions.sizes: must begin with 1",
		"versions.sizes = [1, 0.3, 0.5]":    "version 3 is no smaller than version 2",
		"versions.sizes = [1, 0.5]":         "versions.transcode[2]: there is no version 3",
		"viewers.classes = [{version = 5}]": "viewers.classes[1]: there is no version 5",

		steps("{from=1, to=2, time=1}, {from=2, to=3, time=1}, {from=3, to=1, time=1}"): "x.toml:3: versions.transcode[3]: the transcoding graph has a cycle: 3 -> 1 -> 2 -> 3",
		steps("{from=2, to=2, time=1}"):                         "cycle: 2 -> 2",
		steps("{from=1, to=3, time=1}, {from=3, to=2, time=1}"): "version 2 cannot be made from version 3",
		steps("{from=1, to=3, time=1}"):                         "no steps lead from the source to version 2",
		steps("{from=1, to=2, time=1}, {from=1, to=2, time=2}"): "given twice",
		steps("{from=1, to=2}"):                                 "needs from, to and time",
	} {
		if _, err := proxy.Read("x.toml", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestPresetsArePrintedWhole(t *testing.T) {
	for _, name := range proxy.BuiltIn() {
		s, err := proxy.ReadBuiltIn(name)
		if err != nil {
			t.Fatal(err)
		}
		if isPreset := name != s.Family(); read(t, s.String()).String() != s.String() || isPreset != (len(s.Metrics()) > 0) {
			t.Errorf("%s has the metrics %q, and is printed as:\n%s", name, s.Metrics(), s)
		}
	}
}
