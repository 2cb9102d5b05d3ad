package tui

import (
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// An entry is a line of a dialog: a key or term with its meaning, plain text
// if it has no term, or a heading if it has no text.
type entry struct{ term, text string }

// A dialog is a box of text over the screen, with keys of its own.
type dialog struct {
	title   string
	entries []entry
	choices []binding // each closes it

	top, page int // the first line shown, and how many are
}

func (d *dialog) bindings(s *shell) []binding {
	var all []binding
	for _, choice := range d.choices {
		closing := choice
		closing.acts = map[string]func(){}
		for key, act := range choice.acts {
			closing.acts[key] = func() {
				s.dialog = nil
				act()
			}
		}
		all = append(all, closing)
	}
	scroll := upDown("", func(by int) { d.top += by })
	if len(d.choices) == 0 {
		scroll = scroll.hinted("scroll")
	}
	return append(all, scroll,
		either("pgup b", "pgdown space", "", "", func(by int) { d.top += by * d.page }),
		ends("", func(by int) { d.top = by << 20 }),
		press("esc enter ? i", "Esc", "", func() { s.dialog = nil }).hinted("close"),
		press("q", "q", "", s.quit).hinted("quit"),
	)
}

// A dialogLine is an entry, or what is left of one that was wrapped.
type dialogLine struct {
	entry
	indent int
}

func (d *dialog) layOut(column canvas.Area) []dialogLine {
	indent := 0
	for _, e := range d.entries {
		if e.text != "" {
			indent = max(indent, column.Width(e.term)+2)
		}
	}
	var lines []dialogLine
	for _, e := range d.entries {
		at := indent
		if e.term == "" {
			at = 0
		}
		for _, text := range column.Sub(at, 0, column.W, 1).Wrap(e.text) {
			lines = append(lines, dialogLine{entry{e.term, text}, at})
			e.term = ""
		}
	}
	return lines
}

// draw uses two columns where the text is too long for one and there is room.
func (d *dialog) draw(area canvas.Area) {
	const widest, gap = 76, 3
	width := min(widest, area.W-4)
	lines := d.layOut(area.Sub(0, 0, width, 1))
	columns := 1
	if len(lines) > area.H-2 && area.W >= 2*widest+gap+4 {
		columns = 2
	}
	box := area.Box(d.title, columns*(width+gap)-gap, (len(lines)+columns-1)/columns)
	d.page = box.H * columns
	d.top = max(min(d.top, len(lines)-d.page), 0)
	for i, line := range lines[d.top:min(d.top+d.page, len(lines))] {
		row := box.Sub(i/box.H*(width+gap), i%box.H, width, 1)
		if line.text == "" {
			row.Text(0, 0, line.term, canvas.Bold)
		} else {
			row.Text(0, 0, line.term, canvas.Cyan|canvas.Bold)
			row.Text(line.indent, 0, line.text, canvas.Plain)
		}
	}
	if d.top+d.page < len(lines) {
		area.Sub(0, (area.H+box.H)/2, (area.W+box.W)/2, 1).TextRight(0, " more ↓ ", canvas.Bold)
	}
}

func (s *shell) openHelp() {
	var entries []entry
	for _, group := range s.keys() {
		entries = append(entries, entry{term: group.title})
		for _, b := range group.bindings {
			entries = append(entries, entry{b.label, b.help})
		}
		entries = append(entries, entry{})
	}
	entries = append(entries, entry{"q", "quit"}, entry{text: "The arrows and h j k l do the same."}, entry{}, entry{term: "Terms"})
	s.dialog = &dialog{title: "Keys and terms", entries: append(entries, s.content.terms()...)}
}
