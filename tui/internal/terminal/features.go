package terminal

import (
	"cmp"
	"os"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

// Colour reports whether colour may be used: not if NO_COLOR is set to
// anything, or if TERM names a terminal that has none.
func Colour() bool {
	term := os.Getenv("TERM")
	monochrome := term == "dumb" || strings.HasPrefix(term, "vt") && !strings.HasPrefix(term, "vte") ||
		strings.HasSuffix(term, "-mono") || strings.HasSuffix(term, "-m")
	return os.Getenv("NO_COLOR") == "" && !monochrome
}

// Unicode reports whether the locale's encoding is UTF-8.
func Unicode() bool {
	locale := strings.ToLower(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG")))
	if locale == "" {
		return unicodeByDefault
	}
	return strings.Contains(locale, "utf-8") || strings.Contains(locale, "utf8")
}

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
