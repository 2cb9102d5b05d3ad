package app

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// drawNotes takes a line of the page each for what was chosen, what was guessed, and warnings.
func drawNotes(page *canvas.Area, f *state.File, t *state.Trace) {
	var choices, guesses, warnings []string
	if f.Trouble != nil {
		warnings = []string{"showing what was last read: " + f.Trouble.Error()}
	}
	for _, n := range t.Notes {
		switch n.Topic {
		case trace.GuessedFrameRate:
			guesses = append(guesses, notation.Number(t.FrameRate.PerSecond())+" fps (--fps)")
		case trace.GuessedUnit:
			guesses = append(guesses, fmt.Sprintf("%s (--unit %s)", t.Unit, state.OtherUnit(t.Unit)))
		case trace.GuessedTypes:
			// No figure rests on them, and most videos have this note, so the title has it.
		case trace.Chosen:
			choices = append(choices, n.Text)
		default:
			warnings = append(warnings, n.Text)
		}
	}
	note := func(label, text string, colour canvas.Style) {
		line := page.Bottom(1)
		if x := line.Width(label + text); x+widget.KeyWidth(line, "i", "why")+2 <= line.W {
			widget.DrawKey(line.Sub(x+2, 0, line.W, 1), "i", "why")
		} else {
			widget.DrawKey(line.Right(2), " i", "")
		}
		line.Text(line.Text(0, 0, label, colour), 0, text, canvas.Faint)
	}
	if len(choices) > 0 {
		note("note: ", strings.Join(choices, "; "), canvas.Faint)
	}
	if len(guesses) > 0 {
		note("assumed: ", strings.Join(guesses, ", "), canvas.Magenta)
	}
	if len(warnings) > 0 {
		note("warning: ", strings.Join(warnings, "; "), canvas.Red)
	}
}

func (v *Viewer) openNotes() {
	entries := []widget.Entry{{Term: "file", Text: v.State.File().Label()}}
	if c, ready := v.context(); ready {
		t := c.Trace
		if t.Title != "" {
			entries = append(entries, widget.Entry{Term: "title", Text: t.Title})
		}
		entries = append(entries, widget.Entry{Term: "read as", Text: fmt.Sprintf("%s; %s at %s fps", t.Format, notation.Plural(t.Len(), "frame"), notation.Number(t.FrameRate.PerSecond()))})
		if t.Synthetic {
			entries = append(entries, widget.Entry{Term: "synthetic", Text: "this trace was generated, not measured from a video"})
		}
		for _, n := range t.Notes {
			term := map[trace.Topic]string{trace.Warning: "warning", trace.Chosen: "note"}[n.Topic]
			entries = append(entries, widget.Entry{Term: cmp.Or(term, "assumed"), Text: n.Text})
		}
		entries = append(entries, widget.Entry{}, widget.Entry{Text: "On any screen, f sets the frame rate and u switches a text trace between bits and bytes."})
	}
	if err := v.State.File().Trouble; err != nil {
		entries = append(entries, widget.Entry{Term: "warning", Text: err.Error()})
	}
	for _, err := range v.State.Faults {
		entries = append(entries, widget.Entry{Term: "not read", Text: err.Error()})
	}
	v.Explain("About this file", entries)
}
