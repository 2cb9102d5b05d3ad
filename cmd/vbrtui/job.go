package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
)

// inFile says which file an error is about, and how to mend it if a flag can.
func inFile(path string, err error) error {
	_, isFailure := errors.AsType[failure](err)
	switch {
	case err == nil || isFailure:
		return err
	case errors.Is(err, smoothing.ErrNoFiniteRate):
		return fmt.Errorf("%s: %w: give a --delay, or cache it with --prefix", notation.InputName(path), err)
	default:
		return fmt.Errorf("%s: %w", notation.InputName(path), err)
	}
}

// A job is one loaded video, for a command that makes one table of it.
type job struct {
	path      string // the input's name, which is safe to show
	input     inputs.Input
	trace     *trace.Trace
	con       *console
	in        input
	forPeople bool
	toFile    bool
}

// tableAction declares the flags for reading and for output, and returns the
// action that loads the operand and prints the table that build makes. If build
// returns a table together with a failure, both are reported.
func tableAction(fs *pflag.FlagSet, check func() error, build func(context.Context, job) (figure.Table, error)) action {
	return resultAction(fs, check, plotting{}, func(ctx context.Context, j job) (result, error) {
		table, err := build(ctx, j)
		return result{table: table}, err
	})
}

// resultAction is tableAction for a command that has charts too.
func resultAction(fs *pflag.FlagSet, check func() error, plot plotting, build func(context.Context, job) (result, error)) action {
	in, out := inputFlags(fs), outputFlags(fs)
	return func(ctx context.Context, con *console, operands []string) error {
		if check != nil {
			if err := check(); err != nil {
				return err
			}
		}
		source, passedOver := inputs.One(ctx, operands[0])
		notePassedOver(con, passedOver)
		if err := protectInputs(ctx, out.destination, source); err != nil {
			return err
		}
		t, err := in.load(ctx, con, source)
		if err != nil {
			return err
		}
		made, err := build(ctx, job{source.Name, source, t, con, in, out.format() == figure.ForPeople, out.isFile()})
		if made.table.Columns == nil {
			return inFile(source.Name, err)
		}
		return cmp.Or(plot.print(ctx, con, out, made), err)
	}
}
