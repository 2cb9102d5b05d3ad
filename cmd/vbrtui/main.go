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
	"syscall"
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

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], &console{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr})
	stop()
	os.Exit(status)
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
	case ctx.Err() != nil:
		return exitInterrupted
	case !errors.Is(err, errReported):
		con.complain(err)
	}
	return exitBadInput
}
