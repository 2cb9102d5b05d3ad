package main

import (
	"context"

	"github.com/spf13/pflag"
)

// openCommand is what runs when no command is named.
var openCommand = command{
	operands: "[FILE...]",
	summary:  "what link, buffer and proxy cache a VBR video needs",
	about:    `FILE is a frame-size trace, ffprobe output or a video; "-" is standard input.`,
	examples: []string{"vbrtui traces/starwars.txt"},
	setup: func(fs *pflag.FlagSet) action {
		in := inputFlags(fs)
		return func(ctx context.Context, con *console, paths []string) error {
			for _, path := range paths {
				if _, err := in.load(ctx, con, path); err != nil {
					return err
				}
			}
			return nil
		}
	},
}
