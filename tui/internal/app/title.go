package app

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/tui/internal/screen"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// drawTitle names the file and then says, for as long as there is room, what
// bears on its figures. The trace may be nil.
func (v *Viewer) drawTitle(line canvas.Area, f *state.File, t *state.Trace) {
	type fact struct {
		text  string
		style canvas.Style
	}
	var facts []fact
	add := func(applies bool, text string, style canvas.Style) {
		if applies {
			facts = append(facts, fact{text, style})
		}
	}
	add(f.Loaded != nil && f.Loaded.Synthetic, "synthetic", canvas.Plain)
	add(v.State.Following && f.CanFollow(), "following", canvas.Green|canvas.Bold)
	add(v.State.Following && !f.CanFollow(), "cannot be followed", canvas.Yellow)
	if t != nil {
		add(t.IsPart(), "range "+screen.Between(t, 0, t.Len()), screen.RangeColour|canvas.Bold)
		add(v.State.Model.Prefix > 0, fmt.Sprint("prefix ", v.State.Model.Prefix), canvas.Plain)
		add(t.Sound, "with sound", canvas.Plain)
		add(f.Amendment.Unit != "", "sizes in "+string(t.Unit), canvas.Plain)
	}
	vital := 0
	for _, fact := range facts {
		vital += line.Width(" · " + fact.text)
	}
	if t != nil {
		add(slices.ContainsFunc(t.Notes, func(n trace.Note) bool { return n.Topic == trace.GuessedTypes }), "types assumed", canvas.Faint)
		add(true, screen.Clock(t, t.Duration()), canvas.Faint)
		add(true, notation.Number(math.Round(100*t.FrameRate.PerSecond())/100)+" fps", canvas.Faint)
		add(t.Title != "", strings.TrimSuffix(t.Title, " (synthetic)"), canvas.Faint)
		add(true, t.Format, canvas.Faint)
	}

	x := 0
	if n := len(v.State.Files); n > 1 {
		x = line.Text(x, 0, fmt.Sprintf("%d/%d ", v.State.Legend.Chosen+1, n), canvas.Plain)
	}
	x = line.Text(x, 0, line.Tail(f.Base(), max(line.W-x-vital, 8)), canvas.Bold)
	for _, fact := range facts {
		if x+line.Width(" · "+fact.text) <= line.W {
			x = line.Text(line.Text(x, 0, " · ", canvas.Faint), 0, fact.text, fact.style)
		}
	}
}

func (v *Viewer) drawTabs(line canvas.Area) {
	const roomy = 76
	for i, s := range v.tabs {
		text, style := fmt.Sprintf(" %d %s ", i+1, s.Name), canvas.Faint
		switch {
		case i == v.active:
			style = canvas.Reverse | canvas.Bold
		case v.width < roomy:
			text = fmt.Sprintf(" %d %.3s", i+1, s.Name)
		}
		tab := line.Left(len(text))
		tab.Text(0, 0, text, style)
		v.Listen(widget.Button(tab, func() { v.show(i) }))
	}
}

func drawLoading(page canvas.Area, f *state.File) {
	if f.Trouble != nil {
		page.Centre("Waiting for more to be written. So far: "+f.Trouble.Error(), canvas.Plain)
		return
	}
	middle := page.Sub(0, page.H/2-2, page.W, 3)
	text := "Reading " + page.Tail(f.Base(), page.W/2)
	if f.BytesRead > 0 {
		text += ": " + notation.Size(f.BytesRead)
	}
	middle.Top(2).Centre(text, canvas.Plain)
	if f.Fraction > 0 {
		middle.Sub(page.W/4, 0, page.W/2, 1).Gauge(f.Fraction, canvas.Cyan)
	}
}
