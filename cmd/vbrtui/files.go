package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/parallel"
	"github.com/vbrtui/vbrtui/trace"
)

// stdinOnce refuses paths that name standard input more than once.
func stdinOnce(paths []string) error {
	if first := slices.Index(paths, "-"); first >= 0 && slices.Contains(paths[first+1:], "-") {
		return errors.New(`standard input ("-") can be read only once`)
	}
	return nil
}

// list returns the videos that the operands name. It first makes sure that out,
// if not nil, is none of their files.
func (in input) list(ctx context.Context, con *console, operands []string, out *destination) ([]inputs.Input, error) {
	if err := stdinOnce(operands); err != nil {
		return nil, err
	}
	list, passedOver := inputs.List(ctx, operands, in.options())
	notePassedOver(con, passedOver)
	return list, cmp.Or(ctx.Err(), protectInputs(ctx, out, list...))
}

func notePassedOver(con *console, sounds []string) {
	for _, path := range sounds {
		con.note("%s: passed over, as it is audio only", path)
	}
}

// protectInputs keeps out from replacing any file of the inputs.
func protectInputs(ctx context.Context, out *destination, list ...inputs.Input) error {
	if out == nil || !out.isFile() {
		return nil
	}
	return out.protect(inputs.Files(ctx, list)...)
}

// eachFile is eachInput for paths that are one video each.
func eachFile[T any](ctx context.Context, con *console, in input, paths []string, reduce func(i int, t *trace.Trace) (T, error)) ([]T, error) {
	if err := stdinOnce(paths); err != nil {
		return nil, err
	}
	list := make([]inputs.Input, len(paths))
	for i, path := range paths {
		list[i] = inputs.File(path)
	}
	return eachInput(ctx, con, in, list, reduce)
}

// eachInput loads inputs side by side and reduces each to a value, so that only
// those in flight are held. Values, notes and faults come in the order given,
// whatever the number of cores. A bad file is reported and left out, and the
// error is then errReported.
func eachInput[T any](ctx context.Context, con *console, in input, list []inputs.Input, reduce func(i int, t *trace.Trace) (T, error)) ([]T, error) {
	type outcome struct {
		value T
		notes []trace.Note
		err   error
		done  chan struct{}
	}
	outcomes := make([]outcome, len(list))
	for i := range outcomes {
		outcomes[i].done = make(chan struct{})
	}
	update, clearBar := con.progress("reading")
	defer clearBar()
	var finished atomic.Int64
	advance := func(part float64) { update((float64(finished.Load()) + part) / float64(len(list))) }

	loadAll := func() {
		// Every outcome must be closed, so the jobs watch ctx themselves.
		_ = parallel.Each(context.WithoutCancel(ctx), len(list), func(_ context.Context, i int) error {
			o := &outcomes[i]
			if o.err = ctx.Err(); o.err == nil {
				var t *trace.Trace
				if t, o.err = list[i].Load(ctx, con.stdin, in.reporting(advance)); o.err == nil {
					o.notes = in.notes(t)
					o.value, o.err = reduce(i, t)
					o.err = inFile(list[i].Name, o.err)
				}
			}
			finished.Add(1)
			advance(0)
			close(o.done)
			return nil
		})
	}
	if len(list) == 1 {
		loadAll() // there is nothing to report meanwhile, and a new goroutine is slow to warm up
	} else {
		go loadAll()
	}

	var values []T
	var fault error
	for i := range outcomes {
		o := &outcomes[i]
		if <-o.done; ctx.Err() != nil {
			continue
		}
		con.notes(list[i].Name, o.notes)
		if o.err != nil {
			con.complain(o.err)
			fault = errReported
		} else {
			values = append(values, o.value)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return values, fault
}
