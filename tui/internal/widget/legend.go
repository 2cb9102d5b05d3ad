package widget

import (
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
)

// Palette puts last the colours that some themes make hard to read.
var Palette = []canvas.Style{canvas.Cyan, canvas.Magenta, canvas.Green, canvas.Yellow, canvas.Red, canvas.Blue, canvas.Plain}

// A Legend is named series that can be switched on and off, one of them chosen.
type Legend struct {
	Names  []string
	Pens   []plot.Pen
	On     []bool
	Chosen int
}

// Add gives the series a colour, and the first letter of its name that is free.
func (l *Legend) Add(name string, on bool) {
	const spare = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	pen := plot.Pen{Colour: Palette[len(l.Names)%len(Palette)], Letter: '#'}
	for _, letter := range strings.ToLower(name) + spare {
		if strings.ContainsRune(spare, letter) && !slices.ContainsFunc(l.Pens, func(p plot.Pen) bool { return p.Letter == letter }) {
			pen.Letter = letter
			break
		}
	}
	l.Names, l.Pens, l.On = append(l.Names, name), append(l.Pens, pen), append(l.On, on)
}

// Remove drops a series, and keeps the choice on the same one if it can.
func (l *Legend) Remove(i int) {
	l.Names, l.Pens, l.On = slices.Delete(l.Names, i, i+1), slices.Delete(l.Pens, i, i+1), slices.Delete(l.On, i, i+1)
	if l.Chosen > i {
		l.Chosen--
	}
	l.Chosen = Clamp(l.Chosen, len(l.Names))
}

// Shown returns the series that are on, and the chosen one even if it is off.
func (l *Legend) Shown() []int {
	var shown []int
	for i, on := range l.On {
		if on || i == l.Chosen {
			shown = append(shown, i)
		}
	}
	return shown
}

// ChosenLast is shown in the order of drawing, which puts the chosen series on top.
func (l *Legend) ChosenLast() []int {
	return append(slices.DeleteFunc(l.Shown(), func(i int) bool { return i == l.Chosen }), l.Chosen)
}

// Plot returns a plot of those of c's series that are shown.
func (l *Legend) Plot(c figure.Chart) plot.Plot {
	p := plot.Plot{X: c.X, Y: c.Y, NoLegend: true}
	for _, i := range l.ChosenLast() {
		if j := slices.IndexFunc(c.Series, func(s figure.Series) bool { return s.Name == l.Names[i] }); j >= 0 {
			p.Layers = append(p.Layers, plot.Layer{Curve: plot.NewCurve(c.Series[j]), Pen: l.Pens[i]})
		}
	}
	return p
}

// badgeWidth is the room that drawBadge needs.
const badgeWidth = 8

// drawBadge draws a switch and the series' pen, which makes a table the legend.
func (l *Legend) drawBadge(i int, area canvas.Area) {
	box := "[ ] "
	if l.On[i] {
		box = "[x] "
	}
	area.Text(area.Text(0, 0, box, canvas.Plain), 0, l.Pens[i].Legend(area.Look()), l.Pens[i].Colour)
}

// All returns every series, in the order in which they were added.
func (l *Legend) All() []int {
	all := make([]int, len(l.Names))
	for i := range all {
		all[i] = i
	}
	return all
}

// Neighbour returns the series that is so many rows from the chosen one in an order.
func (l *Legend) Neighbour(order []int, by int) int {
	return order[Clamp(slices.Index(order, l.Chosen)+by, len(order))]
}

// Table makes a legend of a table that has a row for each series, and lists them in an order.
func (l *Legend) Table(t figure.Table, order []int, choose func(i int)) Table {
	row := t.Row
	t.Row = func(n int) []figure.Cell { return row(order[n]) }
	return Table{
		Table: t, Selected: slices.Index(order, l.Chosen), Choose: func(n int) { choose(order[n]) },
		LeadWidth: badgeWidth, Lead: func(n int, area canvas.Area) { l.drawBadge(order[n], area) },
	}
}

// Switches returns the keys that switch series on and off.
func (l *Legend) Switches() []keymap.Binding {
	return []keymap.Binding{
		keymap.Press("space", "Space", "switch the chosen curve on or off; while chosen it always shows", func() {
			l.On[l.Chosen] = !l.On[l.Chosen]
		}).Hinted("on/off"),
		keymap.Press("*", "*", "switch all the curves on, or all off", func() {
			all := slices.Contains(l.On, false)
			for i := range l.On {
				l.On[i] = all
			}
		}),
	}
}
