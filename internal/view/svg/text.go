package svg

import (
	"image/color"
	"strings"

	"github.com/mattn/go-runewidth"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/vbrtui/vbrtui/internal/notation"
)

var (
	titleStyle   = textStyle(11, color.Black)
	labelStyle   = textStyle(9, color.Black)
	captionStyle = textStyle(8, color.Gray{Y: 0x55})
	smallStyle   = textStyle(8, color.Black)
)

// textStyle uses the plain handler, to which $ and _ are no mathematics.
func textStyle(size vg.Length, ink color.Color) text.Style {
	return text.Style{
		Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		YAlign: draw.YCenter, Handler: text.Plain{Fonts: plot.DefaultTextHandler.Cache()},
	}
}

var nonCharacters = strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`)

// safe writes out what XML forbids or a reader cannot see. The canvas escapes markup.
func safe(s string) string { return nonCharacters.Replace(notation.Printable(s)) }

// A label is one line of text that is safe to put in a figure.
type label struct {
	text  string
	style text.Style
}

// width allows for wide characters, which the font lacks and a viewer finds elsewhere.
func (l label) width() vg.Length {
	width := l.style.Width(l.text)
	for _, r := range l.text {
		if runewidth.RuneWidth(r) > 1 {
			width += l.style.Font.Size / 2
		}
	}
	return width
}

// draw starts the text at a point, centred on its height.
func (l label) draw(c draw.Canvas, at vg.Point) {
	at.Y += l.style.FontExtents().Descent / 2
	c.FillText(l.style, at, l.text)
}

// fit returns s on one line. What is too long loses its middle, since both
// ends of a path tell it from others.
func fit(s string, style text.Style, room vg.Length) label {
	const longest = 200 // more than fit on any line
	l := label{safe(s), style}
	runes := []rune(l.text)
	for keep := min(len(runes), longest) / 2; keep > 0 && l.width() > room; keep-- {
		l.text = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return l
}

// wrap breaks s at spaces into at most three lines of the page's width.
func wrap(s string, style text.Style) []label {
	const most = 3
	var lines []string
	for word := range strings.FieldsSeq(safe(s)) {
		last := len(lines) - 1
		if len(lines) == most || last >= 0 && (label{lines[last] + " " + word, style}).width() <= textWidth {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	labels := make([]label, len(lines))
	for i, line := range lines {
		labels[i] = fit(line, style, textWidth)
	}
	return labels
}
