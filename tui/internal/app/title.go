package app

import (
	"fmt"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/screen"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

func (v *Viewer) drawTitle(line canvas.Area, f *state.File) {
	x := 0
	if len(v.State.Files) > 1 {
		x = line.Text(x, 0, fmt.Sprintf("%d/%d ", v.State.Legend.Chosen+1, len(v.State.Files)), canvas.Plain)
	}
	x = line.Text(x, 0, line.Tail(f.Name(), max(line.W-x-len(" (synthetic)"), 8)), canvas.Bold)
	if t := f.Loaded; t != nil {
		title := t.Title
		if t.Synthetic {
			// It comes first, where no long title can push it off the line.
			x, title = line.Text(x, 0, " (synthetic)", canvas.Bold), strings.TrimSuffix(title, " (synthetic)")
		}
		if title != "" {
			x = line.Text(x+2, 0, title, canvas.Plain)
		}
		if x+2+line.Width(t.Format) <= line.W || t.Title == "" {
			line.Text(x+2, 0, t.Format, canvas.Faint)
		}
	}
}

func (v *Viewer) drawTabs(line canvas.Area) {
	const roomy = 76
	for i, s := range v.tabs {
		text, style := fmt.Sprintf(" %d %s ", i+1, s.Name), canvas.Plain
		switch {
		case i == v.active:
			text, style = fmt.Sprintf("[%d %s]", i+1, s.Name), canvas.Cyan|canvas.Bold
		case v.width < roomy:
			text = fmt.Sprintf(" %d %.3s", i+1, s.Name)
		}
		tab := line.Left(len(text))
		tab.Text(0, 0, text, style)
		v.Listen(widget.Button(tab, func() { v.show(i) }))
	}
}

func (v *Viewer) drawLoading(page canvas.Area, f *state.File) {
	r := v.State.Loading(f)
	middle := page.Sub(0, page.H/2-2, page.W, 3)
	text := "Reading " + page.Tail(f.Name(), page.W/2)
	if r.Value.Read > 0 {
		text += ": " + notation.Size(r.Value.Read)
	}
	middle.Top(2).Centre(text, canvas.Plain)
	if r.Fraction >= 0 {
		middle.Sub(page.W/4, 0, page.W/2, 1).Gauge(r.Fraction, canvas.Cyan)
	}
}

func (v *Viewer) drawSettings(c screen.Context, line canvas.Area) {
	for _, d := range append(v.tabs[v.active].Settings(c), setting.OfFile(v.State)...) {
		if width := widget.KeyWidth(line, d.Key, d.Name+" "+d.Value()); width <= line.W {
			at := line.Left(width + 2)
			widget.DrawKey(at, d.Key, d.Name)
			at.Text(widget.KeyWidth(at, d.Key, d.Name)+1, 0, d.Value(), canvas.Bold)
			v.Listen(widget.Button(at, func() { d.Change(v.State, v) }))
		}
	}
}
