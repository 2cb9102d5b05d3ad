// Package early readies the process before most other packages are initialised,
// since on an MP4 starting up takes longer than the work does.
//
// Go initialises next the first package, by import path, whose imports are all
// done. This one imports nothing that needs more than syscall, so it comes before
// os and all that depends on os. Any further import here could undo that.
package early

import "syscall"

var path, pathIsSet = syscall.Getenv("PATH")

func init() {
	useHugePages()
	// A text field brings a clipboard package that we never use, and whose init
	// searches every folder of PATH for several programs.
	_ = syscall.Unsetenv("PATH")
}

// Finish puts PATH back. The command calls it before anything else.
func Finish() {
	if pathIsSet {
		_ = syscall.Setenv("PATH", path) // it came from the system, so it is valid
	}
}
