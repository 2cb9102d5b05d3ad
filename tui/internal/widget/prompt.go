package widget

import (
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
)

// A Prompt asks for a line of text on the last line.
type Prompt struct {
	Label   string
	Example string
	Accept  func(text string) error

	// These may be nil.
	Current func() string // shown until something is typed, and the default
	Step    func(by int)  // what the arrows do, at once
	Undo    func()        // of the steps
	Changed func(text string)

	input textinput.Model
	err   error
}

// Open returns the prompt, ready for keys.
func (p Prompt) Open() *Prompt {
	p.input = textinput.New()
	p.input.Cursor.SetMode(cursor.CursorStatic)
	// That key would read the clipboard of this machine, not the user's.
	p.input.KeyMap.Paste.SetEnabled(false)
	p.input.Focus()
	return &p
}

// Key takes a key, and reports whether that closed the prompt.
func (p *Prompt) Key(msg tea.KeyMsg) (closed bool) {
	p.err = nil
	text := strings.TrimSpace(p.input.Value())
	switch key := msg.String(); {
	case key == "esc":
		if p.Undo != nil {
			p.Undo()
		}
		return true
	case key == "enter" || key == "ctrl+j":
		if text == "" && p.Current != nil && p.Step == nil {
			text = p.Current()
		}
		if text != "" {
			p.err = p.Accept(text)
		}
		return p.err == nil
	case p.Step != nil && (key == "up" || text == "" && (key == "k" || key == "+")):
		p.input.Reset()
		p.Step(+1)
	case p.Step != nil && (key == "down" || text == "" && key == "j"):
		p.input.Reset()
		p.Step(-1)
	default:
		if p.input, _ = p.input.Update(msg); p.Changed != nil {
			p.Changed(p.input.Value())
		}
	}
	return false
}

// Draw puts the prompt on a line, and its error above.
func (p *Prompt) Draw(above, line canvas.Area) {
	if p.err != nil {
		lines := above.Wrap(p.err.Error())
		DrawOver(above.Bottom(len(lines)), lines, canvas.Red|canvas.Bold)
	}
	x := line.Text(0, 0, p.Label+": ", canvas.Bold)
	text, at := []rune(p.input.Value()), p.input.Position()
	if len(text) == 0 && p.Current != nil {
		x = line.Text(x, 0, p.Current(), canvas.Reverse)
	} else {
		text = append(text, ' ')
		x = line.Text(x, 0, line.Tail(string(text[:at]), line.W-x-2), canvas.Plain)
		x = line.Text(x, 0, string(text[at]), canvas.Reverse)
		x = line.Text(x, 0, string(text[at+1:]), canvas.Plain)
	}
	line.Left(x + 2)
	hints := []keymap.Binding{{Label: "Enter", Hint: "done"}, {Label: "Esc", Hint: "cancel"}}
	if p.Step != nil {
		hints = append([]keymap.Binding{{Label: "↑↓", Hint: "step"}}, hints...)
	}
	DrawHints(line, append([]keymap.Binding{{Label: "type", Hint: p.Example}}, hints...), nil)
}
