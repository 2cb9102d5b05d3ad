//go:build unix

package e2e

import (
	"strings"
	"testing"
)

// One more import in that package would silently put it after them.
func TestTheProcessIsReadiedBeforeLibrariesStart(t *testing.T) {
	order := newHome(t).output("GODEBUG=inittrace=1 vbrtui --version 2>&1")
	_, after, _ := strings.Cut(order, "cmd/vbrtui/internal/early @")
	for _, library := range []string{"os", "net/http", "github.com/atotto/clipboard", "github.com/charmbracelet/bubbletea"} {
		if !strings.Contains(after, "init "+library+" @") {
			t.Errorf("%s does not start after it:\n%s", library, order)
		}
	}
}
