package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/trace"
)

func init() {
	register(command{
		name: "check", rank: 70, operands: "FILE...", oneDash: ffmpegFlags,
		summary: "whether an encode keeps to its limits (exit status 0 or 1)",
		about: `A leaky-bucket check, as an encoder's VBV does it; it is not full HRD
conformance. With no limits given it takes the stream's own: its HRD parameters,
else x264's or x265's settings, else its level's. H.264 and HEVC are counted as
the encoder did, whatever the container. As CSV or JSON, one file has a row for
each late frame, and several have a row each.`,
		examples: []string{
			"vbrtui check out.mp4",
			"vbrtui check out.mp4 -maxrate 400k -bufsize 800k",
			"vbrtui check encodes/ --strict -o verdicts.csv",
			"vbrtui check film.mkv --rate 3M --buffer 4MB --delay 2s --cache 1%",
		},
		setup: setupCheck,
	})
}

// A checkRun is one run of the command.
type checkRun struct {
	con     *console
	in      input
	out     output
	request check.Request
	cache   notation.Budget
	strict  bool
}

func setupCheck(fs *pflag.FlagSet) action {
	link := limitedLinkFlags(fs)
	fs.Lookup("delay").DefValue = ""
	v := verdictFlags(fs, link.rate, link.buffer, link.model)
	summary := fs.Bool("summary", false, "a row for each file, as with several")
	strict := fs.Bool("strict", false, "refuse a file that is cut off or damaged, or whose frame rate is assumed")
	in, out := inputFlags(fs), outputFlags(fs)
	return func(ctx context.Context, con *console, operands []string) error {
		request, err := v.settle()
		if err := cmp.Or(err, v.bothOrNeither()); err != nil {
			return err
		}
		in.inspect, in.typesUnused = request.OwnLimits || !request.Stored, true
		list, err := in.list(ctx, con, operands, out.destination)
		if err != nil {
			return err
		}
		run := checkRun{con, in, out, request, link.cache.value, *strict}
		// A folder gives the same columns however many videos it holds.
		if *summary || len(list) != 1 || inputs.IsFolder(operands[0]) {
			return run.summary(ctx, list)
		}
		return run.one(ctx, list[0])
	}
}

func (c checkRun) judge(ctx context.Context, t *trace.Trace) (*check.Result, error) {
	if err := check.Unreliable(t); err != nil && c.strict {
		return nil, fmt.Errorf("no verdict with --strict: %w", err)
	}
	c.request.Cache = c.cache.Of(t.Total())
	r, err := check.Run(ctx, t, c.request)
	return r, withLimitsAdvice(err)
}

func (c checkRun) one(ctx context.Context, source inputs.Input) error {
	t, err := c.in.load(ctx, c.con, source)
	if err != nil {
		return err
	}
	r, err := c.judge(ctx, t)
	if err != nil {
		return inFile(source.Name, err)
	}
	table, forPeople := tables.Late(r.Trace, r.Late), c.out.format() == figure.ForPeople
	if forPeople {
		least, err := r.Least(ctx)
		if err != nil {
			return err
		}
		table = tables.Check(r, least)
		if r.Link.Rate > 0 && r.Link.Buffer > 0 { // the screen takes 0 for "work it out"
			words := append([]string{"  vbrtui", operand(source.Name), "--check"}, tables.CheckFlags(r.Request)...)
			table.Remarks = append(table.Remarks, "", "To see it on screen:", strings.Join(append(words, c.in.spelled()...), " "))
		}
	}
	if !forPeople || c.out.isFile() {
		c.con.note("%s: %s", notation.InputName(source.Name), strings.Join(append([]string{tables.CheckHeadline(r)}, tables.CheckLimits(r)...), " "))
	}
	return cmp.Or(c.out.print(ctx, c.con, table), failedUnless(r.Passes()))
}

func (c checkRun) summary(ctx context.Context, list []inputs.Input) error {
	rows, fault := eachInput(ctx, c.con, c.in, list, func(i int, t *trace.Trace) (tables.Checked, error) {
		r, err := c.judge(ctx, t)
		if err != nil {
			return tables.Checked{}, err
		}
		least, err := r.Least(ctx)
		return tables.CheckRow(list[i].Name, r, least), err
	})
	if len(rows) == 0 {
		return fault
	}
	table, allPass := tables.Checks(rows, len(list)-len(rows)), true
	for _, row := range rows {
		allPass = allPass && row.Passes
	}
	if c.out.format() != figure.ForPeople || c.out.isFile() {
		for _, line := range append(table.Remarks, table.Title) {
			c.con.note("%s", line)
		}
	}
	return cmp.Or(c.out.print(ctx, c.con, table), fault, failedUnless(allPass))
}

func failedUnless(passes bool) error {
	if passes {
		return nil
	}
	return failure("")
}
