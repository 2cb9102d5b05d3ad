package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func init() {
	register(command{
		name: "plan", rank: 60, operands: "FILE",
		summary: "the least rate, buffer, delay or cache, given the other three",
		about: `The sender pauses when the client's buffer is full, and the proxy holds whatever
would otherwise be late. Answers are rounded up. Left out, the cache is 0, the
delay 1 s and the buffer unlimited (shown as the least that works). If nothing
works, the exit status is 1.`,
		examples: []string{
			"vbrtui plan film.mp4 --solve rate --buffer 2MB",
			"vbrtui plan film.mp4 --solve delay --rate 3M",
			"vbrtui plan film.mp4 --solve cache --rate 2M --buffer 4MB --delay 500ms",
		},
		setup: setupPlan,
	})
}

// A limitedLink is the flags that describe a link with a limited buffer.
type limitedLink struct {
	rate   *setting[unit.Rate]
	buffer *setting[unit.Bits]
	cache  *setting[notation.Budget]
	model  model
}

func limitedLinkFlags(fs *pflag.FlagSet) limitedLink {
	l := limitedLink{
		rate:   option(fs, "rate", "RATE", "", "the link's rate: 1500k, 2M", notation.ParseRateOrZero),
		buffer: option(fs, "buffer", "SIZE", "", "the client's buffer: 4MB, 800kbit", notation.ParseSize).doubting(bareBuffer),
		cache:  option(fs, "cache", "SIZE", "", "what the proxy may hold: 2.7%, 4MB", notation.ParseBudget).doubting(bareBudget),
		model:  modelFlags(fs),
	}
	l.buffer.value = smoothing.Unlimited
	return l
}

func (l limitedLink) value(t *trace.Trace) smoothing.Link {
	return smoothing.Link{Model: l.model.value(), Rate: l.rate.value, Buffer: l.buffer.value, Cache: l.cache.value.Of(t.Total())}
}

func setupPlan(fs *pflag.FlagSet) action {
	wanted := choice(fs, "solve", "WHAT", string(smoothing.Rate), "rate, buffer, delay or cache", "quantity", smoothing.Resources())
	flags := limitedLinkFlags(fs)
	valid := func() error {
		switch name := string(wanted.value); {
		case !wanted.given && flags.rate.given:
			return errors.New("with --rate given, say what to find: --solve buffer, delay or cache")
		case fs.Changed(name):
			return fmt.Errorf("--solve %s finds the %s, so leave out --%s", name, name, name)
		case wanted.value != smoothing.Rate:
			return required(fs, "rate")
		}
		return nil
	}
	return tableAction(fs, valid, func(ctx context.Context, j job) (figure.Table, error) {
		given := flags.value(j.trace)
		link, err := given.Solve(ctx, j.trace, wanted.value)
		if none, ok := errors.AsType[*smoothing.NoSolutionError](err); ok {
			return figure.Table{}, failure(notation.InputName(j.path) + ": " + tables.NoSolution(j.trace, given, none))
		} else if err != nil {
			return figure.Table{}, err
		}
		table := tables.Plan(j.trace, link)
		table.Remarks = []string{
			fmt.Sprintf("The least %s is %s. To confirm:", wanted.value, tables.Amount(j.trace, link, wanted.value)),
			"  " + checkCommand(j, link),
		}
		return table, nil
	})
}

// checkCommand returns a command line that checks link on the job's file.
func checkCommand(j job, link smoothing.Link) string {
	flags := tables.CheckFlags(check.Request{Link: link, Stored: j.trace.Unit == ""})
	return strings.Join(slices.Concat([]string{"vbrtui check", operand(j.path)}, flags, j.in.spelled()), " ")
}
