package tui

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/trace/synth"
	"github.com/vbrtui/vbrtui/tui/internal/app"
	"github.com/vbrtui/vbrtui/tui/internal/screen"
)

// repainted returns what bubbletea sends to get from one frame to the next:
// each changed line whole, and a little to move the cursor and erase.
func repainted(before, after string) int {
	const perFrame, perChangedLine = 12, 5
	old, sent := strings.Split(before, "\n"), perFrame
	for i, line := range strings.Split(after, "\n") {
		if sent++; line != old[i] {
			sent += len(line) + perChangedLine
		}
	}
	return sent
}

func TestACursorKeyCostsUnder2KB(t *testing.T) {
	d := openSamples(t, unicodeColour)
	for _, screen := range []string{"1", "2", "3", "4", "5", "6", "8"} {
		d.press("1 g " + screen)
		keys, most := 80, 0
		if screen == "4" {
			d.press("g")
			keys = 20 // to the end of the axis, past which it grows
		}
		for range keys {
			before := d.View()
			most = max(most, repainted(before, d.press("l").View()))
		}
		if t.Logf("screen %s: at most %d bytes", screen, most); most >= 2000 {
			t.Errorf("screen %s: a cursor key sent %d bytes", screen, most)
		}
	}
}

func TestARedrawCostsUnder6KB(t *testing.T) {
	d := openSamples(t, unicodeColour)
	for _, keys := range []string{"1", "v", "v", "v x +++", "+++", "0 2", "3", "4", "*", "5", "6", "r 2M enter b 1MB enter", "v", "7", "8", "v", "?"} {
		size := repainted(strings.Repeat("?\n", 24), d.press(keys).View())
		if t.Logf("after %q: %d bytes", keys, size); size >= 6000 {
			t.Errorf("after %q, a redraw is %d bytes", keys, size)
		}
	}
}

func TestOnlyTheScreenOnShowSelects(t *testing.T) {
	d := openSamples(t, unicodeColour)
	d.press("6 7 8 1").holding = true
	if d.press("4"); !strings.Contains(d.text(), "Choosing the frames") {
		t.Errorf("the comparison was made before it was asked for:\n%s", d.text())
	}
}

func TestIdleAsksForNothing(t *testing.T) {
	d := openSamples(t, unicodeColour)
	for range 8 {
		before := d.press("tab").View()
		if _, cmd := d.Update(app.Tick{}); cmd != nil || d.View() != before {
			t.Fatalf("with no work left, a tick led to another or changed the screen:\n%s", d.text())
		}
	}
}

// BenchmarkFrame times a cursor key, from the message to the finished frame, on
// a synthetic trace of a million frames with all background work done.
func BenchmarkFrame(b *testing.B) {
	d, _ := start(b, unicodeColour, Options{
		Paths: []string{"-"}, Stdin: millionFrames(b), Caching: oneSecond(),
		Algorithms: []caching.Algorithm{caching.Prefix, caching.SCQ, caching.Latest, caching.Staging, caching.Bound},
	})
	for _, size := range [][2]int{{80, 24}, {200, 60}} {
		for i, s := range screen.Tabs() {
			d.resize(size[0], size[1]).press(fmt.Sprint(i + 1))
			b.Run(fmt.Sprintf("%dx%d/%s", size[0], size[1], s.Name), func(b *testing.B) {
				for n := 0; b.Loop(); n++ {
					if work := d.Step(tea.KeyMsg{Type: []tea.KeyType{tea.KeyRight, tea.KeyLeft}[n%2]}); work != nil {
						b.Fatal("a cursor key started background work")
					}
				}
			})
		}
	}
}

// BenchmarkPlan times the Plan screen, from a change of delay until its curve and
// its playback are drawn, on a synthetic trace of a million frames.
func BenchmarkPlan(b *testing.B) {
	d, _ := start(b, unicodeColour, Options{Paths: []string{"-"}, Stdin: millionFrames(b), Caching: oneSecond()})
	d.resize(80, 24).press("6")
	for n := 0; b.Loop(); n++ {
		d.press([]string{"}", "{"}[n%2]).shows("Plays at").lacks("working")
	}
}

func millionFrames(b *testing.B) *bytes.Buffer {
	var text bytes.Buffer
	if _, err := synth.Write(b.Context(), &text, synth.Options{Like: "starwars", Frames: 1_000_000, Seed: 1}); err != nil {
		b.Fatal(err)
	}
	return &text
}
