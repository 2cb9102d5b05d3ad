//go:build unix

package terminal

import (
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// hasJobControl reports whether a shell could bring the process back.
//
// Under "ssh -t host vbrtui" none can: the process is in the session leader's
// group, the system drops its SIGTSTP, and it would wait for SIGCONT for
// ever. Under "docker run --init" it has a group of its own and would stop, but
// what made the group is no shell. A shell shields itself from SIGTSTP, which
// Linux shows; elsewhere a group of its own is taken for enough.
func hasJobControl() bool {
	session, sessionErr := unix.Getsid(0)
	group, groupErr := unix.Getpgid(0)
	if sessionErr != nil || groupErr != nil || group == session {
		return false
	}
	for pid := os.Getppid(); pid > 0; {
		p, known := describe(pid)
		if !known {
			return true
		}
		if its, _ := unix.Getpgid(pid); its != group {
			// sudo catches the signal, to pass the stop on to its shell. An init has none.
			its, _ := unix.Getsid(pid)
			return its == session && (p.ignoresStop || p.catchesStop && pid != 1)
		}
		pid = p.parent
	}
	return false
}

// stopJob stops the process group, and returns once it is continued.
func stopJob() error {
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, unix.SIGCONT)
	defer signal.Stop(continued)
	if err := unix.Kill(0, unix.SIGTSTP); err != nil {
		return err
	}
	<-continued
	// "kill %1" continues the job too. Its signal must have time to end the
	// process, which would stop again on touching the terminal from the background.
	group, _ := unix.Getpgid(0) // a process always has one
	for range 100 {
		if front, err := unix.IoctlGetInt(int(os.Stdout.Fd()), unix.TIOCGPGRP); err != nil || front == group {
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	return nil
}

// A process is what /proc says of one.
type process struct {
	parent                   int
	ignoresStop, catchesStop bool
}

func describe(pid int) (p process, known bool) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid)) // without it, nothing is known
	for line := range strings.Lines(string(status)) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), ":\t")
		signals, _ := strconv.ParseUint(value, 16, 64) // on the lines that are masks
		hasStop := signals>>(unix.SIGTSTP-1)&1 != 0
		switch name {
		case "PPid":
			p.parent, _ = strconv.Atoi(value)
		case "SigIgn":
			p.ignoresStop, known = hasStop, true
		case "SigCgt":
			p.catchesStop = hasStop
		}
	}
	return p, known
}
