package workload

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/internal/large"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
)

// LogOptions override what [Encoding.ReadLog] would take from a log.
type LogOptions struct {
	// A column is given by its heading, its number from 1, or "none".
	TimeColumn, IDColumn, SizeColumn string
	VersionColumn, SessionColumn     string
	OffsetColumn, DurationColumn     string

	// Videos, if any, are what the ids name. They give the sizes and lengths.
	Videos []Video

	// Progress, if set, is told how many bytes have been read, of how many
	// (-1 where that is unknown).
	Progress func(done, total int64)
}

// A logReader turns lines into rows.
type logReader struct {
	Encoding
	options LogOptions
	lines   *text.Lines
	format  serverFormat // nil for a table
	dialect text.Dialect
	layout  layout
	width   int // of the header, if there is one
	notes   []string

	ids             *names
	known, sessions map[string]int32 // numbers, by the names of the given videos and of sessions
	clock           clock
	rows            []Request // with the video, and no segment yet
	stretches       []stretch // for each row, if the log is of videos
	leftOut         omissions
	ranges, queries int   // rows with the status 206, and with a query in their id
	lowest          uint8 // of the versions asked for
	disordered      bool
}

// ReadLog reads a table with a row for each request, JSON Lines, or a web server's
// log in the common, combined or W3C form. Errors call it name. HTTP's errors,
// redirects and methods other than GET are left out, and counted in a note.
//
// A row needs an id and a size in bytes, and may have a time and a version,
// counted from 1. With a duration in seconds it is a stretch of a video, from an
// offset or from the start, and becomes a request for each segment in it.
func (e Encoding) ReadLog(ctx context.Context, name string, r io.Reader, o LogOptions) (*Workload, error) {
	lr := &logReader{Encoding: e, options: o, ids: newNames(), known: map[string]int32{}, sessions: map[string]int32{}}
	w, err := lr.read(ctx, r)
	if err != nil {
		return nil, text.InFile(name, err)
	}
	w.Clocked, w.Notes = lr.layout.has(timeRole), lr.notes
	return w, nil
}

func (lr *logReader) read(ctx context.Context, r io.Reader) (w *Workload, err error) {
	total := text.RegularSize(r)
	var progress func(int64)
	if lr.options.Progress != nil {
		progress = func(done int64) { lr.options.Progress(done, total) }
	}
	if lr.lines, err = text.Open(ctx, r, progress); err != nil {
		return nil, err
	}
	head, whole := lr.lines.Sample(256 << 10)
	lr.clock.slashes = slashOrder(head, whole)
	readRows := lr.readTable
	if lr.format = lr.options.serverFormatOf(head); lr.format != nil {
		readRows = lr.readServerLog
	}
	for i, v := range lr.options.Videos {
		lr.known[v.Name] = int32(i)
	}
	lr.rows = large.Slice[Request](int(expectedRows(lr.lines, total)))[:0]
	switch err := readRows(); {
	case err != nil:
		return nil, err
	case len(lr.rows) == 0 && lr.leftOut.total() > 0:
		return nil, fmt.Errorf("no requests, once these are left out: %s", &lr.leftOut)
	case len(lr.rows) == 0:
		return nil, errNoRequests
	}
	lr.ids.flush(lr.rows)
	lr.explain()
	if lr.ofVideos() {
		return lr.videos(ctx)
	}
	return lr.objects(ctx)
}

// expectedRows spares a large log the copying of a slice that grows.
func expectedRows(lines *text.Lines, total int64) int64 {
	const atMost = 20_000_000
	head, _ := lines.Sample(1 << 16)
	rows := int64(bytes.Count(head, []byte("\n")))
	return min(max(total, 0)*rows/int64(len(head)+1)*21/20, atMost)
}

func (lr *logReader) ofVideos() bool { return lr.layout.timed() || len(lr.options.Videos) > 0 }

func (lr *logReader) readServerLog() error {
	var fields [][]byte
	for lr.lines.Next() {
		line := text.Trim(lr.lines.Bytes())
		if len(line) == 0 || isFence(line) {
			continue
		}
		var err error
		if fields, err = lr.format.split(lr, fields, line); err == nil && len(fields) > 0 {
			err = lr.add(fields)
		}
		switch {
		case err != nil && lr.lines.Unended() && len(lr.rows) > 0:
			lr.note("the log is cut off in line %d; the rows before it are used", lr.lines.Number())
		case err != nil:
			return lr.lines.Errorf("%w", err)
		}
	}
	return lr.lines.Err()
}

