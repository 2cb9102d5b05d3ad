package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/analysis/trials"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/svg"
	"github.com/vbrtui/vbrtui/internal/view/sweeps"
)

// sweepFlags are the flags that the simulators share.
type sweepFlags struct {
	output
	seed          *setting[int]
	runs          *setting[int]
	metrics       *setting[[]string]
	printScenario *bool
	wide, tui     *bool
	plot          plotting
	look          screenFlags
}

// sweepOptions takes the names of the simulator's metrics.
func sweepOptions(fs *pflag.FlagSet, metrics []string) sweepFlags {
	f := sweepFlags{
		seed:          option(fs, "seed", "N", "1", "seed of the first run; each further run adds one", notation.ParseCount),
		runs:          option(fs, "runs", "N", "1", "repeat N times, for means with 95% confidence intervals", parsePositive),
		metrics:       option(fs, "metric", "A,B", "", "rank and chart by these columns of the CSV", listOf(parseChoice("metric", metrics))).repeatable().among(metrics...),
		printScenario: fs.Bool("print-scenario", false, "print the scenario as commented TOML, to start your own from"),
		wide:          fs.Bool("wide", false, "show every row and metric, as CSV and JSON do, and no summary"),
		plot:          plotFlag(fs, "the first metric, or those of --metric,"),
		output:        chartOutputFlags(fs),
		tui:           fs.Bool("tui", false, "explore the results as charts; -o still writes its file"),
		look:          screenOptions(fs),
	}
	f.plot.ascii = f.look.ascii
	return f
}

func parsePositive(text string) (int, error) {
	n, err := notation.ParseCount(text)
	if err != nil || n == 0 {
		return 0, fmt.Errorf("%q is not a whole number above zero", text)
	}
	return n, nil
}

// printText writes a scenario for --print-scenario.
func (f sweepFlags) printText(ctx context.Context, con *console, text string) error {
	return f.write(ctx, con, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// run simulates under a progress bar, and shows the result as the flags ask.
// The inputs are the files that were read, which no output may replace.
func (f sweepFlags) run(ctx context.Context, con *console, inputs []string, simulate func(trials.Plan) (*sweeps.Outcome, error)) error {
	if err := f.protect(inputs...); err != nil {
		return err
	}
	if *f.tui {
		if f.chosen.given && !f.isFile() {
			return errors.New("--tui takes over the terminal: give --format a file with -o, or drop one of them")
		}
		if err := needTerminal(con); err != nil {
			return err
		}
	}
	update, done := con.progress("simulating")
	outcome, err := simulate(trials.Plan{Seed: uint64(f.seed.value), Runs: f.runs.value, Progress: update})
	done()
	if err != nil {
		return err
	}
	if empty := outcome.RankBy(f.metrics.value); len(empty) > 0 {
		con.note("there is no figure here for %s", strings.Join(empty, " or "))
	}
	if !*f.tui || f.isFile() {
		err = f.show(ctx, con, outcome)
	}
	if err != nil || !*f.tui {
		return err
	}
	return showSweep(ctx, con, outcome.Sweep, inputs, f.look)
}

func (f sweepFlags) show(ctx context.Context, con *console, o *sweeps.Outcome) error {
	charts, caption := o.Charts()
	if f.wantsChart() {
		return f.write(ctx, con, func(w io.Writer) error { return svg.WritePanels(w, charts, caption) })
	}
	table := o.Table
	if f.format() == figure.ForPeople && !*f.wide {
		table = figure.Table{Remarks: o.Summary()}
	}
	return f.plot.print(ctx, con, f.output, result{table, charts})
}

// openScenario opens a scenario file, or standard input for "-". The names of
// the built-in scenarios, if any, serve to correct a slip.
func openScenario(ctx context.Context, con *console, path string, builtIn ...string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(text.Watch(ctx, con.stdin, nil)), nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: is a directory, not a scenario", path)
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) && len(builtIn) > 0 {
		return nil, notation.Unknown("file or scenario", path, builtIn)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, cause.Err)
	}
	return struct {
		io.Reader
		io.Closer
	}{text.Watch(ctx, file, nil), file}, nil
}

// An override is what --set says, in the form that each simulator takes.
type override struct{ Flag, Key, Value string }

// setOption declares --set, which may be repeated.
func setOption(fs *pflag.FlagSet) *[]override {
	var all []override
	option(fs, "set", "KEY=VALUE", "", "change one key of the scenario; may be repeated", func(text string) (string, error) {
		key, value, ok := strings.Cut(text, "=")
		if key = strings.TrimSpace(key); !ok || key == "" {
			return "", fmt.Errorf("%q is not KEY=VALUE; --print-scenario shows the keys", text)
		}
		all = append(all, override{Flag: "--set " + key, Key: key, Value: value})
		return text, nil
	})
	return &all
}
