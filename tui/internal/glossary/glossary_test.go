package glossary

import (
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

func TestTheTermsOnScreenComeFirst(t *testing.T) {
	for screen, want := range map[string][]string{
		"1 Trace  2 Slope  3 Buffer\n3 stalls, in a catalogue": {"stall"},
		"Needs a constant 2 Mbit/s. scq  buffer (MB, log)":     {"CBR rate", "buffer", "log", "scq"},
		"█ I frames  █ B frames  i why  5 kB  P prefix 0":      {"I frame", "B frame", "P prefix", "prefix"},
	} {
		entries := Terms(screen)
		var got []string
		for _, e := range entries[1:slices.Index(entries, widget.Entry{})] {
			got = append(got, e.Term)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", screen, got, want)
		}
		if headings := 3; len(entries) != len(terms)+len(algorithms())+headings {
			t.Errorf("%q: %d entries, so some term is missing or repeated", screen, len(entries))
		}
	}
}
