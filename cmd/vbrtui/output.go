package main

import (
	"context"
	"io"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/outfile"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A destination is where -o sends a command's result.
type destination struct {
	path   *setting[string]
	inputs []string
}

func destinationFlag(fs *pflag.FlagSet, usage string) *destination {
	d := &destination{path: &setting[string]{placeholder: "FILE", parse: verbatim}}
	fs.VarP(d.path, "output", "o", usage)
	return d
}

func (d *destination) isFile() bool { return d.path.value != "" && d.path.value != "-" }

// protect names the files that must not be overwritten. Call it before the
// work, so that a path that cannot be written is refused at once.
func (d *destination) protect(inputs ...string) error {
	d.inputs = append(d.inputs, inputs...)
	if !d.isFile() {
		return nil
	}
	return outfile.Check(d.path.value, d.inputs)
}

func (d *destination) write(ctx context.Context, con *console, fill func(io.Writer) error) error {
	if !d.isFile() {
		return fill(outfile.Cancellable(ctx, con.stdout))
	}
	return outfile.Write(ctx, d.path.value, d.inputs, fill)
}

// An output is where and how a command prints its table.
type output struct {
	*destination
	chosen *setting[figure.Format]
}

func outputFlags(fs *pflag.FlagSet) output {
	return output{
		chosen:      option(fs, "format", "NAME", "", "table (the default), csv or json", figure.ParseFormat),
		destination: destinationFlag(fs, "write to FILE; .csv and .json set the format"),
	}
}

func (o output) format() figure.Format {
	if o.chosen.given {
		return o.chosen.value
	}
	return figure.FormatOf(o.path.value)
}

func (o output) print(ctx context.Context, con *console, t figure.Table) error {
	return o.write(ctx, con, func(w io.Writer) error { return t.Write(w, o.format()) })
}
