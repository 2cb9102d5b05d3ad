package widget

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
)

// Colours is how many series can each have a colour of their own.
const Colours = 7

// A Legend is named series that can be switched on and off, one of them chosen.
type Legend struct {
	Names  []string
	Pens   []plot.Pen
	On     []bool
	Chosen int

	// First is On as it started, where the series never change; else nil.
	First []bool
}

// Add gives the series a colour and a letter that are free, if any is.
func (l *Legend) Add(name string, on bool) {
	pen := plot.Pen{Colour: plot.Colour(len(l.Names))}
	for i := Colours - 1; i >= 0; i-- {
		if !slices.ContainsFunc(l.Pens, func(p plot.Pen) bool { return p.Colour == plot.Colour(i) }) {
			pen.Colour = plot.Colour(i)
		}
	}
	pen.Letter = plot.FreeLetter(strings.ToLower(name), func(letter rune) bool {
		return slices.ContainsFunc(l.Pens, func(p plot.Pen) bool { return p.Letter == letter })
	})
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
	p := plot.Plot{X: c.X, Y: c.Y}
	for _, i := range l.ChosenLast() {
		if j := slices.IndexFunc(c.Series, func(s figure.Series) bool { return s.Name == l.Names[i] }); j >= 0 {
			p.Layers = append(p.Layers, plot.Layer{Curve: plot.NewCurve(c.Series[j]), Pen: l.Pens[i]})
		}
	}
	return p
}

// badgeWidth is the room that drawBadge needs.
const badgeWidth = 4

// drawBadge draws the series' pen, which makes a table the legend.
func (l *Legend) drawBadge(i int, area canvas.Area) {
	if l.On[i] {
		area.Text(0, 0, l.Pens[i].Legend(area.Look()), l.Pens[i].Colour)
	} else {
		area.Text(0, 0, "off", canvas.Faint)
	}
}

func (l *Legend) colour(i int) canvas.Style {
	if l.On[i] || i == l.Chosen {
		return l.Pens[i].Colour
	}
	return canvas.Faint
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
	t.Len, t.Row = len(order), func(n int) []figure.Cell { return row(order[n]) }
	return Table{
		Table: t, Selected: slices.Index(order, l.Chosen), Choose: func(n int) { choose(order[n]) },
		Colour:    func(n int) canvas.Style { return l.colour(order[n]) },
		LeadWidth: badgeWidth, Lead: func(n int, area canvas.Area) { l.drawBadge(order[n], area) },
	}
}

// Switches returns the keys that switch all the series, the first few, and the chosen one.
func (l *Legend) Switches() []keymap.Binding {
	anyOff := slices.Contains(l.On, false)
	all := keymap.Press("*", "*", "switch all the curves on, or all off", func() {
		for i := range l.On {
			l.On[i] = anyOff
		}
	})
	if anyOff {
		all = all.Hinted(fmt.Sprint("all ", len(l.On)))
	}
	var first keymap.Binding
	if l.First != nil {
		first = keymap.Press("esc", "Esc", "go back to the curves that were on at first", func() { copy(l.On, l.First) })
	}
	if l.IsSwitched() {
		first = first.Hinted("as at first")
	}
	return []keymap.Binding{
		all, first,
		keymap.Press("space", "Space", "switch the chosen curve on or off; while chosen it always shows", func() {
			l.On[l.Chosen] = !l.On[l.Chosen]
		}).Hinted("on/off"),
	}
}

// IsSwitched reports whether other series are on than at first.
func (l *Legend) IsSwitched() bool { return l.First != nil && !slices.Equal(l.On, l.First) }
