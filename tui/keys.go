package tui

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// A binding declares keys once; the hints and the help are made from it.
type binding struct {
	label string // the keys, for people
	help  string
	hint  string // a word or two for the last line; "" leaves it out
	acts  map[string]func()
}

type keyGroup struct {
	title    string
	bindings []binding
}

// press binds keys, named as bubbletea does and separated by spaces.
func press(keys, label, help string, do func()) binding {
	return binding{label: label, help: help, acts: map[string]func(){}}.also(keys, do)
}

// either binds keys for two directions: -1 and +1.
func either(back, forth, label, help string, do func(by int)) binding {
	return press(back, label, help, func() { do(-1) }).also(forth, func() { do(+1) })
}

func (b binding) also(keys string, do func()) binding {
	for key := range strings.FieldsSeq(keys) {
		b.acts[key] = do
	}
	return b
}

func (b binding) hinted(hint string) binding {
	b.hint = hint
	return b
}

func leftRight(help string, do func(by int)) binding {
	return either("left h", "right l", "←→", help, do)
}

func upDown(help string, do func(by int)) binding {
	return either("up k", "down j", "↑↓", help, do)
}

func ends(help string, do func(by int)) binding { return either("g home", "G end", "g G", help, do) }

func flatten(groups []keyGroup) []binding {
	var all []binding
	for _, g := range groups {
		all = append(all, g.bindings...)
	}
	return all
}

// exits are the keys that are always hinted at.
func (s *shell) exits() []binding {
	return []binding{
		press("? f1", "?", "this help", s.openHelp).hinted("help"),
		press("q", "q", "quit", s.quit).hinted("quit"),
	}
}

func (s *shell) keys() []keyGroup { return s.content.keys() }

// typed handles a message, which fast typing may have filled with several keys.
func (s *shell) typed(msg tea.KeyMsg) {
	switch {
	case msg.Paste:
		if s.prompt != nil {
			s.prompt.key(s, msg)
		}
	case msg.Alt:
		// Esc and the key after it, which came too close together to tell apart.
		msg.Alt = false
		s.key(tea.KeyMsg{Type: tea.KeyEsc})
		s.typed(msg)
	case msg.Type == tea.KeyRunes:
		for _, r := range msg.Runes {
			s.key(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
		}
	default:
		s.key(msg)
	}
}

func (s *shell) key(msg tea.KeyMsg) {
	s.message = message{}
	if s.waiting != nil {
		s.waiting = nil
		s.say("Gave up waiting.")
	}
	name := strings.Replace(msg.String(), " ", "space", 1)
	switch {
	case name == "ctrl+l":
		s.commands = append(s.commands, tea.ClearScreen)
	case s.width < minWidth || s.height < minHeight:
		dispatch(name, s.exits())
	case s.dialog != nil:
		dispatch(name, s.dialog.bindings(s))
	case s.prompt != nil:
		s.prompt.key(s, msg)
	default:
		dispatch(name, slices.Concat(flatten(s.keys()), s.exits()))
	}
}

func dispatch(key string, bindings []binding) {
	for _, b := range bindings {
		if act, ok := b.acts[key]; ok {
			act()
			return
		}
	}
}

// drawHints draws the hints that fit from the left, and all the fixed ones on the right.
func drawHints(line canvas.Area, bindings, fixed []binding) {
	for _, b := range slices.Backward(fixed) {
		drawKey(line.Right(keyWidth(line, b.label, b.hint)), b.label, b.hint)
		line.Right(2)
	}
	for _, b := range bindings {
		if width := keyWidth(line, b.label, b.hint); b.hint != "" && width <= line.W {
			drawKey(line.Left(width+2), b.label, b.hint)
		}
	}
}

func keyWidth(area canvas.Area, key, text string) int { return area.Width(key) + 1 + area.Width(text) }

func drawKey(area canvas.Area, key, text string) {
	area.Text(area.Text(0, 0, key, canvas.Cyan|canvas.Bold)+1, 0, text, canvas.Plain)
}
