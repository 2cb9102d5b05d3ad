package widget

import (
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
)

// An Entry is a line of a dialog: a key or term with its meaning, plain text
// if it has no term, or a heading if it has no text.
type Entry struct{ Term, Text string }

// RoomyHeight is the height of a screen that can afford blank lines and more charts.
const RoomyHeight = 30

// Headline takes the line on which a screen says what it shows.
func Headline(area *canvas.Area, text string) {
	Sentence(area, text, canvas.Bold)
	if area.H >= RoomyHeight {
		area.Top(1)
	}
}

// Sentence takes a line for text, or up to three where the window is narrow.
func Sentence(area *canvas.Area, text string, style canvas.Style) {
	const most = 3
	lines := area.Wrap(text)
	// A last word alone on its line reads worse than a last clause.
	if i := strings.LastIndex(text, ", ") + 1; len(lines) == 2 && area.Width(text[:i]) <= area.W && area.Width(text[i:]) <= area.W {
		lines = []string{text[:i], text[i+1:]}
	}
	if len(lines) > most {
		lines = append(lines[:most-1], strings.Join(lines[most-1:], " "))
	}
	DrawOver(area.Top(len(lines)), lines, style)
}

// Rule draws a heading over a part of a screen.
func Rule(line canvas.Area, title string) {
	line.Left(line.Text(0, 0, title, canvas.Faint) + 1)
	line.Fill('─', canvas.Faint)
}

// DrawFields draws as many labelled values as fit on a line.
func DrawFields(line canvas.Area, fields []Entry) {
	x := 0
	for _, field := range fields {
		if field.Term != "" {
			field.Term += " "
		}
		if x+line.Width(field.Term+field.Text) <= line.W {
			x = line.Text(line.Text(x, 0, field.Term, canvas.Faint), 0, field.Text, canvas.Plain) + 2
		}
	}
}

// DrawOver replaces whatever is in an area with lines.
func DrawOver(area canvas.Area, lines []string, style canvas.Style) {
	area.Fill(' ', canvas.Plain)
	for y, line := range lines {
		area.Text(0, y, line, style)
	}
}

// DrawHints draws the hints that fit from the left, and all the fixed ones on
// the right. It returns a zone for each hint that stands for one key.
func DrawHints(line canvas.Area, bindings, fixed []keymap.Binding) (zones []Zone) {
	width := func(b keymap.Binding) int { return KeyWidth(line, b.Label, strings.TrimSpace(b.Hint+" "+b.Value)) }
	draw := func(at canvas.Area, b keymap.Binding) {
		DrawKey(at, b.Label, b.Hint)
		at.TextRight(0, b.Value, canvas.Plain)
		if act := b.Acts[b.Label]; act != nil {
			zones = append(zones, Button(at, act))
		}
	}
	for _, b := range slices.Backward(fixed) {
		draw(line.Right(width(b)), b)
		line.Right(2)
	}
	for _, b := range bindings {
		if b.Hint+b.Value != "" && width(b) <= line.W {
			draw(line.Left(width(b)), b)
			line.Left(2)
		}
	}
	return zones
}

// KeyWidth returns the cells that DrawKey takes.
func KeyWidth(area canvas.Area, key, text string) int { return area.Width(key) + 1 + area.Width(text) }

// DrawKey draws a key and what it does.
func DrawKey(area canvas.Area, key, text string) {
	area.Text(area.Text(0, 0, key, canvas.Cyan)+1, 0, text, canvas.Faint)
}
