//go:build unix

package e2e

import (
	"flag"
	"os"
	"path/filepath"
	"testing"
	"time"
)

var update = flag.Bool("update", false, "draw docs/screen.svg again")

func TestTheReadmeShowsTodaysScreen(t *testing.T) {
	h := newHome(t)
	sample, err := os.ReadFile(filepath.Join(checkout, "traces", "starwars.txt"))
	if err != nil {
		t.Fatal(err)
	}
	h.write("starwars.txt", string(sample))
	s := h.startSized("exec vbrtui starwars.txt --cache 5%", 90, 28)
	s.seeViewer()
	s.press("4")
	s.seeTab("4 Compare")
	s.see("At 5%, normalized needs")
	s.awaitSilence(2 * time.Second) // work in progress keeps the screen changing

	path, now := filepath.Join(checkout, "docs", "screen.svg"), s.svg("vbrtui compares three ways to cache a synthetic trace")
	if *update {
		if err := os.WriteFile(path, []byte(now), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if shown, err := os.ReadFile(path); err != nil || string(shown) != now {
		t.Errorf("docs/screen.svg is out of date (go test ./internal/testing/e2e -run Readme -update); the screen is:\n%s", s.screen())
	}
}
