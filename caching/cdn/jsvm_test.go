package cdn

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// The synthetic trace has four frames. Its upper spatial layer has twice the
// frame rate, so two frames are in that layer alone.
func TestJSVMLayers(t *testing.T) {
	data, err := os.ReadFile("testdata/synthetic-jsvm.txt")
	if err != nil {
		t.Fatal(err)
	}
	var commas []string
	for line := range strings.Lines(string(data)) {
		commas = append(commas, strings.Join(strings.Fields(line), ","))
	}
	// At half a frame a second the four last 8 s, and bytes are bits a second.
	want := [][]unit.Rate{{120 + 14 + 9 + 900, 9 + 300}, {1200, 400}, {2000, 700, 250 + 150}}
	for name, text := range map[string]string{
		"as written":         string(data),
		"from a spreadsheet": "\ufeffMy clip\r\n\r\n" + strings.Join(commas, "\r\n"),
		"from a web page":    strings.ReplaceAll(string(data), "  ", "\u00a0 "),
		"joined to itself":   string(data) + string(data),
	} {
		stream, err := readJSVM(t.Context(), strings.NewReader(text))
		if err != nil {
			t.Fatal(name, err)
		}
		got, notes, err := stream.rates(unit.FrameRate{Num: 1, Den: 2}, 0)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Error(name, err, diff)
		}
		if !strings.Contains(notes[0], "7 pieces in 3 layers") || !strings.Contains(notes[0], "2 spatial layers") {
			t.Errorf("%s: notes %q", name, notes)
		}
	}
}

func TestJSVMRefusals(t *testing.T) {
	const heading = "Start-Pos. Length LId TId QId Packet-Type\n"
	for text, want := range map[string]string{
		"100\n200\n":                           "not a JSVM packet trace",
		heading + "0x0 14 0 0 0 ParameterSet":  "has no SliceData rows",
		heading + "0x0 99 0 0":                 "2: has 4 columns where a packet needs 6",
		heading + "0x0 -99 0 0 0 SliceData":    `2: Length is "-99"`,
		heading + "\n0x0 99 0 0 16 SliceData ": `3: QId is "16", not a whole number from 0 to 15`,
	} {
		if _, err := readJSVM(t.Context(), strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestRealJSVMTrace(t *testing.T) {
	s := read(t, "videos.rates = 1\nvideos.psnr_db = 30", Override{"--jsvm", "videos.jsvm", testenv.RealTrace(t, "svc-jsvm/CREW40trace.txt")})
	notes := strings.Join(s.Notes, "\n")
	for _, want := range []string{"20 pieces in 4 layers", "guessed 30 frames a second", "counted 240 frames", "PSNR is left empty"} {
		if !strings.Contains(notes, want) {
			t.Errorf("no %q in\n%s", want, notes)
		}
	}
	// The clip lasts 8 s, so the rates add up to its size in bytes: the last
	// packet's position plus its length.
	var total unit.Rate
	for _, rate := range slices.Concat(s.settings.Videos[0].Rates...) {
		total += rate
	}
	if total != 0xb05f47+15299 {
		t.Errorf("the rates add up to %v", total)
	}
}

func FuzzJSVM(f *testing.F) {
	f.Add("Length LId TId QId Packet-Type\n== ==\n9 0 0 0 SliceData\n99 0 0 0 SliceData\n50 1 2 3 SliceData\n")
	f.Fuzz(func(t *testing.T, text string) {
		stream, err := readJSVM(t.Context(), strings.NewReader(text))
		if err != nil {
			return
		}
		if rates, _, err := stream.rates(unit.FrameRate{}, 0); err == nil && slices.ContainsFunc(slices.Concat(rates...), func(r unit.Rate) bool { return r < 1 }) {
			t.Errorf("rates %v", rates)
		}
	})
}
