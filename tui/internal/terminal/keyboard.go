package terminal

import (
	"os"
	"time"

	"golang.org/x/term"

	"github.com/vbrtui/vbrtui/internal/text"
)

// A keyboard is the terminal's input. It is still a file, which bubbletea needs
// in order to set raw mode and to cancel a read.
type keyboard struct {
	*os.File
	gone func() // called when the terminal goes away
}

// openKeyboard finds the terminal: standard input, or else the controlling
// terminal, or else standard output, which on a terminal can be read too.
func openKeyboard(gone func()) (k keyboard, release func()) {
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return keyboard{os.Stdin, gone}, func() {}
	}
	tty, err := os.OpenFile(controllingTerminal, os.O_RDWR, 0)
	if err != nil {
		return keyboard{os.Stdout, gone}, func() {}
	}
	return keyboard{tty, gone}, func() { tty.Close() }
}

// unfinished matches input that ends part of the way through an escape sequence.
var unfinished = text.Pattern(`\x1b(O|\[[0-9;<]*)?$`)

// Read waits a moment for the rest of an escape sequence. A slow connection can
// split an arrow key, which would otherwise be taken for Esc and two letters.
func (k keyboard) Read(p []byte) (int, error) {
	const patience = 50 * time.Millisecond
	n, err := k.File.Read(p)
	for err == nil && n < len(p) && unfinished().Match(p[:n]) && readableWithin(k.File, patience) {
		var more int
		more, err = k.File.Read(p[n:])
		n += more
	}
	if err != nil {
		k.gone() // bubbletea would go on for ever after the end of input
	}
	return n, err
}
