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
	oneDash: ffmpegFlags,
	setup:   setupOpen,
}

func setupOpen(fs *pflag.FlagSet) action {
	c := comparisonFlags(fs)
	fs.Lookup("algo").Usage = "the algorithms to start with"
	v, in, follow, look := optionalVerdictFlags(fs, c), inputFlags(fs), followFlag(fs), screenOptions(fs)
	return func(ctx context.Context, con *console, operands []string) error {
		request, err := v.request()
		if err != nil {
			return err
		}
		if !canShowScreens(con.stdout) {
			if *follow {
				return errors.New("--follow needs a terminal that can show the interactive view; over SSH, use ssh -t")
			}
			in.inspect = request != nil
			return (&overview{con: con, in: in, compare: c, verdict: request, ascii: look.value().ASCII}).print(ctx, operands)
		}
		options := tui.Options{
			Look: look.value(), Paths: operands, Stdin: con.stdin, Reading: in.options(), Follow: *follow,
			Caching: c.options(), Budgets: c.givenBudgets(), Version: version(),
		}
		if c.algorithms.given {
			options.Algorithms = c.algorithms.value
		}
		if request != nil {
			options.Check = &tui.CheckOptions{Fill: request.StartFill, ByDelay: !request.AutoStart && request.StartFill == 0, Stored: request.Stored, MaybeBits: request.MaybeBits}
			if options.Check.ByDelay {
				options.Caching.Delay = request.Delay
			}
		}
		return openViewer(ctx, con, options)
	}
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
