package main

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/synth"
)

func init() {
	register(command{
		name: "synth", rank: 140,
		summary: "write a synthetic trace that behaves like film",
		about: `The trace has the minimum, maximum, mean and deviation that Oh and Song give for
the film, at 25 frames a second, but it is drawn at random: it is not the film.
The defaults make the built-in samples.`,
		examples: []string{"vbrtui synth --like terminator2 -o t2.txt", "vbrtui synth --frames 1000000 --seed 7 | vbrtui analyze -"},
		setup:    setupSynth,
	})
}

func setupSynth(fs *pflag.FlagSet) action {
	like := choice(fs, "like", "FILM", synth.Films()[0], strings.Join(synth.Films(), " or "), "film", synth.Films())
	frames := option(fs, "frames", "N", "40000", "how many frames", notation.ParseCount)
	seed := option(fs, "seed", "N", "1", "the same seed gives the same trace", notation.ParseCount)
	out := destinationFlag(fs, "write to FILE")
	return func(ctx context.Context, con *console, _ []string) error {
		if err := out.protect(); err != nil {
			return err
		}
		return out.write(ctx, con, func(w io.Writer) error {
			notes, err := synth.Write(ctx, w, synth.Options{Like: like.value, Frames: frames.value, Seed: uint64(seed.value)})
			con.notes(like.value, notes)
			return err
		})
	}
}
