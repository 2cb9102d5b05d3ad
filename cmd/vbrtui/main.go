// Command vbrtui tells what constant-rate link a VBR video needs, how much the
// client must buffer, and which frames a proxy should cache to shrink both.
//
// Run "vbrtui --help" for the commands.
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/vbrtui/vbrtui/cmd/vbrtui/internal/early"
	"github.com/vbrtui/vbrtui/internal/outfile"
)

// Exit statuses.
const (
	exitDone        = 0
	exitFailed      = 1 // a check failed, or no solution exists
	exitBadInput    = 2 // bad usage or unreadable input
	exitInterrupted = 130
)

// A failure is an answer of "no" rather than a fault. Its text may be empty
// where the output has already said it all.
type failure string

func (f failure) Error() string { return string(f) }

// errReported stands for faults that have already been printed.
var errReported = errors.New("already reported")

func init() { early.Finish() }

func main() {
	ctx, interrupt := context.WithCancel(context.Background())
	con := &console{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	catchSignals(interrupt, con)
	os.Exit(run(ctx, os.Args[1:], con))
}

// catchSignals ends the program promptly on a signal. The work has a moment to
// wind up. After that only a terminal that is not yet as we found it is waited
// for, until a second signal or until its connection seems to have stalled.
func catchSignals(interrupt func(), con *console) {
	const moment, patience = 80 * time.Millisecond, 5 * time.Second
	caught := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(caught, s)
		}
	}
	found := terminalState()
	go func() {
		<-caught
		signal.Stop(caught)
		interrupt()
		exit := sync.OnceFunc(func() {
			outfile.Abandon()
			os.Exit(exitInterrupted)
		})
		time.AfterFunc(patience, exit)
		for restored := false; !restored; time.Sleep(moment) {
			restored = terminalState() == found
		}
		con.silence()
		exit()
	}()
}

// terminalState returns the modes of standard output, or zero if it is no terminal.
func terminalState() term.State {
	if state, err := term.GetState(int(os.Stdout.Fd())); err == nil {
		return *state
	}
	return term.State{}
}

// run is the whole program as a function of its arguments and streams.
func run(ctx context.Context, args []string, con *console) int {
	err := dispatch(ctx, args, con)
	if no, ok := errors.AsType[failure](err); ok {
		if no != "" {
			con.complain(no)
		}
		return exitFailed
	}
	switch {
	case err == nil:
		return exitDone
	case ctx.Err() != nil || errors.Is(err, context.Canceled):
		return exitInterrupted
	case !errors.Is(err, errReported):
		con.complain(err)
	}
	return exitBadInput
}
