package canvas

import (
	"io"
	"math"
	"strings"

	"github.com/charmbracelet/lipgloss"
)

// Box draws a bordered box in the middle of a, over whatever is there, and
// returns the area inside it: w by h cells if there is room.
func (a Area) Box(title string, w, h int) Area {
	const padding = 1
	w, h = min(w, a.W-2-2*padding), min(h, a.H-2)
	border := lipgloss.RoundedBorder()
	if a.canvas.look.ASCII {
		border = lipgloss.ASCIIBorder()
	}
	frame := lipgloss.NewRenderer(io.Discard).NewStyle().Border(border).Width(w + 2*padding).Height(h).Render("")
	outerW, outerH := lipgloss.Size(frame)
	outer := a.Sub((a.W-outerW)/2, (a.H-outerH)/2, outerW, outerH)
	for y, line := range strings.Split(frame, "\n") {
		outer.Text(0, y, line, Plain)
	}
	outer.Sub(2, 0, w, 1).Text(0, 0, " "+title+" ", Bold)
	return outer.Sub(1+padding, 1, w, h)
}

// Gauge fills a share of a's first line from the left.
func (a Area) Gauge(share float64, style Style) {
	full := int(math.Round(share * float64(a.W)))
	for x := range a.W {
		if x < full {
			a.Set(x, 0, '█', style)
		} else {
			a.Set(x, 0, '·', Faint)
		}
	}
}
