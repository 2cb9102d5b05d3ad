package tui

import (
	"errors"
	"fmt"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// drawNotes takes a line of the page for what was guessed, and one for warnings.
func drawNotes(page *canvas.Area, f *film) {
	var guesses, warnings []string
	for _, n := range f.Notes {
		switch n.Topic {
		case trace.GuessedFrameRate:
			guesses = append(guesses, notation.Number(f.FrameRate.PerSecond())+" fps (--fps)")
		case trace.GuessedUnit:
			guesses = append(guesses, fmt.Sprintf("%s (--unit %s)", f.Unit, otherUnit(f.Unit)))
		case trace.GuessedTypes:
			guesses = append(guesses, "frame types")
		default:
			warnings = append(warnings, n.Text)
		}
	}
	note := func(label, text string, colour canvas.Style) {
		line := page.Bottom(1)
		if x := line.Width(label + text); x+keyWidth(line, "i", "why")+2 <= line.W {
			drawKey(line.Sub(x+2, 0, line.W, 1), "i", "why")
		} else {
			drawKey(line.Right(2), " i", "")
		}
		line.Text(line.Text(0, 0, label, colour|canvas.Bold), 0, text, canvas.Plain)
	}
	if len(guesses) > 0 {
		note("assumed: ", strings.Join(guesses, ", "), canvas.Magenta)
	}
	if len(warnings) > 0 {
		note("warning: ", strings.Join(warnings, "; "), canvas.Red)
	}
}

func otherUnit(u trace.SizeUnit) trace.SizeUnit {
	if u == trace.InBits {
		return trace.InBytes
	}
	return trace.InBits
}

func (v *viewer) openNotes() {
	entries := []entry{{"file", v.document().label()}}
	if f := v.film(); f != nil {
		if f.Title != "" {
			entries = append(entries, entry{"title", f.Title})
		}
		entries = append(entries, entry{"read as", fmt.Sprintf("%s; %s at %s fps", f.Format, notation.Plural(f.Len(), "frame"), notation.Number(f.FrameRate.PerSecond()))})
		if f.Synthetic {
			entries = append(entries, entry{"synthetic", "this trace was generated, not measured from a video"})
		}
		for _, n := range f.Notes {
			if n.Topic == trace.Warning {
				entries = append(entries, entry{"warning", n.Text})
			} else {
				entries = append(entries, entry{"assumed", n.Text})
			}
		}
		entries = append(entries, entry{}, entry{text: "On any screen, f sets the frame rate and u switches a text trace between bits and bytes."})
	}
	for _, err := range v.faults {
		entries = append(entries, entry{"not read", err.Error()})
	}
	v.dialog = &dialog{title: "About this file", entries: entries}
}

func (v *viewer) drawLoading(page canvas.Area, d *document) {
	r := v.loading(d)
	middle := page.Sub(0, page.H/2-2, page.W, 3)
	text := "Reading " + page.Tail(d.name(), page.W/2)
	if r.Value.read > 0 {
		text += ": " + notation.Size(r.Value.read)
	}
	middle.Top(2).Centre(text, canvas.Plain)
	if r.Fraction >= 0 {
		middle.Sub(page.W/4, 0, page.W/2, 1).Gauge(r.Fraction, canvas.Cyan)
	}
}

// drawTrouble stands in for a result that is not there: it failed, or if err
// is nil, it is on its way.
func drawTrouble(area canvas.Area, err error) {
	if err == nil {
		area.Centre("working…", canvas.Faint)
		return
	}
	area.Centre(explain(err), canvas.Red)
}

// explain words an error as a sentence, with the keys that mend it.
func explain(err error) string {
	// Plan meets no solution only with an unlimited buffer, where the cause is the same.
	if errors.Is(err, smoothing.ErrNoFiniteRate) || isHopeless(err) {
		return "With no delay, no rate gets the first frame there in time: press d or P."
	}
	text := err.Error()
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

// headline takes the line on which a screen says what it shows.
func headline(area *canvas.Area, text string) {
	sentence(area, text, canvas.Bold)
	if area.H >= roomyHeight {
		area.Top(1)
	}
}

// sentence takes a line for text, or two where the window is narrow.
func sentence(area *canvas.Area, text string, style canvas.Style) {
	lines := area.Wrap(text)
	area.Top(1).Text(0, 0, lines[0], style)
	if len(lines) > 1 {
		area.Top(1).Text(0, 0, strings.Join(lines[1:], " "), style)
	}
}

// roomyHeight is the height of a screen that can afford blank lines and more charts.
const roomyHeight = 30

func (v *viewer) terms() []entry {
	terms := []entry{
		{"delay", "how long before playback the server starts to send"},
		{"slope", "all the data up to a frame, over the time there is to send it"},
		{"CBR rate", "the slowest steady link that keeps up: the greatest slope"},
		{"t_peak", "where the slope is greatest: the end of the passage to blame"},
		{"buffer", "the most that the client holds when sent the CBR rate without a pause"},
		{"t_max", "when the client holds that much"},
		{"paced", "the buffer that is enough if the sender may pause"},
		{"cache", "what a proxy near the client holds, and the link need not carry"},
		{"stall", "a frame that is not all there when it is due"},
		{"margin", "the least video that the client ever has in hand on the paced link"},
		{"GOP", "an I frame and the frames up to the next"},
		{},
		{term: "Algorithms, by what they cache"},
	}
	for i := range v.algorithms.names {
		terms = append(terms, entry{v.algorithms.names[i], v.algorithmAt(i).Summary()})
	}
	return terms
}
