package tui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// A zone is a part of the last frame that answers the mouse.
type zone struct {
	area  canvas.Area
	click func(x, y int)
	still bool            // a drag does not count as a click
	wheel func(x, by int) // by is -1 for up; nil for the arrow keys
}

func (s *shell) onClick(area canvas.Area, do func()) {
	s.zones = append(s.zones, zone{area: area, still: true, click: func(int, int) { do() }})
}

// pointed handles clicks and drags of the left button, and the wheel.
func (s *shell) pointed(msg tea.MouseMsg) {
	if msg.Action == tea.MouseActionRelease {
		return
	}
	var at zone
	var x, y int
	if s.dialog == nil && s.prompt == nil {
		for _, z := range slices.Backward(s.zones) {
			var inside bool
			if x, y, inside = z.area.Locate(msg.X, msg.Y); inside {
				at = z
				break
			}
		}
	}
	turn := func(by int, arrow tea.KeyType) {
		if at.wheel != nil {
			at.wheel(x, by)
		} else {
			s.key(tea.KeyMsg{Type: arrow})
		}
	}
	switch {
	case msg.Button == tea.MouseButtonWheelUp:
		turn(-1, tea.KeyUp)
	case msg.Button == tea.MouseButtonWheelDown:
		turn(+1, tea.KeyDown)
	case msg.Button == tea.MouseButtonLeft && at.click != nil && (!at.still || msg.Action == tea.MouseActionPress):
		s.message = message{}
		at.click(x, y)
	}
}
