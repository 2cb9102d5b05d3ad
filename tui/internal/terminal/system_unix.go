//go:build unix

package terminal

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

const (
	controllingTerminal = "/dev/tty"
	unicodeByDefault    = false // no locale is the C locale
)

// hasJobControl reports whether a shell could bring the process back. Under
// "ssh -t host vbrtui" none can: the process is in the session leader's group,
// the system drops its SIGTSTP, and bubbletea would wait for SIGCONT for ever.
func hasJobControl() bool {
	session, sessionErr := unix.Getsid(0)
	group, groupErr := unix.Getpgid(0)
	return sessionErr == nil && groupErr == nil && group != session
}

// readableWithin uses select, since poll does not work on a terminal on macOS.
func readableWithin(f *os.File, limit time.Duration) bool {
	fd := int(f.Fd())
	if fd >= unix.FD_SETSIZE {
		return false
	}
	var set unix.FdSet
	set.Set(fd)
	timeout := unix.NsecToTimeval(limit.Nanoseconds())
	ready, err := unix.Select(fd+1, &set, nil, nil, &timeout)
	return err == nil && ready > 0
}
