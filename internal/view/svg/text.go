package svg

import (
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/vbrtui/vbrtui/internal/notation"
)

type textStyle struct {
	size float64
	ink  ink
}

var (
	titleStyle   = textStyle{11, black}
	labelStyle   = textStyle{9, black}
	captionStyle = textStyle{8, "#555555"}
	smallStyle   = textStyle{8, black}
)

// asciiWidths are those of Helvetica and its twins from the space on, in thousandths of the size.
var asciiWidths = [...]int16{
	278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278,
	556, 556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556,
	1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
	667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556,
	333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556,
	556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
}

var nonCharacters = strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`)

// safe writes out what XML forbids or a reader cannot see. The page escapes markup.
func safe(s string) string { return nonCharacters.Replace(notation.Printable(s)) }

// A label is one line of text that is safe to put in a figure.
type label struct {
	text  string
	style textStyle
}

// width allows for a viewer that has only a wider font, such as DejaVu Sans.
func (l label) width() float64 {
	const wider = 1.13
	thousandths := 0
	for _, r := range l.text {
		if i := int(r - ' '); i >= 0 && i < len(asciiWidths) {
			thousandths += int(asciiWidths[i])
		} else {
			thousandths += min(750*runewidth.RuneWidth(r), 1000)
		}
	}
	return wider * l.style.size * float64(thousandths) / 1000
}

// fit returns s on one line. What is too long loses its middle, since both
// ends of a path tell it from others.
func fit(s string, style textStyle, room float64) label {
	const longest = 200 // more than fit on any line
	l := label{safe(s), style}
	runes := []rune(l.text)
	for keep := min(len(runes), longest) / 2; keep > 0 && l.width() > room; keep-- {
		l.text = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return l
}

// wrap breaks s at spaces into at most three lines of the page's width.
func wrap(s string, style textStyle) []label {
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
