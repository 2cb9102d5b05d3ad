//go:build unix

package e2e

import (
	"os"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

const interrupted = 130

func TestCtrlCQuits(t *testing.T) {
	s := newHome(t).start("exec vbrtui film.txt --mouse")
	s.seeViewer()
	s.press("d") // even from a prompt
	s.press(ctrlC)
	s.wantExit(0)
}

func TestSignalsRestoreTheTerminal(t *testing.T) {
	h := newHome(t)
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP} {
		s := h.start("exec vbrtui film.txt --mouse")
		s.seeViewer()
		if err := s.cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		s.wantExit(interrupted)
		if screen := strings.TrimSpace(s.screen()); screen != "" {
			t.Errorf("%v left this on the screen:\n%s", signal, screen)
		}
	}
}

// suspended starts the viewer from an interactive shell, and presses Ctrl-Z.
func (h *home) suspended(arguments string) *session {
	h.t.Helper()
	s := h.start("exec sh -i")
	s.see("prompt>")
	s.cooked = s.modes() // a shell that edits lines has modes of its own
	s.press("vbrtui " + arguments + "\n")
	s.seeViewer()
	s.press(ctrlZ)
	s.await("a second prompt", func() bool { return strings.Count(s.screen(), "prompt>") == 2 })
	s.wantRestored()
	return s
}

func TestCtrlZAndFg(t *testing.T) {
	s := newHome(t).suspended("film.txt --mouse")
	s.resize(100, 30)
	s.press("fg; echo status $?\n")
	s.seeViewer()
	s.await("the mouse to work again", func() bool { return s.privateModes()[mouse] })
	s.await("the new size", func() bool { return strings.Contains(strings.Split(s.screen(), "\n")[29], "q quit") })
	s.wantTakenOver()
	s.moveCursor(right)
	s.press("q")
	s.see("status 0")
	s.await("the shell's modes", func() bool { return s.modes() == s.cooked })
	s.wantRestored()
}

func TestSuspendedJobCanBeKilled(t *testing.T) {
	h := newHome(t)
	ended := h.lifeline()
	s := h.suspended("film.txt 9>lifeline")
	s.press("kill %1; kill -CONT %1\n")
	s.awaitClosed("the job to end", ended)
}

func TestCtrlZWithNoShellToReturnTo(t *testing.T) {
	h := newHome(t)
	lines := []string{"exec vbrtui film.txt"}
	if runtime.GOOS == "linux" {
		lines = append(lines, "exec bareinit vbrtui film.txt", "exec bareinit sh -c 'vbrtui film.txt; true'")
	}
	for _, line := range lines {
		s := h.start(line)
		s.seeViewer()
		s.press(ctrlZ)
		s.moveCursor(right)
		if strings.Contains(s.stream(), altScreen+"l") {
			t.Errorf("%s: gave up the terminal", line)
		}
		s.press("q")
		s.wantExit(0)
	}
}

func TestCtrlZInAScriptUnderAShellUnderAnInit(t *testing.T) {
	s := newHome(t).start("exec bareinit sh -i")
	s.see("prompt>")
	s.press("sh -c 'vbrtui film.txt; true'\n")
	s.seeViewer()
	s.press(ctrlZ)
	s.see("Stopped")
	s.press("fg; exit\n")
	s.seeViewer()
	s.press("q")
	s.awaitClosed("the shell to end", s.exited)
}

func TestHangUpEndsTheProcess(t *testing.T) {
	for name, line := range map[string]string{
		"by signal": "exec vbrtui film.txt 9>lifeline",
		// Only the leader is signalled, and this one stays.
		"by end of input":        "trap '' HUP; vbrtui film.txt 9>lifeline; true",
		"by end of input, piped": "trap '' HUP; cat film.txt | vbrtui - 9>lifeline; true",
	} {
		t.Run(name, func(t *testing.T) {
			h := newHome(t)
			ended := h.lifeline()
			s := h.start(line)
			s.seeViewer()
			s.master.Close()
			s.awaitClosed("the process to end", ended)
		})
	}
}

func TestPanicRestoresTheTerminalAndCanBeRead(t *testing.T) {
	h := newHome(t)
	for _, place := range []string{"init", "update", "view", "command", "batch"} {
		s := h.start("exec panicky " + place)
		if place != "init" {
			s.see("waiting with TERM=xterm-256color")
			s.wantTakenOver()
			s.press("x")
		}
		s.wantExit(2)
		stream := s.stream()
		afterwards := stream[strings.LastIndex(stream, "\x1b[?"+altScreen+"l")+1:]
		if !strings.Contains(afterwards, "broken "+place) || !strings.Contains(afterwards, "main.failIn") {
			t.Errorf("want the panic in %s and its stack on the normal screen, got:\n%s", place, afterwards)
		}
	}
}

func TestCtrlCEndsALongPlainCommand(t *testing.T) {
	h := newHome(t)
	h.output("vbrtui synth --like starwars --frames 300000 -o long.txt")
	s := h.start("exec vbrtui compare long.txt --algo latest -o out.csv --cache 5%" + strings.Repeat(",5%", 20_000))
	s.see("selecting [")
	s.press(ctrlC)
	s.wantExit(interrupted)
	if files, _ := os.ReadDir(h.dir); len(files) != 2 {
		t.Errorf("want only the two traces, got %v", files)
	}
	if screen := s.screen(); strings.Contains(screen, "selecting") {
		t.Errorf("the progress bar was left behind:\n%s", screen)
	}
}
