package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
)

func init() {
	register(command{
		name: "check", rank: 70, operands: "FILE",
		summary: "whether an encode plays at a rate and buffer (exit status 0 or 1)",
		about: `A leaky-bucket check on frame sizes, as an encoder's VBV does it; it is not
full HRD conformance. Playback starts when the buffer is --fill full, or after
--delay. The rows are the frames that are late once the cache is used up.`,
		examples: []string{
			"vbrtui check out.mp4 --rate 400k --buffer 800kbit   # -maxrate and -bufsize",
			"vbrtui check film.mkv --rate 3M --buffer 4MB --delay 2s --cache 1%",
		},
		setup: setupCheck,
	})
}

func setupCheck(fs *pflag.FlagSet) action {
	flags := limitedLinkFlags(fs)
	fs.Lookup("delay").DefValue = ""
	fill := option(fs, "fill", "SHARE", "0.9", "how full the buffer is when playback starts", parseFill)
	check := func() error {
		if fill.given && flags.model.delay.given {
			return errors.New("--fill and --delay both say when playback starts: give one")
		}
		return required(fs, "rate", "buffer")
	}
	return tableAction(fs, check, func(ctx context.Context, j job) (figure.Table, error) {
		link := flags.value(j.trace)
		if !flags.model.delay.given {
			link.Model, link.StartFill = smoothing.Model{Prefix: link.Prefix}, fill.value
		}
		played, err := link.Play(j.trace)
		if err != nil {
			return figure.Table{}, err
		}
		table := tables.Late(j.trace, played.Late)
		if j.forPeople {
			if table.Remarks, err = tables.CheckRemarks(ctx, j.trace, link, played); err != nil {
				return figure.Table{}, err
			}
		}
		if !j.forPeople || j.toFile {
			j.con.note("%s: %s", notation.InputName(j.path), tables.CheckVerdict(link, played))
		}
		if len(played.Late) > 0 {
			return table, failure("")
		}
		return table, nil
	})
}

func parseFill(text string) (float64, error) {
	share, err := notation.ParseNumber(text)
	if err == nil && share > 1 {
		return 0, fmt.Errorf("%q is more than full: give a share from 0 to 1, or a percentage", text)
	}
	return share, err
}
