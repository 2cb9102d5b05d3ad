//go:build unix

package e2e

import (
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

const patience = 2 * time.Minute

// A session is a process in a pseudo-terminal. An emulator keeps the screen,
// but its answers to queries are thrown away.
type session struct {
	t      *testing.T
	cmd    *exec.Cmd
	master *os.File
	cooked term.State // the terminal's modes before the process started

	exited, drained chan struct{}

	mu       sync.Mutex
	emulator *vt.Emulator
	received []byte
	lastByte time.Time
}

// start runs a command line as the leader of a session on an 80x24 terminal.
func (h *home) start(line string) *session {
	h.t.Helper()
	return h.startSized(line, 80, 24)
}

func (h *home) startSized(line string, width, height int) *session {
	t := h.t
	t.Helper()
	master, slave := openTerminal(t)
	defer slave.Close()
	s := &session{
		t: t, cmd: h.shell(line), master: master, emulator: vt.NewEmulator(80, 24),
		exited: make(chan struct{}), drained: make(chan struct{}),
	}
	s.resize(width, height)
	s.cooked = s.modes()
	s.cmd.Stdin, s.cmd.Stdout, s.cmd.Stderr = slave, slave, slave
	s.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := s.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = s.cmd.Wait() // the status is in ProcessState
		close(s.exited)
	}()
	go func() { _, _ = io.Copy(io.Discard, s.emulator) }()
	go func() {
		_, _ = io.Copy(s, master) // ends in an error when the other side closes
		close(s.drained)
	}()
	t.Cleanup(func() {
		master.Close()
		_ = s.cmd.Process.Kill() // it has usually ended
		<-s.exited
	})
	return s
}

// openTerminal returns a master that does not block, since closing one that
// does would not end a read, and so would not hang up.
func openTerminal(t *testing.T) (master, slave *os.File) {
	t.Helper()
	blocking, slave, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer blocking.Close()
	fd, err := unix.FcntlInt(blocking.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err == nil {
		err = unix.SetNonblock(fd, true)
	}
	if err != nil {
		t.Fatal(err)
	}
	return os.NewFile(uintptr(fd), blocking.Name()), slave
}

// Write takes what the process sends to its terminal.
func (s *session) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.received, s.lastByte = append(s.received, p...), time.Now()
	return s.emulator.Write(p)
}

func (s *session) control(act func(fd int) error) {
	s.t.Helper()
	var failure error
	conn, err := s.master.SyscallConn()
	if err == nil {
		err = conn.Control(func(fd uintptr) { failure = act(int(fd)) })
	}
	if err != nil || failure != nil {
		s.t.Fatal(err, failure)
	}
}

func (s *session) modes() (modes term.State) {
	s.control(func(fd int) error {
		state, err := term.GetState(fd)
		if err == nil {
			modes = *state
		}
		return err
	})
	return modes
}

func (s *session) resize(width, height int) {
	if width > 0 {
		s.mu.Lock()
		s.emulator.Resize(width, height)
		s.mu.Unlock()
	}
	s.control(func(fd int) error {
		return unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Col: uint16(width), Row: uint16(height)})
	})
}

func (s *session) press(keys string) {
	s.t.Helper()
	if _, err := s.master.WriteString(keys); err != nil {
		s.t.Fatal(err)
	}
}

func (s *session) screen() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.emulator.String()
}

// stream returns every byte sent to the terminal so far.
func (s *session) stream() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.received)
}

func (s *session) await(what string, holds func() bool) {
	s.t.Helper()
	for deadline := time.After(patience); !holds(); {
		select {
		case <-time.After(5 * time.Millisecond):
		case <-deadline:
			s.t.Fatalf("gave up waiting for %s; the screen is:\n%s", what, s.screen())
		case <-s.drained:
			if !holds() {
				s.t.Fatalf("the terminal closed before %s; the screen is:\n%s", what, s.screen())
			}
		}
	}
}

// see waits until the screen holds all of the texts.
func (s *session) see(texts ...string) {
	s.t.Helper()
	s.await(strings.Join(texts, " and "), func() bool {
		screen := s.screen()
		for _, text := range texts {
			if !strings.Contains(screen, text) {
				return false
			}
		}
		return true
	})
}

// awaitSilence waits until nothing has been written for some time.
func (s *session) awaitSilence(length time.Duration) {
	s.t.Helper()
	s.await("silence", func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		return time.Since(s.lastByte) > length
	})
}

func (s *session) awaitClosed(what string, c <-chan struct{}) {
	s.t.Helper()
	select {
	case <-c:
	case <-time.After(patience):
		s.t.Fatalf("gave up waiting for %s; the screen is:\n%s", what, s.screen())
	}
}

// wantExit waits for the process to end, and checks how it left the terminal.
func (s *session) wantExit(status int) {
	s.t.Helper()
	s.awaitClosed("the process to end", s.exited)
	s.awaitClosed("the last output", s.drained)
	if got := s.cmd.ProcessState; got.ExitCode() != status {
		s.t.Errorf("ended with %v, want status %d; the screen is:\n%s", got, status, s.screen())
	}
	s.wantRestored()
	if sent := query.FindString(s.stream()); sent != "" {
		s.t.Errorf("sent the query %q, which a terminal need not answer", sent)
	}
}

var (
	// query matches requests for a colour, the cursor's place, attributes, a mode or a setting.
	query = regexp.MustCompile(`\x1b(\][0-9;]+;\?|\[[?>=]?[0-9]*[nc]|\[\?[0-9]+\$p|P[$+]q)`)

	modeChange = regexp.MustCompile(`\x1b\[\?([0-9]+)([hl])`)
)

// The private modes that the program sets.
const (
	cursorShown = "25"
	mouse       = "1002"
	altScreen   = "1049"
)

// privateModes returns which are on, by their number.
func (s *session) privateModes() map[string]bool {
	on := map[string]bool{cursorShown: true}
	for _, change := range modeChange.FindAllStringSubmatch(s.stream(), -1) {
		on[change[1]] = change[2] == "h"
	}
	return on
}

func (s *session) wantRestored() {
	s.t.Helper()
	if now := s.modes(); now != s.cooked {
		s.t.Errorf("the terminal's modes are %+v, and were %+v", now, s.cooked)
	}
	for mode, on := range s.privateModes() {
		if on != (mode == cursorShown) {
			s.t.Errorf("private mode %s was left %v", mode, on)
		}
	}
}

// wantTakenOver is the opposite of wantRestored, which would otherwise prove nothing.
func (s *session) wantTakenOver() {
	s.t.Helper()
	if on := s.privateModes(); s.modes() == s.cooked || !on[altScreen] || on[cursorShown] {
		s.t.Errorf("want raw mode, the alternate screen and no cursor; the private modes are %v", on)
	}
}
