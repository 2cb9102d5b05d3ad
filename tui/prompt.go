package tui

import (
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// A prompt asks for a line of text on the last line.
type prompt struct {
	label   string
	example string
	accept  func(text string) error

	// These may be nil.
	current func() string // shown until something is typed, and the default
	step    func(by int)  // what the arrows do, at once
	undo    func()        // of the steps
	changed func(text string)

	input textinput.Model
	err   error
}

func (s *shell) ask(p prompt) {
	p.input = textinput.New()
	p.input.Cursor.SetMode(cursor.CursorStatic)
	// That key would read the clipboard of this machine, not the user's.
	p.input.KeyMap.Paste.SetEnabled(false)
	p.input.Focus()
	s.prompt = &p
}

func (p *prompt) key(s *shell, msg tea.KeyMsg) {
	p.err = nil
	text := strings.TrimSpace(p.input.Value())
	switch key := msg.String(); {
	case key == "esc":
		if s.prompt = nil; p.undo != nil {
			p.undo()
		}
	case key == "enter" || key == "ctrl+j":
		if text == "" && p.current != nil && p.step == nil {
			text = p.current()
		}
		if text != "" {
			p.err = p.accept(text)
		}
		if p.err == nil {
			s.prompt = nil
		}
	case p.step != nil && (key == "up" || text == "" && (key == "k" || key == "+")):
		p.input.Reset()
		p.step(+1)
	case p.step != nil && (key == "down" || text == "" && key == "j"):
		p.input.Reset()
		p.step(-1)
	default:
		if p.input, _ = p.input.Update(msg); p.changed != nil {
			p.changed(p.input.Value())
		}
	}
}

func (p *prompt) draw(above, line canvas.Area) {
	if p.err != nil {
		lines := above.Wrap(p.err.Error())
		drawOver(above.Bottom(len(lines)), lines, canvas.Red|canvas.Bold)
	}
	x := line.Text(0, 0, p.label+": ", canvas.Bold)
	text, at := []rune(p.input.Value()), p.input.Position()
	if len(text) == 0 && p.current != nil {
		x = line.Text(x, 0, p.current(), canvas.Reverse)
	} else {
		text = append(text, ' ')
		x = line.Text(x, 0, line.Tail(string(text[:at]), line.W-x-2), canvas.Plain)
		x = line.Text(x, 0, string(text[at]), canvas.Reverse)
		x = line.Text(x, 0, string(text[at+1:]), canvas.Plain)
	}
	line.Left(x + 2)
	hints := []binding{{label: "Enter", hint: "done"}, {label: "Esc", hint: "cancel"}}
	if p.step != nil {
		hints = append([]binding{{label: "↑↓", hint: "step"}}, hints...)
	}
	drawHints(line, append([]binding{{label: "type", hint: p.example}}, hints...), nil)
}
