//go:build unix

package terminal

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

const controllingTerminal = "/dev/tty"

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
