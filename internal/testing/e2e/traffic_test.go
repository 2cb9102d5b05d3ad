//go:build unix

package e2e

import (
	"cmp"
	"strings"
	"testing"
	"time"
)

func TestSilentWhileIdle(t *testing.T) {
	s := newHome(t).start("exec vbrtui film.txt")
	s.seeViewer()
	s.press("4")
	s.seeTab("4 Compare")
	s.see("normalized")
	s.awaitSilence(2500 * time.Millisecond) // longer than any blink or clock
	s.press("q")
	s.wantExit(0)
}

func TestCursorKeysSendLittle(t *testing.T) {
	const limit = 2000
	h := newHome(t)
	for _, tab := range []string{"1 Trace", "2 Slope", "3 Buffer", "6 Plan"} {
		s := h.start("exec vbrtui film.txt")
		s.seeViewer()
		s.press(tab[:1] + "g")
		s.seeTab(tab)
		s.await("the first frame", func() bool { return s.cursor() == 0 })
		s.awaitSilence(200 * time.Millisecond)
		worst := 0
		for _, key := range []string{right, right, right, "l", "l", "l", left, "h"} {
			// Background work that ends late adds to one try; a costly key shows in all.
			least := 1 << 30
			for try := 0; try < 3 && least >= limit; try++ {
				before := len(s.stream())
				s.moveCursor(key)
				s.awaitSilence(30 * time.Millisecond)
				least = min(least, len(s.stream())-before)
			}
			worst = max(worst, least)
		}
		if t.Logf("%s: at most %d bytes a key", tab, worst); worst >= limit {
			t.Errorf("%s: want under %d", tab, limit)
		}
		s.press("q")
		s.wantExit(0)
	}
}

func TestARedrawSendsLittle(t *testing.T) {
	const limit = 6000
	h := newHome(t)
	h.output("vbrtui synth --like terminator2 --frames 20000 -o long.txt")
	s := h.start("exec vbrtui long.txt")
	s.seeViewer()
	least := map[rune]int{}
	// The first visit to a screen also shows its work in progress.
	for _, tab := range strings.Repeat("23456781", 3) {
		before := len(s.stream())
		s.press(string(tab))
		s.seeTab(string(tab) + " ")
		s.awaitSilence(200 * time.Millisecond)
		least[tab] = min(cmp.Or(least[tab], limit), len(s.stream())-before)
	}
	for tab, sent := range least {
		if t.Logf("screen %c: %d bytes", tab, sent); sent >= limit {
			t.Errorf("screen %c: want under %d bytes", tab, limit)
		}
	}
}
