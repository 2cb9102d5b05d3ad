package trace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/retime"
	"github.com/vbrtui/vbrtui/trace/internal/text/probedump"
	"github.com/vbrtui/vbrtui/trace/internal/text/record"
	"github.com/vbrtui/vbrtui/trace/internal/text/tabular"
	"github.com/vbrtui/vbrtui/trace/internal/text/toollog"
)

// A textReader that answers [raw.ErrNotMine] has only peeked at the lines.
type textReader func(*text.Lines, raw.Request) (*raw.Listing, error)

func readText(ctx context.Context, src media.Source, opts Options) (*Trace, error) {
	// A little compressed input can be much text, so each block is a chance to stop.
	return readLines(stoppable{ctx.Err, src.Reader}, opts, nil)
}

// readLines reads text in any format. If offer is set, it is given a way to make
// a trace of the lines so far.
func readLines(r io.Reader, opts Options, offer func(snapshot func() (*Trace, error))) (*Trace, error) {
	lines, err := text.NewLines(r)
	if errors.Is(err, text.ErrBinary) {
		return nil, errors.New("this is binary data, and no kind of video that is recognised")
	}
	if err != nil {
		return nil, err
	}
	var banner *probedump.Filter
	finish := func(l *raw.Listing, err error) (*Trace, error) {
		if err == nil && banner != nil {
			l.Rate = cmp.Or(l.Rate, banner.Rate)
		}
		if err == nil && !opts.hasFrameRate() {
			err = retime.Repair(l)
		}
		if err != nil {
			return nil, err
		}
		return settle(l, opts, true)
	}
	request := raw.Request{Column: opts.Column, Stream: opts.stream(), NoTimes: opts.hasFrameRate(), HasUnit: opts.Unit != ""}
	if offer != nil {
		request.Follower = func(list raw.Snapshot) { offer(func() (*Trace, error) { return finish(list()) }) }
	}
	l, err := toollog.Read(lines, request)
	if !errors.Is(err, raw.ErrNotMine) {
		return finish(l, err)
	}
	if banner = probedump.NewFilter(lines); banner != nil {
		lines = text.LinesOf(banner)
	}
	for _, read := range []textReader{readRecords, probedump.ReadKeyless, tabular.Read} {
		if l, err = read(lines, request); !errors.Is(err, raw.ErrNotMine) {
			break
		}
	}
	return finish(l, err)
}

type stoppable struct {
	stopped func() error
	r       io.Reader
}

func (s stoppable) Read(p []byte) (int, error) {
	if err := s.stopped(); err != nil {
		return 0, err
	}
	return s.r.Read(p)
}

// A gatherer makes frames of records.
type gatherer interface {
	Add(*record.Record) error
	Finish() (*raw.Listing, error)
}

// readRecords reads JSON and the like, as ffprobe's output or else as a table.
func readRecords(lines *text.Lines, request raw.Request) (*raw.Listing, error) {
	syntax, ok := record.Detect(lines)
	if !ok {
		return nil, raw.ErrNotMine
	}
	var into gatherer
	conclude := func(ending error) (*raw.Listing, error) {
		if into == nil {
			return nil, cmp.Or(ending, fmt.Errorf("this %s lists no packets or frames", syntax.Name))
		}
		return record.Conclude(ending, into.Finish, syntax.Name)
	}
	request.Offer(func() (*raw.Listing, error) { return conclude(nil) })
	return conclude(syntax.Read(lines, func(r *record.Record) error {
		switch {
		case into != nil:
		case syntax.OnlyFFprobe || probedump.Owns(r):
			into = probedump.New(request)
		default:
			into = tabular.NewRecords(request)
		}
		return into.Add(r)
	}))
}
