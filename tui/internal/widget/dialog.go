package widget

import (
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
)

// A Dialog is a box of text over the screen, with keys of its own.
type Dialog struct {
	Title   string
	Entries []Entry
	Choices []keymap.Binding // each closes it

	top, page int // the first line shown, and how many are
}

// Keys returns the dialog's choices, and the keys that scroll and close it.
func (d *Dialog) Keys(dismiss, quit func()) []keymap.Binding {
	var all []keymap.Binding
	for _, choice := range d.Choices {
		closing := choice
		closing.Acts = map[string]func(){}
		for key, act := range choice.Acts {
			closing.Acts[key] = func() {
				dismiss()
				act()
			}
		}
		all = append(all, closing)
	}
	scroll := keymap.UpDown("", func(by int) { d.top += by })
	if len(d.Choices) == 0 {
		scroll = scroll.Hinted("scroll")
	}
	return append(all, scroll,
		keymap.Either("pgup b", "pgdown space", "", "", func(by int) { d.top += by * d.page }),
		keymap.Ends("", func(by int) { d.top = by << 20 }),
		keymap.Press("esc enter ? i", "Esc", "", dismiss).Hinted("close"),
		keymap.Press("q", "q", "", quit).Hinted("quit"),
	)
}

// A dialogLine is an entry, or what is left of one that was wrapped.
type dialogLine struct {
	Entry
	indent int
}

func (d *Dialog) layOut(column canvas.Area) []dialogLine {
	var lines []dialogLine
	indent := 0
	for i, e := range d.Entries {
		if i == 0 || e.Text == "" {
			indent = termWidth(column, d.Entries[i:]) + 2
		}
		at := indent
		if e.Term == "" {
			at = 0
		}
		for _, text := range column.Sub(at, 0, column.W, 1).Wrap(e.Text) {
			lines = append(lines, dialogLine{Entry{e.Term, text}, at})
			e.Term = ""
		}
	}
	return lines
}

// termWidth returns that of the widest term under a heading, so that one long
// term does not narrow the whole dialog.
func termWidth(column canvas.Area, entries []Entry) (width int) {
	for i, e := range entries {
		if e.Text != "" {
			width = max(width, column.Width(e.Term))
		} else if i > 0 {
			break
		}
	}
	return width
}

// Draw uses two columns where the text is too long for one and there is room.
func (d *Dialog) Draw(area canvas.Area) {
	const widest, gap = 76, 3
	width := min(widest, area.W-4)
	lines := d.layOut(area.Sub(0, 0, width, 1))
	columns := 1
	if len(lines) > area.H-2 && area.W >= 2*widest+gap+4 {
		columns = 2
	}
	box := area.Box(d.Title, columns*(width+gap)-gap, (len(lines)+columns-1)/columns)
	d.page = box.H * columns
	d.top = max(min(d.top, len(lines)-d.page), 0)
	for i, line := range lines[d.top:min(d.top+d.page, len(lines))] {
		row := box.Sub(i/box.H*(width+gap), i%box.H, width, 1)
		if line.Text == "" {
			row.Text(0, 0, line.Term, canvas.Bold)
		} else {
			row.Text(0, 0, line.Term, canvas.Cyan|canvas.Bold)
			row.Text(line.indent, 0, line.Text, canvas.Plain)
		}
	}
	if d.top+d.page < len(lines) {
		area.Sub(0, (area.H+box.H)/2, (area.W+box.W)/2, 1).TextRight(0, " more ↓ ", canvas.Bold)
	}
}
