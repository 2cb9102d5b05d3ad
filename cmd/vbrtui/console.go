package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/mattn/go-runewidth"
	"golang.org/x/term"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace"
)

// A console is the program's three streams. Its methods are safe for
// concurrent use.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	mu       sync.Mutex
	barWidth int // of the progress line now on stderr; 0 for none
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// canShowScreens reports whether w is a terminal that can move its cursor.
func canShowScreens(w io.Writer) bool { return isTerminal(w) && os.Getenv("TERM") != "dumb" }

// complain prints a fault as one line.
func (c *console) complain(err error) { c.line("vbrtui: " + err.Error()) }

// note prints something that the user should know, away from the results.
func (c *console) note(format string, args ...any) {
	c.line("note: " + fmt.Sprintf(format, args...))
}

// notes prints what the loader has to say of an input.
func (c *console) notes(name string, notes []trace.Note) {
	for _, n := range notes {
		if n.Topic == trace.Warning {
			c.line("warning: " + notation.InputName(name) + ": " + n.Text)
		} else {
			c.note("%s: %s", notation.InputName(name), n.Text)
		}
	}
}

func (c *console) line(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drawBar("")
	fmt.Fprintln(c.stderr, notation.Printable(text))
}

// silence removes any progress line for good, for a process that is about to exit.
func (c *console) silence() {
	if isTerminal(c.stderr) {
		c.mu.Lock()
		c.drawBar("")
	}
}

// drawBar overwrites the progress line; "" removes it. The caller holds mu.
func (c *console) drawBar(text string) {
	if c.barWidth > 0 || text != "" {
		fmt.Fprint(c.stderr, "\r", runewidth.FillRight(text, c.barWidth), "\r")
	}
	c.barWidth = runewidth.StringWidth(text)
}

// progress returns a function to call with the fraction done, and one that
// removes the bar. Nothing is drawn for short work, or away from a terminal.
func (c *console) progress(label string) (update func(fraction float64), done func()) {
	if !isTerminal(c.stderr) {
		return func(float64) {}, func() {}
	}
	const cells, patience, interval = 24, 300 * time.Millisecond, 100 * time.Millisecond
	label = runewidth.Truncate(notation.Printable(label), 40, "...")
	next := time.Now().Add(patience)
	update = func(fraction float64) {
		c.mu.Lock()
		defer c.mu.Unlock()
		if now := time.Now(); now.After(next) {
			next = now.Add(interval)
			fraction = min(max(fraction, 0), 1)
			c.drawBar(fmt.Sprintf("%s [%-*s] %3.0f%%", label, cells, strings.Repeat("#", int(fraction*cells)), fraction*100))
		}
	}
	done = func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.drawBar("")
	}
	return update, done
}
