package main

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/tui"
)

// openCommand is what runs when no command is named.
var openCommand = command{
	operands: "[FILE...]",
	summary:  "what link, buffer and proxy cache a VBR video needs",
	about: `Opens each FILE in the interactive view; with none, offers samples and a file
picker. FILE is a video, an HLS or DASH package, a frame-size trace or ffprobe
output; or a URL of one, a folder of videos, or "-" for standard input. The
flags are where the view starts: press ? there for the keys. Where standard
output is no terminal, prints analyze and compare instead.`,
	examples: []string{
		"vbrtui film.mp4",
		"vbrtui trace.txt --unit bits --fps 24",
		"vbrtui master.m3u8 --from 1:00 --to 2:30",
		"vbrtui plan film.mp4 --solve rate --buffer 2MB",
		"ssh -t encoder vbrtui /srv/out/film.mkv",
	},
	setup: func(fs *pflag.FlagSet) action {
		c, in, look := comparisonFlags(fs), inputFlags(fs), screenOptions(fs)
		return func(ctx context.Context, con *console, paths []string) error {
			if !canShowScreens(con.stdout) {
				return (&overview{con: con, in: in, compare: c, ascii: look.value().ASCII}).print(ctx, paths)
			}
			return openViewer(ctx, con, tui.Options{
				Look: look.value(), Paths: paths, Stdin: con.stdin, Reading: in.options(),
				Caching: c.options(), Algorithms: c.algorithms.value, Budgets: c.givenBudgets(), Version: version(),
			})
		}
	},
}

// givenBudgets leaves the default to the interactive view, which widens it as needed.
func (c comparison) givenBudgets() []notation.Budget {
	if !c.budgets.given {
		return nil
	}
	return c.budgets.value
}

// openViewer runs the interactive view, and afterwards reports the files that
// it could not read.
func openViewer(ctx context.Context, con *console, options tui.Options) error {
	if err := stdinOnce(options.Paths); err != nil {
		return err
	}
	if stdin, ok := con.stdin.(*os.File); ok && isTerminal(stdin) && slices.Contains(options.Paths, "-") {
		return errors.New("standard input is the terminal; pipe a trace in, as in: cat trace.txt | vbrtui -")
	}
	err := tui.Run(ctx, options)
	unread, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return err
	}
	for _, fault := range unread.Unwrap() {
		con.complain(fault)
	}
	return errReported
}
