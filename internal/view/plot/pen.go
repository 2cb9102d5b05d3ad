package plot

import (
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
)

// A Pen is how a curve is drawn.
type Pen struct {
	Colour canvas.Style
	Stroke Stroke

	// Letter is repeated along a line where colour and braille are not both to
	// be had, and there are other lines. If it is 0, one is taken from the name.
	Letter rune
}

// A Stroke is a kind of line or bar.
type Stroke int

// The strokes. Bars are drawn tallest first, so that each shows; in colour they
// are all solid.
const (
	Solid  Stroke = iota // a line that covers all of each column, from lowest to highest
	Highs                // a line through the highest of each column
	Peaks                // a dot at the highest, behind areas and levels; in the line style, as Highs
	Lows                 // a line through the lowest
	Filled               // the area under the highest; in the line style, as Highs
	Crosses
	FullBar
	MediumBar
	LightBar
)

func (s Stroke) isLine() bool { return s <= Lows }
func (s Stroke) isBar() bool  { return s >= FullBar }

// in returns the stroke as a look draws it.
func (s Stroke) in(look canvas.Look) Stroke {
	if (s == Filled || s == Peaks) && !look.Braille() {
		return Highs
	}
	return s
}

// palette puts last the colours that some themes make hard to read.
var palette = [...]canvas.Style{canvas.Cyan, canvas.Magenta, canvas.Green, canvas.Yellow, canvas.Red, canvas.Blue, canvas.Plain}

// Colour returns the colour for the ith of several curves.
func Colour(i int) canvas.Style { return palette[i%len(palette)] }

// Legend returns a sample of the pen, at most three cells wide.
func (p Pen) Legend(look canvas.Look) string {
	line := "─"
	if look.Braille() {
		line = "⠒"
	}
	switch {
	case p.Stroke.isBar():
		return string(p.barGlyph(look))
	case p.Stroke == Crosses:
		return "×"
	case p.Stroke == Filled && look.Braille():
		return "⣴⣾⣦"
	case p.Letter != 0 && needsLetters(look):
		return line + string(p.Letter) + line
	}
	return line + line + line
}

func (p Pen) barGlyph(look canvas.Look) rune {
	switch {
	case p.Stroke == FullBar || look.Colour && !look.ASCII:
		return '█'
	case p.Stroke == MediumBar:
		return '▒'
	}
	return '░'
}

func needsLetters(look canvas.Look) bool { return !look.Colour || !look.Braille() }

// FreeLetter returns the first letter or digit of a name that is not taken, or
// else any other.
func FreeLetter(name string, taken func(rune) bool) rune {
	const all = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	for _, letter := range name + all {
		if strings.ContainsRune(all, letter) && !taken(letter) {
			return letter
		}
	}
	return '#'
}

// chooseLetters leaves a letter on just the layers that are to show one.
func chooseLetters(layers []gathered, look canvas.Look) {
	lines, taken := 0, map[rune]bool{}
	for _, l := range layers {
		if l.Stroke.isLine() {
			lines++
			taken[l.Letter] = true
		}
	}
	for i := range layers {
		switch l := &layers[i]; {
		case lines < 2 || !needsLetters(look) || !l.Stroke.isLine():
			l.Letter = 0
		case l.Letter == 0:
			l.Letter = FreeLetter(l.Name, func(r rune) bool { return taken[r] })
			taken[l.Letter] = true
		}
	}
}

// drawLetters gives each line columns of its own for its letter, so that all
// show where they coincide.
func (d *drawing) drawLetters() {
	n := len(d.layers)
	period := max(3*n, 12)
	if period > d.Field.W/2 {
		period = max(d.Field.W/2, n)
	}
	used := make([]bool, d.Field.W)
	var missed []gathered
	for i, l := range d.layers {
		shown := l.Letter == 0
		for x := d.Field.W - 1 - (n-1-i)*period/n; l.Letter != 0 && x >= 0; x -= period {
			used[x] = d.putOn(l, x, l.Letter)
			shown = shown || used[x]
		}
		if !shown {
			missed = append(missed, l)
		}
	}
	// A short curve may lie between its columns.
	for _, l := range missed {
		for x := range used {
			if !used[x] && d.putOn(l, x, l.Letter) {
				used[x] = true
				break
			}
		}
	}
}

// putOn puts a glyph on a layer's curve, if that passes through column x.
func (d *drawing) putOn(l gathered, x int, glyph rune) bool {
	y, ok := l.at(x)
	if ok = ok && d.y.holds(y); ok {
		d.put(x, d.row(y), glyph, l.Colour&^canvas.Faint|canvas.Bold)
	}
	return ok
}

// put draws a cell of data.
func (d *drawing) put(x, row int, glyph rune, style canvas.Style) {
	d.Field.Set(x, row, glyph, style)
	d.inside[row*d.Field.W+x] = 0
}

// colour returns the style of layer i in column x.
func (d *drawing) colour(i, x int) canvas.Style {
	for _, s := range d.stretches {
		if first, last := d.X.cellsOf(s.From, s.To); i == 0 && s.Tint && first <= x && x <= last {
			return s.Colour
		}
	}
	return d.layers[i].Colour
}
