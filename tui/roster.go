package tui

import (
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
)

// palette puts last the colours that some themes make hard to read.
var palette = []canvas.Style{canvas.Cyan, canvas.Magenta, canvas.Green, canvas.Yellow, canvas.Red, canvas.Blue, canvas.Plain}

// A roster is named series that can be switched on and off, one of them chosen.
type roster struct {
	names  []string
	pens   []plot.Pen
	on     []bool
	chosen int
}

// add gives the series a colour, and the first letter of its name that is free.
func (r *roster) add(name string, on bool) {
	const spare = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	pen := plot.Pen{Colour: palette[len(r.names)%len(palette)], Letter: '#'}
	for _, letter := range strings.ToLower(name) + spare {
		if strings.ContainsRune(spare, letter) && !slices.ContainsFunc(r.pens, func(p plot.Pen) bool { return p.Letter == letter }) {
			pen.Letter = letter
			break
		}
	}
	r.names, r.pens, r.on = append(r.names, name), append(r.pens, pen), append(r.on, on)
}

func (r *roster) remove(i int) {
	r.names, r.pens, r.on = slices.Delete(r.names, i, i+1), slices.Delete(r.pens, i, i+1), slices.Delete(r.on, i, i+1)
	if r.chosen > i {
		r.chosen--
	}
	r.chosen = clamp(r.chosen, len(r.names))
}

// shown returns the series that are on, and the chosen one even if it is off.
func (r *roster) shown() []int {
	var shown []int
	for i, on := range r.on {
		if on || i == r.chosen {
			shown = append(shown, i)
		}
	}
	return shown
}

// chosenLast is shown in the order of drawing, which puts the chosen series on top.
func (r *roster) chosenLast() []int {
	return append(slices.DeleteFunc(r.shown(), func(i int) bool { return i == r.chosen }), r.chosen)
}

// plot returns a plot of those of c's series that are shown.
func (r *roster) plot(c figure.Chart) plot.Plot {
	p := plot.Plot{X: c.X, Y: c.Y, NoLegend: true}
	for _, i := range r.chosenLast() {
		if j := slices.IndexFunc(c.Series, func(s figure.Series) bool { return s.Name == r.names[i] }); j >= 0 {
			p.Layers = append(p.Layers, plot.Layer{Curve: plot.NewCurve(c.Series[j]), Pen: r.pens[i]})
		}
	}
	return p
}

// badgeWidth is the room that drawBadge needs.
const badgeWidth = 8

// drawBadge draws a switch and the series' pen, which makes a table the legend.
func (r *roster) drawBadge(i int, area canvas.Area) {
	box := "[ ] "
	if r.on[i] {
		box = "[x] "
	}
	area.Text(area.Text(0, 0, box, canvas.Plain), 0, r.pens[i].Sample(), r.pens[i].Colour)
}

// all returns every series, in the order in which they were added.
func (r *roster) all() []int {
	all := make([]int, len(r.names))
	for i := range all {
		all[i] = i
	}
	return all
}

// neighbour returns the series that is so many rows from the chosen one in an order.
func (r *roster) neighbour(order []int, by int) int {
	return order[clamp(slices.Index(order, r.chosen)+by, len(order))]
}

// grid makes a legend of a table that has a row for each series, and lists them in an order.
func (r *roster) grid(t figure.Table, order []int, choose func(i int)) grid {
	row := t.Row
	t.Row = func(n int) []figure.Cell { return row(order[n]) }
	return grid{
		Table: t, selected: slices.Index(order, r.chosen), choose: func(n int) { choose(order[n]) },
		leadWidth: badgeWidth, lead: func(n int, area canvas.Area) { r.drawBadge(order[n], area) },
	}
}

func (r *roster) switches() []binding {
	return []binding{
		press("space", "Space", "switch the chosen curve on or off; while chosen it always shows", func() {
			r.on[r.chosen] = !r.on[r.chosen]
		}).hinted("on/off"),
		press("*", "*", "switch all the curves on, or all off", func() {
			all := slices.Contains(r.on, false)
			for i := range r.on {
				r.on[i] = all
			}
		}),
	}
}
