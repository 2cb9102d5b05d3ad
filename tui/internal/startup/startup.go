// Package startup keeps bubbletea from querying the terminal as the program
// starts.
//
// Bubbletea's init asks the terminal for its background colour, and waits five
// seconds where nothing answers, whatever the command. It does not ask a dumb
// terminal, so TERM says "dumb" from this package's init until [Finish].
//
// Go initialises next the first package, by import path, whose imports are all
// done. This one imports only syscall and sorts before time, which bubbletea
// needs, so it comes first. Any further import here could undo that.
package startup

import "syscall"

var term, termIsSet = syscall.Getenv("TERM")

// Setting a variable fails only for a name or value that the system could not
// have passed in.
func init() { _ = syscall.Setenv("TERM", "dumb") }

// Finish puts TERM back. Call it from the init of a package that imports bubbletea.
func Finish() {
	if termIsSet {
		_ = syscall.Setenv("TERM", term)
	} else {
		_ = syscall.Unsetenv("TERM")
	}
}
