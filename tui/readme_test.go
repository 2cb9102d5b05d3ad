package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTheReadmeShowsTodaysScreen(t *testing.T) {
	const opens, closes = "```text\n", "```"
	path := filepath.Join("..", "README.md")
	readme, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	before, rest, _ := strings.Cut(strings.ReplaceAll(string(readme), "\r", ""), opens)
	shown, after, found := strings.Cut(rest, closes)
	if !found {
		t.Fatal("the README has no capture")
	}
	d, _ := open(t, filepath.Join("..", "traces", "starwars.txt"))
	screen := d.press("4 c 5% enter").text() + "\n"
	if *update {
		writeFile(t, path, before+opens+screen+closes+after)
	} else if diff := cmp.Diff(shown, screen); diff != "" {
		t.Errorf("the README differs (go test ./tui -update rewrites it):\n%s", diff)
	}
}
