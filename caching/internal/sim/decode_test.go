package sim

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/vbrtui/vbrtui/trace/unit"
)

type link struct {
	From int          `toml:"from" min:"1"`
	Cost unit.Seconds `toml:"cost"`
}

type sample struct {
	Length time.Duration `toml:"length" max:"1h"`
	Order  string        `toml:"order" oneof:"first last"`
	Server struct {
		Storage unit.Bits   `toml:"storage"`
		Rates   []unit.Rate `toml:"rates" above:"0"`
		Share   float64     `toml:"share" max:"100%"`
		Disks   int8        `toml:"disks"`
		Spare   *bool       `toml:"spare"`
	} `toml:"server"`
	Links   []link             `toml:"links"`
	Weights map[string]float64 `toml:"weights"`
}

func defaults() sample {
	s := sample{Length: time.Minute, Order: "first", Links: []link{{7, 7}, {8, 8}, {9, 9}}}
	s.Server.Storage, s.Server.Rates = 8, []unit.Rate{1, 2, 3}
	return s
}

const document = `length = "2min"
weights = {a = 1, b = 0.5}

[server]
rates = ["1.5 Mbit/s", 2400]
share = "2.5%"
spare = true

[[links]]
from = 1
cost = "500ms"
[[links]]
from = 2
`

func decoded() sample {
	want := defaults()
	want.Length, want.Weights = 2*time.Minute, map[string]float64{"a": 1, "b": 0.5}
	want.Server.Rates, want.Server.Share, want.Server.Spare = []unit.Rate{1.5e6, 2400}, 0.025, new(true)
	want.Links = []link{{1, 0.5}, {2, 0}}
	return want
}

func TestDecodeKeepsDefaultsAndReplacesLists(t *testing.T) {
	got := defaults()
	source, err := Decode("s.toml", strings.NewReader(document), &got)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(decoded(), got); diff != "" {
		t.Error(diff)
	}
	for key, want := range map[string]string{
		"links[2].from":  "s.toml:13: links[2].from: no",
		"weights.b":      "s.toml:2: weights.b: no",
		"server.storage": "s.toml: server.storage: no",
	} {
		if got := source.Locate(Refuse(key, "no")).Error(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestDecodeRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"\nlengths = 1":                          "s:2: lengths: unknown key: did you mean length?",
		"[server]\ncolour = 1":                   "s:2: server.colour: unknown key: use one of storage, rates, share, disks, spare",
		"disks = 1":                              "s:1: disks: unknown key: did you mean server.disks?",
		"[sever]\n":                              "s:1: sever: unknown key: did you mean server?",
		"server.storage = '4M'":                  `s:1: server.storage: "4M" could be bytes or bits: write 4MB or 4Mbit`,
		"[server]\nstorage = 8.5MB # each":       `s:2: storage: put the value in quotes: "8.5MB"`,
		"[server]\nrates = [\n'1M',\n0,\n]":      "s:4: server.rates[2]: must be above 0, not 0",
		"[server]\nrates = -1":                   `s:2: server.rates: "-1" is negative`,
		"[server]\nshare = nan":                  "s:2: server.share: must be a finite number",
		"[server]\nshare = 2.5":                  "s:2: server.share: must be at most 100%, not 2.5",
		"[server]\ndisks = 300":                  `s:2: server.disks: "300" is too large`,
		"[server]\nspare = 1":                    `s:2: server.spare: "1" is not true or false`,
		"length = '5f'":                          `s:1: length: "5f" counts frames: write a time, such as 30s or 2min`,
		"length = [1]":                           "s:1: length: must be a number or a text in quotes, not a list",
		"server = 1":                             "s:1: server: must be a table, as in [server], not a single value",
		"order = 'frist'":                        `s:1: order: unknown value "frist" (did you mean first?): use one of first, last`,
		"[[links]]\nfrom=1\n[[links]]\nfrom=0":   "s:4: links[2].from: must be at least 1, not 0",
		"links = [\n{from = 1},\n{form = 1},\n]": "s:3: links[2].form: unknown key: did you mean from?",
		"zebra = 1\napple = 1":                   "s:1: zebra: unknown key",
		"length = 1\nlength = 2":                 "s:2: not TOML: ",
		"[server":                                "s:1: not TOML: ",
	} {
		s := defaults()
		if _, err := Decode("s", strings.NewReader(text), &s); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(document)
	f.Fuzz(func(t *testing.T, text string) {
		s := defaults()
		if _, err := Decode("s", strings.NewReader(text), &s); err != nil && !strings.HasPrefix(err.Error(), "s:") {
			t.Errorf("%q does not name the file", err)
		}
	})
}

func TestDecodeReadsWhatWindowsSaves(t *testing.T) {
	crlf := strings.ReplaceAll(document, "\n", "\r\n")
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{"mark": "\ufeff" + crlf, "UTF-16": utf16, "pasted": strings.Replace(document, ` "2min"`, "\u00a0“2min”", 1), "code page": "# caf\xe9\r\n" + crlf} {
		got := defaults()
		if _, err := Decode(name, strings.NewReader(text), &got); err != nil || !cmp.Equal(got, decoded()) {
			t.Errorf("%s: %v\n%s", name, err, cmp.Diff(decoded(), got))
		}
	}
}

func TestOverrides(t *testing.T) {
	got, want := defaults(), decoded()
	want.Server.Rates, want.Links[0].Cost, want.Links[1].Cost = []unit.Rate{1e6, 2e6}, 3, 4
	_, err := Decode("s", strings.NewReader(document), &got, Override{"--rate", "server.rates", "1M, 2M"}, Override{"--cost", "links.cost", `"3s"`}, Override{"--set", "links[2].cost", "4"})
	if err != nil || !cmp.Equal(got, want) {
		t.Errorf("%v\n%s", err, cmp.Diff(want, got))
	}
	for o, want := range map[Override]string{
		{"--rate", "server.rates", "1M,0"}: "--rate: must be above 0, not 0",
		{"--set", "sever.rates", "1M"}:     "--set: unknown key: did you mean server?",
		{"--set", "links[3].from", "1"}:    "--set: the scenario has no table links[3]",
		{"--set", "links[2].from", "0"}:    "--set: must be at least 1, not 0",
		{"--from", "links.from", "0"}:      "--from: must be at least 1, not 0",
	} {
		if _, err := Decode("s", strings.NewReader(document), &got, o); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
