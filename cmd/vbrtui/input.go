package main

import (
	"context"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// An input is the flags that say how to read a trace.
type input struct {
	fps    *setting[unit.FrameRate]
	unit   *setting[trace.SizeUnit]
	column *setting[string]
	stream *setting[int]
}

func inputFlags(fs *pflag.FlagSet) input {
	return input{
		fps:    option(fs, "fps", "RATE", "", "frames a second (25, 29.97, 30000/1001), in place of the file's own times", notation.ParseFrameRate),
		unit:   option(fs, "unit", "UNIT", "", "what a text trace's sizes count: bits or bytes", parseUnit),
		column: option(fs, "column", "NAME", "", "the column of sizes: its name, or its number from 1", verbatim),
		stream: option(fs, "stream", "N", "", "the stream to read, numbered as ffprobe does (default: the first video)", notation.ParseCount),
	}
}

func parseUnit(text string) (trace.SizeUnit, error) {
	switch strings.ToLower(text) {
	case "bits", "bit":
		return trace.InBits, nil
	case "bytes", "byte":
		return trace.InBytes, nil
	}
	return "", notation.Unknown("unit", text, []string{"bits", "bytes"})
}

func (in input) options() trace.Options {
	opts := trace.Options{FrameRate: in.fps.value, Unit: in.unit.value, Column: in.column.value}
	if in.stream.given {
		opts.Stream = &in.stream.value
	}
	return opts
}

// read loads a file, or standard input for "-", and prints nothing.
func (in input) read(ctx context.Context, con *console, path string, progress func(fraction float64)) (*trace.Trace, error) {
	opts := in.options()
	opts.Progress = func(done, total int64) {
		if total > 0 {
			progress(float64(done) / float64(total))
		}
	}
	if path == "-" {
		return trace.Read(ctx, notation.InputName(path), con.stdin, opts)
	}
	return trace.Load(ctx, path, opts)
}

// load is read with a progress bar, followed by the trace's notes.
func (in input) load(ctx context.Context, con *console, path string) (*trace.Trace, error) {
	update, done := con.progress("reading " + notation.InputName(path))
	t, err := in.read(ctx, con, path, update)
	done()
	if err != nil {
		return nil, err
	}
	con.notes(path, t.Notes)
	return t, nil
}

// spelled returns the flags that were given, as words of a shell command.
func (in input) spelled() []string {
	var words []string
	add := func(given bool, flag, text string) {
		if given {
			words = append(words, flag, notation.ShellWord(text))
		}
	}
	add(in.fps.given, "--fps", in.fps.text)
	add(in.unit.given, "--unit", in.unit.text)
	add(in.column.given, "--column", in.column.text)
	add(in.stream.given, "--stream", in.stream.text)
	return words
}

func (c *console) notes(path string, notes []trace.Note) {
	for _, n := range notes {
		if n.Topic == trace.Warning {
			c.line("warning: " + notation.InputName(path) + ": " + n.Text)
		} else {
			c.note("%s: %s", notation.InputName(path), n.Text)
		}
	}
}

// operand spells a path as a word of a shell command that cannot pass for a flag.
func operand(path string) string {
	if path != "-" && strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	return notation.ShellWord(path)
}
