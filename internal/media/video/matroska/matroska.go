// Package matroska reads frame sizes and times from Matroska and WebM (RFC 9559).
//
// The index lists only key frames, so the header of every block is read, in
// order, and the payloads are skipped. Segments and clusters are entered rather
// than descended into: an element's ID says what it is wherever it stands, so
// the unknown sizes that live muxers write need no special case. Blocks carry
// display times only.
package matroska

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// The elements that give a file its shape.
const (
	idEBML           = 0x1A45DFA3
	idDocType        = 0x4282
	idSegment        = 0x18538067
	idInfo           = 0x1549A966
	idTimestampScale = 0x2AD7B1
	idMuxingApp      = 0x4D80
	idTitle          = 0x7BA9
	idTracks         = 0x1654AE6B
	idCluster        = 0x1F43B675
	idTimestamp      = 0xE7
	idSimpleBlock    = 0xA3
	idBlockGroup     = 0xA0
)

const (
	nanosecondsPerSecond = 1_000_000_000
	defaultScale         = 1_000_000
)

// Recognise reports whether head starts a Matroska or WebM file.
func Recognise(head []byte) bool {
	return len(head) >= 4 && binary.BigEndian.Uint32(head) == idEBML
}

type reader struct {
	in       *demux.Input
	file     *demux.File
	tracks   map[uint64]*track
	low      [8]*track // the same, for the usual numbers
	seekable bool

	scale       int64 // nanoseconds in a tick
	segmentEnd  int64
	clusterEnd  int64
	clusterTime int64 // demux.NoTime until the cluster states it
	scaled      bool  // the scale has been stated
	frames      []blockFrame
	payloads    []byte // what is needed of each of them, end to end
	inflater    inflater

	byFFmpeg bool  // the file's muxer, whose tags say when each track ends
	size     int64 // so far, of a file that grows; else noEnd
	resume   int64 // the start of the last element
}

// Read reads the Matroska file in src.
func Read(ctx context.Context, src media.Source) (*demux.File, error) {
	return newReader(ctx, src).read()
}

// Follow is [Read] for a file that grows.
func Follow(ctx context.Context, src media.Source) demux.Follower { return newReader(ctx, src) }

func newReader(ctx context.Context, src media.Source) *reader {
	return &reader{
		in: demux.NewInput(ctx, src), file: demux.NewFile("Matroska", src), tracks: map[uint64]*track{},
		scale: defaultScale, clusterTime: demux.NoTime, seekable: src.At != nil, size: noEnd,
	}
}

func (r *reader) ReadOn(size int64) (*demux.File, error) {
	r.size = size
	r.in.Grow(size)
	r.in.MoveTo(r.resume)
	return r.read()
}

func (r *reader) read() (*demux.File, error) {
	err := r.walk()
	cut := errors.Is(err, errCut)
	switch {
	case r.in.Err() != nil:
		return nil, r.in.Err()
	case cut && r.size == noEnd:
		r.file.CutOff(r.in.Offset())
	case err != nil && !cut:
		return nil, err
	}
	tick := big.NewRat(r.scale, nanosecondsPerSecond)
	for _, s := range r.file.Streams {
		s.Tick = demux.Tick{Num: tick.Num().Int64(), Den: tick.Denom().Int64()}
	}
	for _, t := range r.tracks {
		t.Shift, t.LastLength = -r.ticks(t.delay), r.lastLength(t, !cut)
	}
	return r.file.Fork(), nil
}

// ticks rounds nanoseconds to the file's clock.
func (r *reader) ticks(nanoseconds int64) int64 { return (nanoseconds + r.scale/2) / r.scale }

func (r *reader) walk() error {
	defer r.in.ReadAhead(scout)()
	for r.resume = r.in.Offset(); len(r.in.Peek(1)) > 0; r.resume = r.in.Offset() {
		err := r.element()
		if err == nil {
			continue
		}
		damage, ok := errors.AsType[flaw](err)
		if !ok {
			return err
		}
		found := r.seekCluster()
		// What follows a whole segment is no part of it.
		if damage.offset != r.segmentEnd || found {
			r.file.Damagedf("the file is damaged at %v", damage)
		}
	}
	for _, end := range [...]int64{r.segmentEnd, r.clusterEnd} {
		if end != noEnd && end > r.in.Offset() {
			return errCut
		}
	}
	return nil
}

func (r *reader) element() error {
	limit := int64(noEnd)
	for _, end := range [...]int64{r.segmentEnd, r.clusterEnd} {
		if r.in.Offset() < end {
			limit = min(limit, end)
		}
	}
	if took, err := r.skim(limit); took {
		return err
	}
	e, err := r.next(limit)
	if err != nil {
		return err
	}
	if e.end > r.size && e.id != idSegment && e.id != idCluster {
		return errCut // it is read once it is whole
	}
	switch e.id {
	case idTags:
		// They are often malformed, and the frames do not depend on them.
		_ = r.children(e, r.tag)
	case idEBML:
		return r.children(e, r.header)
	case idSegment:
		r.segmentEnd, r.clusterEnd = e.end, 0
		return nil
	case idInfo:
		return r.children(e, r.info)
	case idTracks:
		return r.children(e, r.trackEntry)
	case idCluster:
		r.clusterEnd, r.clusterTime = e.end, demux.NoTime
		if len(r.tracks) == 0 {
			return r.findLateTracks(e)
		}
		return nil
	case idTimestamp:
		r.clusterTime = r.number(e)
	case idSimpleBlock:
		return r.simpleBlock(e)
	case idBlockGroup:
		return r.blockGroup(e)
	}
	return r.skip(e)
}

// findLateTracks looks beyond the clusters for the list of tracks, which an
// editor moves there when it outgrows its place.
func (r *reader) findLateTracks(cluster element) error {
	if !r.seekable {
		return errors.New("the list of tracks does not come before the frames, so this cannot be read from a pipe")
	}
	back := r.in.Offset()
	var err error
	for e := cluster; err == nil && len(r.tracks) == 0; {
		if err = r.skip(e); err == nil {
			e, err = r.next(noEnd)
		}
		if err == nil && e.id == idTracks {
			err = r.children(e, r.trackEntry)
		}
	}
	if len(r.tracks) == 0 {
		return errors.New("the list of tracks is missing or damaged")
	}
	r.in.MoveTo(back)
	return nil
}

func (r *reader) header(e element) error {
	if e.id == idDocType && r.text(e) == "webm" {
		r.file.Container = "WebM"
	}
	return nil
}

func (r *reader) info(e element) error {
	switch e.id {
	case idMuxingApp:
		r.byFFmpeg = strings.HasPrefix(r.text(e), "Lavf")
	case idTitle:
		r.file.Title = r.text(e)
	case idTimestampScale:
		scale := r.number(e)
		if scale == 0 {
			return flaw{e.start, "the timestamp scale is 0"}
		}
		if r.scaled && scale != r.scale {
			return fmt.Errorf("byte %d: files with different timestamp scales were joined", e.start)
		}
		r.scale, r.scaled = scale, true
	}
	return nil
}

// seekCluster moves on to the next cluster, and reports whether there is one.
func (r *reader) seekCluster() bool {
	id := binary.BigEndian.AppendUint32(nil, idCluster)
	r.clusterEnd = 0
	for {
		b := r.in.Peek(len(id))
		if at := bytes.Index(b, id); at >= 0 {
			r.in.Take(at)
			return true
		}
		if len(b) < len(id) {
			r.in.Take(len(b))
			return false
		}
		r.in.Take(len(b) - len(id) + 1)
	}
}
