//go:build unix

package e2e

import (
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

func TestDumbTerminalGetsTheTables(t *testing.T) {
	s := newHome(t).startSized("TERM=dumb exec vbrtui film.txt", 100, 200)
	s.wantExit(0)
	if sent := s.stream(); strings.Contains(sent, "\x1b") || !strings.Contains(sent, "CBR rate") || !strings.Contains(sent, "normalized") {
		t.Errorf("want analyze and compare with no escape sequence, got %q", sent)
	}
}

func TestPlainTerminalGetsNoColourAndOnlyASCII(t *testing.T) {
	colour := regexp.MustCompile(`\x1b\[([0-9]+;)*([349][0-8]|10[0-7])[;m]`)
	notASCII := func(r rune) bool { return r > unicode.MaxASCII }
	h := newHome(t)
	for env, plain := range map[string]bool{"": false, "NO_COLOR=1 LC_ALL=C": true} {
		s := h.start("exec env " + env + " vbrtui film.txt")
		s.seeViewer()
		for _, tab := range []string{"2", "3", "4", "5", "6", "7", "8"} {
			s.press(tab)
			s.seeTab(tab + " ")
		}
		s.press("q")
		s.wantExit(0)
		if coloured, unicode := colour.MatchString(s.stream()), strings.ContainsFunc(s.stream(), notASCII); coloured == plain || unicode == plain {
			t.Errorf("with %q: colour %v, characters beyond ASCII %v", env, coloured, unicode)
		}
	}
}

func TestLinesInPlaceOfBraille(t *testing.T) {
	h := newHome(t)
	for line, braille := range map[string]bool{
		"exec vbrtui film.txt": true, "TERM=linux exec vbrtui film.txt": false, "exec vbrtui film.txt --charts lines": false,
	} {
		s := h.start(line)
		s.seeViewer()
		s.await("a curve", func() bool { return strings.ContainsAny(s.screen(), "⣿╭") })
		if got := strings.Contains(s.screen(), "⣿"); got != braille {
			t.Errorf("%s: braille is %v in\n%s", line, got, s.screen())
		}
	}
}

func TestThePictureFollowsTheCursor(t *testing.T) {
	testenv.Program(t, "ffmpeg")
	h := newHome(t)
	// Black, and then white.
	h.output(`ffmpeg -v error -f lavfi -i "color=s=64x36:d=2,geq=lum='16+219*gt(N,25)':cb=128:cr=128" -pix_fmt yuv420p ./-a:b.ts`)
	s := h.start("exec vbrtui ./-a:b.ts")
	s.seeViewer()
	s.press("I")
	s.await("a black picture", func() bool { return strings.Contains(s.stream(), "48;5;16m") })
	s.press("G")
	s.await("a white picture", func() bool { return strings.Contains(s.stream(), "48;5;231m") })

	s = h.start("PATH=" + notation.ShellWord(binDir) + " exec vbrtui ./-a:b.ts")
	s.seeViewer()
	s.press("I")
	s.see("needs ffmpeg")
}
