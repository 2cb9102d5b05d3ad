//go:build unix

package e2e

import (
	"encoding/base64"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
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
	for file, command := range map[string]string{"film-frames.csv": "frames", "film-bitrate-by-second.csv": "bitrate"} {
		if h.read(file) != h.output("vbrtui "+command+" film.txt --format csv") {
			t.Errorf("%s is not what vbrtui %s prints", file, command)
		}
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
