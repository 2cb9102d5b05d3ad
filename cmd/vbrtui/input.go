package main

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/large"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// An input is the flags that say how to read a video or a trace.
type input struct {
	fps       *setting[unit.FrameRate]
	unit      *setting[trace.SizeUnit]
	column    *setting[string]
	stream    *setting[int]
	audio     *setting[int]
	from, to  *setting[unit.Span]
	rendition *setting[string]
	remote    remote

	// For the command to set:
	inspect     bool // read the payloads too
	typesUnused bool // it never looks at frame types, so a guess at them needs no note

	declared []*pflag.Flag
}

// firstAudio is what a bare --audio stands for.
const firstAudio = "first"

func inputFlags(fs *pflag.FlagSet) input {
	own := pflag.NewFlagSet(fs.Name(), pflag.ContinueOnError)
	own.SortFlags = false
	in := input{
		from:      option(own, "from", "TIME", "", "read only the frames from this time on: 90s, 1:30, 2250f", notation.ParseSpan),
		to:        option(own, "to", "TIME", "", "read only the frames before this time", parseEnd),
		audio:     option(own, "audio", "N", "", "count sound too: the first audio stream, or with --audio=N stream N", parseAudio),
		fps:       option(own, "fps", "RATE", "", "frames a second (25, 29.97, 30000/1001), in place of the file's own times", notation.ParseFrameRate),
		unit:      option(own, "unit", "UNIT", "", "what a text trace's sizes count: bits or bytes", parseUnit).among("bits", "bytes"),
		column:    option(own, "column", "NAME", "", "the column of sizes: its name, or its number from 1", verbatim),
		stream:    option(own, "stream", "N", "", "the stream to read, numbered as ffprobe does (default: the first video)", notation.ParseCount),
		rendition: option(own, "rendition", "NAME", "", "the rendition of a package to read: an HLS variant's URI, or a DASH id", verbatim),
		remote:    remoteFlags(own),
	}
	own.Lookup("audio").NoOptDefVal = firstAudio
	own.VisitAll(func(f *pflag.Flag) {
		fs.AddFlag(f)
		in.declared = append(in.declared, f)
	})
	return in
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

func parseEnd(text string) (unit.Span, error) {
	end, err := notation.ParseSpan(text)
	if err == nil && end == (unit.Span{}) {
		return end, errors.New("no frame comes before 0")
	}
	return end, err
}

func parseAudio(text string) (int, error) {
	if text == firstAudio {
		return trace.FirstAudio, nil
	}
	return notation.ParseCount(text)
}

func (in input) options() trace.Options {
	allowed := in.remote.options()
	opts := trace.Options{
		FrameRate: in.fps.value, Unit: in.unit.value, Column: in.column.value, From: in.from.value, To: in.to.value,
		Rendition: in.rendition.value, Remote: allowed.Remote, Header: allowed.Header, Inspect: in.inspect,
	}
	if in.stream.given {
		opts.Stream = &in.stream.value
	}
	if in.audio.given {
		opts.Audio = &in.audio.value
	}
	return opts
}

// reporting returns the options, with progress to be told how far a load is.
func (in input) reporting(progress func(fraction float64)) trace.Options {
	large.TuneHeap() // every load by a command starts here
	opts := in.options()
	opts.Progress = func(done, total int64) {
		if total > 0 {
			progress(float64(done) / float64(total))
		}
	}
	return opts
}

// load reads one input with a progress bar, and prints its notes.
func (in input) load(ctx context.Context, con *console, source inputs.Input) (*trace.Trace, error) {
	update, done := con.progress("reading " + notation.InputName(source.Name))
	t, err := source.Load(ctx, con.stdin, in.reporting(update))
	done()
	if err != nil {
		return nil, err
	}
	con.notes(source.Name, in.notes(t))
	return t, nil
}

// notes returns those of t that bear on the command.
func (in input) notes(t *trace.Trace) []trace.Note {
	return slices.DeleteFunc(slices.Clone(t.Notes), func(n trace.Note) bool { return in.typesUnused && n.Topic == trace.GuessedTypes })
}

// given reports whether any of the flags was given.
func (in input) given() bool { return len(in.spelled()) > 0 }

// spelled returns the flags that were given, as words of a shell command.
func (in input) spelled() []string {
	var words []string
	for _, f := range in.declared {
		if f.Changed {
			words = append(words, spelledFlag(f)...)
		}
	}
	return words
}
