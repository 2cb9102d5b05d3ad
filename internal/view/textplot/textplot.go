// Package textplot prints charts as text, in asciigraph's line style, for
// commands whose output may end up in a log or a ticket.
package textplot

import (
	"cmp"
	"io"
	"os"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/term"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
)

// Options say how to print a chart. A size of zero is the usual one.
type Options struct {
	Width, Height int // in cells, with the heading and the axes
	ASCII         bool
	Colour        bool // without it there is no escape sequence at all
}

const (
	usualWidth, usualHeight = 80, 16
	leastWidth, mostWidth   = 40, 160
)

// Fit returns the options that suit w: the width and colour of a terminal, and
// ASCII unless the locale is UTF-8.
func Fit(w io.Writer) Options {
	look := canvas.Detect()
	o := Options{ASCII: look.ASCII}
	if f, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(f.Fd())); err == nil {
			o.Colour = look.Colour
			if width > 0 {
				o.Width = min(max(width, leastWidth), mostWidth)
			}
		}
	}
	return o
}

// Write prints each chart, and a blank line after it.
func (o Options) Write(w io.Writer, charts ...figure.Chart) error {
	for _, c := range charts {
		if _, err := io.WriteString(w, o.text(c)+"\n\n"); err != nil {
			return err
		}
	}
	return nil
}

func (o Options) text(c figure.Chart) string {
	p := plot.New(c, func(i int, _ string) plot.Pen { return plot.Pen{Colour: plot.Colour(i), Stroke: plot.Highs} })
	p.Title, p.LogY, p.FromZero = c.Title, c.Y.Log, c.X.Kind == figure.KindClock
	// Each curve needs a line for its name, beside the heading's and the axis's three.
	height := max(cmp.Or(o.Height, usualHeight), len(c.Series)+3)
	sheet := canvas.New(cmp.Or(o.Width, usualWidth), height, canvas.Look{Colour: o.Colour, ASCII: o.ASCII, Lines: true})
	p.Draw(sheet.Area())
	if !o.Colour {
		return ansi.Strip(sheet.String())
	}
	return sheet.String()
}
