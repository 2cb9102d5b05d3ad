package app

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// exits are the keys that are always hinted at.
func (f *Frame) exits() []keymap.Binding {
	return []keymap.Binding{
		keymap.Press("? f1", "?", "this help", f.openHelp).Hinted("help"),
		keymap.Press("q", "q", "quit", f.quit).Hinted("quit"),
	}
}

// typed handles a message, which fast typing may have filled with several keys.
func (f *Frame) typed(msg tea.KeyMsg) {
	switch {
	case msg.Paste:
		if f.prompt != nil {
			f.promptKey(msg)
		}
	case msg.Alt:
		// Esc and the key after it, which came too close together to tell apart.
		msg.Alt = false
		f.key(tea.KeyMsg{Type: tea.KeyEsc})
		f.typed(msg)
	case msg.Type == tea.KeyRunes:
		for _, r := range msg.Runes {
			f.key(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
		}
	default:
		f.key(msg)
	}
}

func (f *Frame) key(msg tea.KeyMsg) {
	f.message = message{}
	if f.waiting != nil {
		f.waiting = nil
		f.Say("Gave up waiting.")
	}
	name := strings.Replace(msg.String(), " ", "space", 1)
	switch {
	case name == "ctrl+l":
		f.commands = append(f.commands, tea.ClearScreen)
	case f.width < minWidth || f.height < minHeight:
		keymap.Dispatch(name, f.exits())
	case f.dialog != nil:
		keymap.Dispatch(name, f.dialogKeys())
	case f.prompt != nil:
		f.promptKey(msg)
	default:
		keymap.Dispatch(name, slices.Concat(keymap.Flatten(f.keys()), f.exits()))
	}
}

// pointed handles clicks and drags of the left button, and the wheel.
func (f *Frame) pointed(msg tea.MouseMsg) {
	if msg.Action == tea.MouseActionRelease {
		return
	}
	var at widget.Zone
	var x, y int
	if f.dialog == nil && f.prompt == nil {
		for _, z := range slices.Backward(f.zones) {
			var inside bool
			if x, y, inside = z.Area.Locate(msg.X, msg.Y); inside {
				at = z
				break
			}
		}
	}
	turn := func(by int, arrow tea.KeyType) {
		if at.Wheel != nil {
			at.Wheel(x, by)
		} else {
			f.key(tea.KeyMsg{Type: arrow})
		}
	}
	switch {
	case msg.Button == tea.MouseButtonWheelUp:
		turn(-1, tea.KeyUp)
	case msg.Button == tea.MouseButtonWheelDown:
		turn(+1, tea.KeyDown)
	case msg.Button == tea.MouseButtonLeft && at.Click != nil && (!at.Still || msg.Action == tea.MouseActionPress):
		f.message = message{}
		at.Click(x, y)
	}
}

func (f *Frame) promptKey(msg tea.KeyMsg) {
	if f.prompt.Key(msg) {
		f.prompt = nil
	}
}

func (f *Frame) dialogKeys() []keymap.Binding {
	return f.dialog.Keys(func() { f.dialog = nil }, f.quit)
}

// keys returns the content's keys, and the frame's own after them.
func (f *Frame) keys() []keymap.Group {
	style := keymap.Press("C", "C", "draw the charts in braille dots, or in lines", func() {
		if f.look.Lines = !f.look.Lines; f.look.ASCII {
			f.Say("In ASCII, charts are always drawn in lines.")
		}
	})
	return append(f.content.Keys(), keymap.Group{Title: "The terminal", Bindings: []keymap.Binding{style}})
}

// openHelp starts with what is on screen: its keys, and then its terms.
func (f *Frame) openHelp() {
	terms, others := f.content.Terms(), []widget.Entry(nil)
	if i := slices.Index(terms, widget.Entry{}); i >= 0 {
		terms, others = terms[:i], terms[i:]
	}
	var entries []widget.Entry
	for i, group := range f.keys() {
		if i > 0 {
			entries = append(entries, widget.Entry{})
		}
		entries = append(entries, widget.Entry{Term: group.Title})
		for _, b := range group.Bindings {
			if b.Help != "" {
				entries = append(entries, widget.Entry{Term: b.Label, Text: b.Help})
			}
		}
		if i == 0 && len(terms) > 0 {
			entries = append(append(entries, widget.Entry{}), terms...)
		}
	}
	entries = append(entries, widget.Entry{Term: "q", Text: "quit"}, widget.Entry{Text: "The arrows and h j k l do the same."})
	f.Explain("Keys and terms", append(entries, others...))
}

// Explain opens a box of text over the screen.
func (f *Frame) Explain(title string, entries []widget.Entry) {
	f.dialog = &widget.Dialog{Title: title, Entries: entries}
}
