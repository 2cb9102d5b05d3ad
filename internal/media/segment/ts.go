package segment

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/video/mpegts"
)

const (
	packetSize = 188
	syncByte   = 0x47
	opening    = 7 * packetSize // most often holds the tables and the first picture's header
)

// readTS reads a transport stream, which has no index: its start, and its end if that is wanted.
func (rd Reader) readTS(ctx context.Context, r *io.SectionReader, head []byte, depth Depth) (c Contents, err error) {
	aligned := head[0] == syncByte && head[packetSize] == syncByte
	size := r.Size()
	if depth < Everything && aligned {
		size = min(size, opening)
	}
	// Go on until the first picture is known to be a key frame, or is whole.
	for ; ; size = min(3*size, r.Size()) {
		c, err = rd.readStream(ctx, mpegts.Read, r, size, depth)
		_, flawed := errors.AsType[Flaw](err)
		if size == r.Size() || err != nil && !flawed || err == nil && (!c.Video || c.Key || c.Frame > 0) {
			break
		}
	}
	if err == nil && depth == Span && !c.Ended {
		var end Contents
		end, err = Reader{init: slices.Concat(rd.init, tables(head))}.readEnd(ctx, r, c.Video)
		if c.End, c.Ended, c.Frame, c.Doubt = end.End, true, end.Frame, end.Doubt; c.End.Decode < c.Start.Decode-ClockWrap/2 {
			c.End = Clock{c.End.Decode + ClockWrap, c.End.Shown + ClockWrap}
		}
	}
	c.Wraps, c.Ragged = true, aligned && r.Size()%packetSize != 0
	return c, err
}

// tables returns the packets that come before any PES packet.
func tables(head []byte) []byte {
	const hasField = 0x20
	end := 0
	for ; end+packetSize <= len(head); end += packetSize {
		payload := head[end+4 : end+packetSize]
		if head[end+3]&hasField != 0 {
			payload = payload[min(1+int(payload[0]), len(payload)):]
		}
		if bytes.HasPrefix(payload, []byte{0, 0, 1}) {
			break
		}
	}
	return head[:end]
}

// readEnd reads back from the end until it has enough frames to know which is shown last.
func (rd Reader) readEnd(ctx context.Context, r *io.SectionReader, video bool) (Contents, error) {
	const enough = 6
	for size := int64(8 * headSize); ; size *= 3 {
		from := max(r.Size()-size, 0) / packetSize * packetSize
		c, err := rd.readStream(ctx, mpegts.Read, io.NewSectionReader(r, from, r.Size()-from), r.Size()-from, Span)
		_, flawed := errors.AsType[Flaw](err)
		if from == 0 || err != nil && !flawed || c.Video == video && c.Frame > 0 && c.End.Decode-c.Start.Decode >= enough*c.Frame {
			return c, err
		}
	}
}
