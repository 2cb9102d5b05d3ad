package export

import (
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/tui/internal/terminal"
)

func TestClip(t *testing.T) {
	numbers := func(n int) figure.Table {
		return figure.Table{Columns: []figure.Column{{Name: "n"}, {Name: "text"}}, Len: n, Row: func(i int) []figure.Cell {
			return []figure.Cell{figure.Number(i), figure.Text("thirty characters, more or less")}
		}}
	}
	if text, first, rows := clip(numbers(50), 20); first != 0 || rows != 50 || strings.Count(text, "\n") != 51 {
		t.Errorf("a short table: %d rows from %d", rows, first)
	}
	text, first, rows := clip(numbers(1e6), 5000)
	if len(text) > terminal.MaxCopy || len(text) < terminal.MaxCopy/2 || first != 5000 ||
		!strings.HasPrefix(text, "n,text\n5000,") || strings.Count(text, "\n") != rows+1 {
		t.Errorf("a long table: %d rows from %d in %d bytes", rows, first, len(text))
	}
}