func (lr *logReader) readTable() (err error) {
	// A log has an id beside its size, so 12,609 is two fields.
	if lr.dialect, err = text.Sniff(lr.lines); err != nil && !errors.Is(err, text.ErrOneOrTwo) {
		return err
	}
	fields, err := lr.readHeader()
	if err != nil {
		return err
	}
	for {
		if len(fields) > 0 {
			if err := lr.add(fields); err != nil && !lr.repeatsHeader(fields) && !isFence(fields[0]) {
				return lr.lines.Errorf("%w", err)
			}
		}
		if !lr.lines.Next() {
			break
		}
		fields = lr.dialect.Split(fields, lr.lines.Bytes())
		if _, isComment := text.Comment(lr.lines.Bytes()); isComment && !lr.startsWithID(fields) {
			fields = fields[:0]
			lr.leftOut[comment]++
		}
	}
	return lr.lines.Err()
}

// isFence recognises the marks that pasted text comes in.
func isFence(line []byte) bool { return bytes.HasPrefix(line, []byte("```")) }

// startsWithID tells a row for //host/path or %2F from a comment.
func (lr *logReader) startsWithID(fields [][]byte) bool {
	_, hasSize := lr.dialect.Number(lr.layout[sizeRole].of(fields))
	return hasSize && lr.layout[idRole].at == 1 && !bytes.HasPrefix(fields[0], []byte("#"))
}

// repeatsHeader recognises where two logs were joined.
func (lr *logReader) repeatsHeader(fields [][]byte) bool {
	return !slices.ContainsFunc(lr.layout[:], func(c column) bool {
		return c.at > 0 && (c.heading == "" || text.String(c.of(fields)) != c.heading)
	})
}

func (lr *logReader) add(fields [][]byte) (err error) {
	if len(lr.rows) == maxRequests {
		return tooMany("requests", maxRequests, "split the log")
	}
	if lr.format != nil || lr.layout.isHTTP() {
		if reason := lr.screen(fields); reason != kept {
			lr.leftOut[reason]++
			return nil
		}
	}
	row := Request{Time: time.Duration(len(lr.rows)) * time.Second}
	if lr.layout.has(sizeRole) {
		if row.Size, err = lr.size(fields); err != nil {
			return err
		}
		if row.Size == 0 {
			lr.leftOut[noBytes]++
			return nil
		}
	}
	if lr.layout.has(timeRole) {
		if row.Time, err = lr.time(fields); err != nil {
			return err
		}
		lr.disordered = lr.disordered || len(lr.rows) > 0 && row.Time < lr.rows[len(lr.rows)-1].Time
	}
	if row.Version, err = lr.version(fields); err != nil {
		return err
	}
	lr.lowest = max(lr.lowest, row.Version)
	if row.Video, err = lr.video(fields); err != nil {
		return err
	}
	if lr.ofVideos() {
		s, err := lr.stretch(fields, row.Video)
		if err != nil {
			return err
		}
		lr.stretches = append(lr.stretches, s)
	}
	if len(lr.known) == 0 {
		lr.ids.add(lr.layout[idRole].of(fields), lr.rows)
	}
	lr.rows = append(lr.rows, row)
	return nil
}

func (lr *logReader) note(format string, args ...any) {
	lr.notes = append(lr.notes, fmt.Sprintf(format, args...))
}

// explain notes how the log was understood.
func (lr *logReader) explain() {
	if !lr.ofVideos() {
		if lr.layout.has(offsetRole) {
			lr.note("the offset column is unused without a duration: each id is one object")
		}
		for r := offsetRole; r <= accessRole; r++ {
			lr.layout[r] = column{}
		}
	}
	if !lr.layout.has(timeRole) {
		lr.layout[dateRole] = column{}
	}
	lr.note("%s; columns %s", notation.Plural(len(lr.rows), "row"), &lr.layout)
	if lr.layout.timed() && !lr.layout.has(offsetRole) {
		lr.note("took the duration for time watched; if it is time to respond, set --duration-column none")
	}
	if lr.leftOut.total() > 0 {
		lr.note("left out %s", &lr.leftOut)
	}
	if lr.ranges > 0 {
		lr.note("counted %s for a range (status 206) as for the whole id, at the range's size", notation.Plural(lr.ranges, "request"))
	}
	if lr.queries > 0 {
		lr.note("in %s the query is part of the id; --id-column path, or cs-uri-stem, leaves it out if the log has that", notation.Plural(lr.queries, "row"))
	}
	if lr.disordered {
		lr.note("the rows were not in order of time, and were sorted")
	}
}
