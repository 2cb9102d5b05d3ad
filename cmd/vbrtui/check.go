package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/report"
	"github.com/vbrtui/vbrtui/internal/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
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
	return tableAction(fs, check, func(ctx context.Context, j job) (report.Table, error) {
		link := flags.value(j.trace)
		if !flags.model.delay.given {
			link.Model, link.StartFill = smoothing.Model{Prefix: link.Prefix}, fill.value
		}
		played, err := link.Play(j.trace)
		if err != nil {
			return report.Table{}, err
		}
		table := tables.Late(j.trace, played.Late)
		if j.forPeople {
			if table.Remarks, err = checkRemarks(ctx, j.trace, link, played); err != nil {
				return report.Table{}, err
			}
		}
		if !j.forPeople || j.toFile {
			j.con.note("%s: %s", notation.InputName(j.path), checkVerdict(link, played))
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

func checkVerdict(link smoothing.Link, played *smoothing.Playback) string {
	verdict := "PASS: no frame is late"
	if n := len(played.Late); n > 0 {
		verdict = "FAIL: " + notation.Plural(n, "late frame")
	}
	return fmt.Sprintf("%s at %s with a buffer of %s.", verdict, notation.Rate(link.Rate), notation.Size(link.Buffer))
}

func checkRemarks(ctx context.Context, t *trace.Trace, link smoothing.Link, played *smoothing.Playback) ([]string, error) {
	var start []string
	if link.StartFill > 0 {
		start = append(start, fmt.Sprintf("with the buffer %s%% full (--fill)", notation.Number(100*link.StartFill)))
	}
	if link.StartFill == 0 || link.Rate > 0 { // an idle link never fills the buffer
		start = append(start, "after "+notation.Duration(link.Wait(t)))
	}
	lines := []string{
		checkVerdict(link, played),
		"Playback starts " + strings.Join(start, ", ") + ".",
		fmt.Sprintf("The lowest fill is %s, after frame %d at %s.",
			notation.Size(played.Lowest), played.LowestFrame, notation.Clock(t.Time(played.LowestFrame), 2)),
	}
	for _, pair := range [][2]smoothing.Resource{{smoothing.Rate, smoothing.Buffer}, {smoothing.Buffer, smoothing.Rate}} {
		wanted, kept := pair[0], pair[1]
		least, err := link.Solve(ctx, t, wanted)
		_, none := errors.AsType[*smoothing.NoSolutionError](err)
		switch {
		case none:
			lines = append(lines, fmt.Sprintf("No %s would pass with this %s.", wanted, kept))
		case err != nil:
			return nil, err
		case wanted == smoothing.Rate && least.Rate == 0:
			lines = append(lines, "Any rate passes with this buffer: the whole video is there at the start.")
		default:
			lines = append(lines, fmt.Sprintf("The least %s that passes with this %s is %s.", wanted, kept, tables.Amount(t, least, wanted)))
		}
	}
	return lines, nil
}
