package canvas

import (
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// A Style is at most one colour, and any attributes.
type Style uint8

// The colours are those of the terminal's own theme, since its background is
// unknown. Black and white are left out, as one of them is always illegible.
const (
	Plain Style = iota
	Red
	Green
	Yellow
	Blue
	Magenta
	Cyan

	colours Style = 7
)

// The attributes, which also show without colour.
const (
	Bold Style = 8 << iota
	Faint
	Reverse

	styleCount
)

// openings holds the escape sequence that starts each style. Asking lipgloss
// once for each keeps it out of the time that a frame takes.
var openings = sync.OnceValue(func() (all [styleCount]string) {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(termenv.ANSI)
	for s := range styleCount {
		style := renderer.NewStyle().Bold(s&Bold != 0).Faint(s&Faint != 0).Reverse(s&Reverse != 0)
		if colour := s & colours; colour != Plain {
			style = style.Foreground(lipgloss.Color(strconv.Itoa(int(colour))))
		}
		all[s], _, _ = strings.Cut(style.Render("*"), "*")
	}
	return all
})

// change returns the sequence that switches from s to next.
func (s Style) change(next Style) string {
	const reset = "\x1b[m"
	if s&^colours&^next != 0 || s&colours != Plain && next&colours == Plain {
		return reset + openings()[next]
	}
	return openings()[next]
}
