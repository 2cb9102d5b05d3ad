// Package probedump reads what ffprobe prints for -show_packets and
// -show_frames, in any of its forms and versions, and with any choice of fields.
//
// A dump may list several streams, and each picture both as a packet and as a
// frame. One video stream is taken. Its packets are preferred, since they are
// in decode order, and its frames then only lend them their types.
package probedump

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/internal/text/record"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const (
	maxStreams = 1000
	unnumbered = -1 // the stream of records that do not give theirs
	notVideo   = -2 // the same, where they are known not to be video

	advice = "ffprobe -select_streams v:0 -show_entries packet=pts_time,dts_time,size,flags"
)

var errNoSize = errors.New("this ffprobe output has no size column: make it with " + advice)

// A Dump gathers records.
type Dump struct {
	request raw.Request
	streams map[int]*stream
}

// New returns an empty dump.
func New(request raw.Request) *Dump { return &Dump{request: request, streams: map[int]*stream{}} }

// Owns reports whether r, the first record of a file, is ffprobe's.
func Owns(r *record.Record) bool {
	switch r.Section {
	case "packet", "packets", "packets_and_frames", "stream", "streams", "programs", "library_versions":
		return true
	}
	return r.Has("codec_type", "media_type", "stream_index", "pkt_size", "pkt_pts_time", "best_effort_timestamp_time") ||
		r.Has("size") && r.Has("pts_time", "dts_time", "flags")
}

// Add takes in one record, of any section.
func (d *Dump) Add(r *record.Record) error {
	f := fieldsOf(r)
	kind := f.kind(r.Section)
	if kind == otherRecord {
		return nil
	}
	s, err := d.streamOf(&f, kind)
	if err == nil {
		err = s.add(&f, kind, d.request)
	}
	if err != nil {
		return &text.LineError{Line: r.Line, Err: err}
	}
	return nil
}

func (d *Dump) streamOf(f *fields, kind recordKind) (*stream, error) {
	index, media := unnumbered, mediumOf(f.media)
	if media == "" && !cell.IsMissing(f.media) {
		if media = "unknown"; string(f.media) != media {
			return nil, fmt.Errorf("%s is not a kind of stream", text.Quote(f.media))
		}
	}
	if f.stream != nil {
		n, ok := text.Dialect{}.Number(f.stream)
		if !ok || !n.IsWhole() || n.Digits < 0 || n.Float() >= maxStreams {
			return nil, fmt.Errorf("%s is not a stream index below the limit of %d", text.Quote(f.stream), maxStreams)
		}
		index = int(n.Float())
	} else if media != "" && media != "video" {
		index = notVideo
	}
	s := d.streams[index]
	if s == nil {
		s = &stream{index: index}
		d.streams[index] = s
	}
	s.media = cmp.Or(s.media, media)
	if kind != streamRecord {
		s.records++
	}
	return s, nil
}

// Finish returns the frames of the chosen stream.
func (d *Dump) Finish() (*raw.Listing, error) {
	l := &raw.Listing{Unit: unit.Byte, HasStreams: d.streams[unnumbered] == nil}
	s, err := d.choose(l)
	if err != nil {
		return nil, err
	}
	if s.index == unnumbered {
		s.description = d.soleVideoDescription()
	}
	return l, s.list(l)
}
