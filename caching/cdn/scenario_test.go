package cdn

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestDefaultIsThePapersTable(t *testing.T) {
	s := read(t, "")
	v := s.catalogue.videos[0]
	if len(v.pieces) != 30 || v.layers[1].rate != 523_200 || v.layers[6].rate != 3_626_000 || !slices.Equal(s.Notes, []string{"s.toml sets no keys, so the defaults apply"}) {
		t.Errorf("layers %v, notes %q", v.layers, s.Notes)
	}
	n := newNetwork(&s.settings, &s.catalogue, 0, 0)
	for _, p := range v.pieces {
		if want := map[bool]int{true: 15, false: 1}[p.layer == 0]; len(n.holders[p.id]) != want {
			t.Errorf("piece %d starts on %d edges, want %d", p.id, len(n.holders[p.id]), want)
		}
	}
	for i, psnr := range placeholderPSNR {
		if rule := 30 + 3*math.Log2(float64(v.layers[i+1].rate)/523_200); math.Abs(psnr-rule) > 0.05 {
			t.Errorf("placeholder %v is not the %v that the docs promise", psnr, rule)
		}
	}
}

func TestPrintedScenarioReadsBack(t *testing.T) {
	s := read(t, "")
	again := read(t, s.String())
	if diff := cmp.Diff(s.settings, again.settings, cmpopts.EquateEmpty()); diff != "" || !again.PlaceholderPSNR() {
		t.Errorf("placeholder: %v\n%s", again.PlaceholderPSNR(), diff)
	}
}

func TestStoredScenarioOpens(t *testing.T) {
	const path = "testdata/every-key.toml"
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	s, err := Read(t.Context(), path, strings.NewReader(string(text)))
	if err != nil {
		t.Fatal(err)
	}
	if ours := s.Assumptions(); len(ours) > 0 || s.PlaceholderPSNR() {
		t.Errorf("it sets every key, but is said to rest on %q", ours)
	}
	r := simulateFirst(t, s, 1)
	if r.Copies == 0 || r.Deletions == 0 || r.Downgrades == 0 || r.Failovers == 0 || r == simulateFirst(t, s, 2) {
		t.Errorf("something had no effect: %+v", r)
	}
	if again := simulateFirst(t, read(t, s.String()), 1); again != r {
		t.Errorf("once printed it gives\n%+v, not\n%+v", again, r)
	}
}

func TestOtherRatesGetNoPlaceholders(t *testing.T) {
	s := read(t, "duration = 300\nvideos = [{}, {rates = ['100k', '200k']}]")
	if r := simulateFirst(t, s, 1); !math.IsNaN(r.PSNR) || s.PlaceholderPSNR() || !strings.Contains(s.Notes[0], "psnr_db") {
		t.Errorf("PSNR %v, notes %q", r.PSNR, s.Notes)
	}
}

func TestHopelessScenariosEnd(t *testing.T) {
	for text, note := range map[string]string{
		"edges.rate = '100k'":                       "cannot send a base layer",
		"edges.count = 1\nfailures = {edge=1,at=0}": "no room for about",
	} {
		s := read(t, "users.count = 7\nmechanisms = 'all'\n"+text)
		r := simulateFirst(t, s, 1)
		if r.Waiting != 7 || r.MeanWait < 7000 || !math.IsNaN(r.Satisfaction) {
			t.Errorf("%s: %+v", text, r)
		}
		if !slices.ContainsFunc(s.Notes, func(n string) bool { return strings.Contains(n, note) }) {
			t.Errorf("%s: notes %q", text, s.Notes)
		}
	}
	// Copies that outlast the run, and the clock's range too.
	s := read(t, "users.count = 300\nmechanisms = 'place'\nadding.copy_rate = 1\nedges = {storage = '1PB', rate = '30G'}\nvideos = {length = '24h', rates = [1, '10G']}")
	if r := simulateFirst(t, s, 1); r.Copies == 0 || r.Waiting < r.Copies {
		t.Errorf("endless copies: %+v", r)
	}
}

func TestBadScenariosAreRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		"[edges]\nstorage = '3MB'":                     "s:2: edges.storage: 3 MB cannot hold the base layer (3.924 MB), as every edge must",
		"videos.count = 3":                             "s: edges.storage: 8.5 MB cannot hold the base layers of all videos (11.77 MB)",
		"edges.rate = [1000, 0]":                       "s:1: edges.rate[2]: must be at least 1, not 0",
		"edges.rate = ['10M', '10000k']":               "s:1: edges.rate: values 1 and 2 are the same",
		"adding.copy_rate = 0":                         "s:1: adding.copy_rate: must be at least 1",
		"[[videos]]\nrates = [[1, 0]]":                 "s:2: videos[1].rates[1][2]: must be at least 1",
		"[[videos]]\nrates = [[1], []]":                "s:2: videos[1].rates: needs at least one layer, and a rate in each",
		"[videos]\npsnr_db = [30]":                     "s:2: videos[1].psnr_db: has 1 value for 6 layers",
		"videos = []":                                  "s:1: videos: needs at least one video",
		"videos.fps = 25":                              "s:1: videos[1].fps: applies only to a JSVM trace",
		"videos = {rates = 1, jsvm = 'x'}":             "s:1: videos[1].jsvm: this video has rates already",
		"videos.jsvm = 'absent.txt'":                   "s:1: videos[1].jsvm: absent.txt: ",
		"users.rerty = 1":                              "s:1: users.rerty: unknown key: did you mean retry?",
		"users.retry = 0":                              "s:1: users.retry: must be at least 10ms",
		"users.count = []":                             "s:1: users.count: needs at least one value",
		"users.layer_shares = [0, 0]":                  "s:1: users.layer_shares: needs a share above zero",
		"users.layer_shares = [1,1,1,1,1,1,1]":         "s:1: users.layer_shares: has 7 values",
		"mechanisms = ['plaice']":                      `s:1: mechanisms[1]: unknown value "plaice" (did you mean place?)`,
		"warm_up = '2h'":                               "s:1: warm_up: leaves nothing",
		"[[failures]]\nedge = 1":                       "s:1: failures[1]: needs an edge and a time",
		"[[failures]]\nedge = 16\nat = 1":              "s:2: failures[1].edge: there is no edge 16",
		"[[failures]]\nedge = 1\nat = '3h'":            "s:3: failures[1].at: must be before the end",
		"[[failures]]\nedge = 1\nat = 5\nuntil = 5":    "s:4: failures[1].until: must be after",
		"users.count = 1000000":                        "s:1: users.count: must be at most 166,666",
		"edges.count = 100000":                         "s:1: edges.count: must be at most 66,666",
		"videos.count = 100000":                        "s:1: videos: have 3,000,000 pieces",
		"duration = '365d'\nusers.retry = '10ms'":      "s:2: users.retry: the sweep could take hours",
		"users.pause = 0\nvideos.length = '1ms'":       "s: duration: the sweep could take hours",
		"edges.count = 9000\ndeleting.interval = 0.01": "s:2: deleting.interval: the sweep could take hours",
	} {
		if _, err := Read(t.Context(), "s", strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}
