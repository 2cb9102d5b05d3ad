// Command panicky is a model that panics on request, for the end-to-end tests.
// Its argument says where: in init, or after a key in update, view, command or batch.
package main

import (
	"context"
	"fmt"
	"os"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/tui/internal/terminal"
)

type model struct{ pressed bool }

func failIn(place string) tea.Msg {
	if os.Args[1] == place {
		panic("broken " + place)
	}
	return nil
}

func (m model) Init() tea.Cmd {
	failIn("init")
	return nil
}

func (m model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if _, ok := msg.(tea.KeyMsg); !ok {
		return m, nil
	}
	failIn("update")
	return model{pressed: true}, func() tea.Msg {
		failIn("command")
		return tea.BatchMsg{func() tea.Msg { return failIn("batch") }}
	}
}

func (m model) View() string {
	if m.pressed {
		failIn("view")
	}
	return "waiting with TERM=" + os.Getenv("TERM")
}

func main() {
	_, err := terminal.Run(context.Background(), model{}, terminal.Options{Mouse: true})
	fmt.Println("ended:", err)
}
