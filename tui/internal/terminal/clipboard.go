package terminal

import (
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

// MaxCopy is the most bytes that [Copy] should be given. Encoded, they make a
// sequence of 100 kB, beyond which some terminals drop it in silence.
const MaxCopy = 74_994

// A copyMsg is an escape sequence, to be written between two frames.
type copyMsg string

// Copy returns a command that puts text on the clipboard of the machine that
// the user sits at, by OSC 52. A terminal does not say whether it obliged.
func Copy(text string) tea.Cmd {
	return func() tea.Msg { return copyMsg(ansi.SetSystemClipboard(text)) }
}
