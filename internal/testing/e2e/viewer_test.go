//go:build unix

package e2e

import (
	"encoding/base64"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"
)

const (
	right, left  = "\x1b[C", "\x1b[D"
	ctrlC, ctrlZ = "\x03", "\x1a"
)

// seeViewer waits for the first screen of a loaded trace, to its last line.
func (s *session) seeViewer() {
	s.t.Helper()
	s.seeTab("1 Trace")
	s.see("Needs a constant", "q quit")
}

// seeTab waits until a tab is the active one, which is in reverse video.
func (s *session) seeTab(name string) {
	s.t.Helper()
	s.await("the tab "+name, func() bool {
		var reversed []rune
		for _, g := range slices.Concat(s.glyphs()[:2]...) {
			if g.reverse {
				reversed = append(reversed, g.char)
			}
		}
		return strings.Contains(string(reversed), " "+name)
	})
}

var readOut = regexp.MustCompile(`[▲^] frame ([0-9,]+)`)

// cursor returns the frame in the read-out, or -1.
func (s *session) cursor() int {
	found := readOut.FindStringSubmatch(s.screen())
	if found == nil {
		return -1
	}
	frame, _ := strconv.Atoi(strings.ReplaceAll(found[1], ",", ""))
	return frame
}

// moveCursor presses a key and waits for the read-out to follow.
func (s *session) moveCursor(key string) {
	s.t.Helper()
	s.await("the read-out", func() bool { return s.cursor() >= 0 })
	before := s.cursor()
	s.press(key)
	s.await("the cursor to move", func() bool { now := s.cursor(); return now >= 0 && now != before })
}

func TestFirstScreenKeysExportAndQuit(t *testing.T) {
	h := newHome(t)
	s := h.start("echo before; exec vbrtui film.txt")
	s.seeViewer()
	s.see("film.txt", "synthetic")
	s.wantTakenOver()

	s.press("G")
	s.await("the last frame", func() bool { return s.cursor() == 1999 })
	s.press("?")
	s.see("Keys")
	s.press("\x1b")
	s.seeViewer()

	s.press("2")
	s.seeTab("2 Slope")
	s.see("t_peak")
	s.press("1")
	s.seeViewer()
	s.press("e")
	s.see("Wrote")
	exported, _ := filepath.Glob(h.path("*.csv"))
	if len(exported) != 1 || h.read(filepath.Base(exported[0])) != h.output("vbrtui frames film.txt --format csv") {
		t.Errorf("want one export, the same as vbrtui frames prints; got %q", exported)
	}

	s.press("q")
	s.wantExit(0)
	if screen := strings.TrimSpace(s.screen()); screen != "before" {
		t.Errorf("want the earlier screen back as it was, got:\n%s", screen)
	}
}

func TestSamplesAreInTheBinary(t *testing.T) {
	s := newHome(t).start("mkdir empty; cd empty; exec vbrtui")
	s.see("synthetic")
	s.press("\r")
	s.seeViewer()
	s.press("q")
	s.wantExit(0)
}

func TestPlainCommandsLeaveTheTerminalAlone(t *testing.T) {
	h := newHome(t)
	for line, want := range map[string]string{"--version": "vbrtui ", "--help": "--version", "analyze film.txt": "CBR rate"} {
		s := h.start("exec vbrtui " + line)
		s.wantExit(0)
		if sent := s.stream(); !strings.Contains(sent, want) || strings.Contains(sent, "\x1b") {
			t.Errorf("vbrtui %s: want %q and no escape sequence, got %q", line, want, sent)
		}
	}
}

func TestDumbTerminalGetsTheTables(t *testing.T) {
	s := newHome(t).startSized("TERM=dumb exec vbrtui film.txt", 100, 200)
	s.wantExit(0)
	if sent := s.stream(); strings.Contains(sent, "\x1b") || !strings.Contains(sent, "CBR rate") || !strings.Contains(sent, "normalized") {
		t.Errorf("want analyze and compare with no escape sequence, got %q", sent)
	}
}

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

func TestPipedTraceIsInteractive(t *testing.T) {
	s := newHome(t).start("cat film.txt | vbrtui -")
	s.seeViewer()
	s.moveCursor(right)
	s.press("q")
	s.wantExit(0)
}

func TestQuitWhileThePipeIsStillOpen(t *testing.T) {
	s := newHome(t).start("mkfifo slow; exec vbrtui - 0<>slow")
	s.see("standard input", "q quit")
	s.press("q")
	s.wantExit(0)
}

func TestResize(t *testing.T) {
	s := newHome(t).start("exec vbrtui film.txt")
	s.seeViewer()
	s.followsResizes()
	s.press("q")
	s.wantExit(0)
}

// followsResizes expects the screen to fill a larger window, and the cursor to
// outlast one that is too small.
func (s *session) followsResizes() {
	s.t.Helper()
	s.moveCursor(right)
	frame := s.cursor()
	s.resize(30, 8)
	s.see("too small")
	s.resize(140, 40)
	s.await("a screen of 140x40 with the same cursor", func() bool {
		lines := strings.Split(s.screen(), "\n")
		last := strings.TrimRight(lines[len(lines)-1], " ")
		return len(lines) == 40 && strings.HasSuffix(last, "q quit") && len([]rune(last)) > 130 && s.cursor() == frame
	})
}

func TestTerminalOfUnknownSize(t *testing.T) {
	s := newHome(t).startSized("exec vbrtui film.txt", 0, 0)
	s.seeViewer()
	s.press("q")
	s.wantExit(0)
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

func TestCopyReachesTheClipboard(t *testing.T) {
	clipboard := regexp.MustCompile(`\x1b\]52;c;([A-Za-z0-9+/=]*)\a`)
	s := newHome(t).start("exec vbrtui film.txt")
	s.seeViewer()
	s.press("y")
	s.await("OSC 52", func() bool { return clipboard.MatchString(s.stream()) })
	copied, err := base64.StdEncoding.DecodeString(clipboard.FindStringSubmatch(s.stream())[1])
	if err != nil || !strings.HasPrefix(string(copied), "frame") {
		t.Errorf("want the table of frames, got %.80q (%v)", copied, err)
	}
	s.see("Copied")
	s.press("q")
	s.wantExit(0)
}
