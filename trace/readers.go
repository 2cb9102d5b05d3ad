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
	"github.com/vbrtui/vbrtui/trace/internal/text/passlog"
	"github.com/vbrtui/vbrtui/trace/internal/text/probedump"
	"github.com/vbrtui/vbrtui/trace/internal/text/record"
	"github.com/vbrtui/vbrtui/trace/internal/text/tabular"
)

// textReaders are tried in order. One that answers [raw.ErrNotMine] has only
// peeked at the lines.
var textReaders = []func(*text.Lines, raw.Request) (*raw.Listing, error){
	passlog.Read,
	readRecords,
	probedump.ReadKeyless,
	tabular.Read,
}

func readText(ctx context.Context, src media.Source, opts Options) (*Trace, error) {
	// A little compressed input can be much text, so each block is a chance to stop.
	lines, err := text.NewLines(stoppable{ctx, src.Reader})
	if errors.Is(err, text.ErrBinary) {
		return nil, errors.New("this is binary data, and no kind of video that is recognised")
	}
	if err != nil {
		return nil, err
	}
	l, err := listText(lines, raw.Request{Column: opts.Column, Stream: src.Stream, NoTimes: opts.hasFrameRate(), HasUnit: opts.Unit != ""})
	if err != nil {
		return nil, err
	}
	if !opts.hasFrameRate() {
		if err := retime.Repair(l); err != nil {
			return nil, err
		}
	}
	return settle(l, opts, true)
}

type stoppable struct {
	ctx context.Context
	r   io.Reader
}

func (s stoppable) Read(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.r.Read(p)
}

func listText(lines *text.Lines, request raw.Request) (l *raw.Listing, err error) {
	for _, read := range textReaders {
		if l, err = read(lines, request); !errors.Is(err, raw.ErrNotMine) {
			break
		}
	}
	return l, err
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
	err := syntax.Read(lines, func(r *record.Record) error {
		switch {
		case into != nil:
		case syntax.OnlyFFprobe || probedump.Owns(r):
			into = probedump.New(request)
		default:
			into = tabular.NewRecords(request)
		}
		return into.Add(r)
	})
	if into == nil {
		return nil, cmp.Or(err, fmt.Errorf("this %s lists no packets or frames", syntax.Name))
	}
	return record.Conclude(err, into.Finish, syntax.Name)
}
