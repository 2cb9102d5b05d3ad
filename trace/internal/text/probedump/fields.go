package probedump

import (
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/internal/text/record"
)

// fields are the values of a record that matter, nil where it has no such key.
type fields struct {
	media, stream            []byte
	packetSize, frameSize    []byte
	flags, keyFrame, picture []byte
	position                 []byte
	seconds, ticks           stamps
	section                  []byte // in JSON that mixes packets and frames
	isStream, isFormat       bool
	frameRate, timeBase      []byte
}

type stamps struct{ shown, decoded, duration []byte }

type recordKind int

const (
	otherRecord recordKind = iota
	packetRecord
	frameRecord
	streamRecord
)

func fieldsOf(r *record.Record) (f fields) {
	for i, key := range r.Keys {
		// Where two names mean the same, the first with a value wins.
		if slot := f.slot(key); slot != nil && cell.IsMissing(*slot) {
			*slot = r.Values[i]
		}
	}
	return f
}

func (f *fields) slot(key []byte) *[]byte {
	switch string(key) {
	case "codec_type", "media_type":
		return &f.media
	case "index":
		f.isStream = true
		return &f.stream
	case "stream_index":
		return &f.stream
	case "size":
		return &f.packetSize
	case "pkt_size":
		return &f.frameSize
	case "flags":
		return &f.flags
	case "key_frame":
		return &f.keyFrame
	case "pict_type":
		return &f.picture
	case "pos", "pkt_pos":
		return &f.position
	case "pts_time", "pkt_pts_time", "best_effort_timestamp_time":
		return &f.seconds.shown
	case "dts_time", "pkt_dts_time":
		return &f.seconds.decoded
	case "duration_time", "pkt_duration_time":
		return &f.seconds.duration
	case "pts", "pkt_pts", "best_effort_timestamp":
		return &f.ticks.shown
	case "dts", "pkt_dts":
		return &f.ticks.decoded
	case "duration", "pkt_duration":
		return &f.ticks.duration
	case "type":
		return &f.section
	case "avg_frame_rate", "r_frame_rate":
		return &f.frameRate
	case "time_base":
		return &f.timeBase
	case "filename", "format_name", "nb_streams", "bit_rate":
		f.isFormat = true
	}
	return nil
}

func (f *fields) kind(section string) recordKind {
	switch section {
	case "packet", "packets":
		return packetRecord
	case "frame", "frames":
		return frameRecord
	case "stream", "streams":
		return streamRecord
	case "", "packets_and_frames":
		return f.kindByKeys()
	}
	return otherRecord
}

func (f *fields) kindByKeys() recordKind {
	switch {
	case f.isStream || f.frameRate != nil:
		return streamRecord
	case f.isFormat || string(f.section) == "subtitle":
		return otherRecord
	case f.frameSize != nil || f.picture != nil || f.keyFrame != nil || string(f.section) == "frame":
		return frameRecord
	case f.packetSize != nil || f.flags != nil || f.seconds.shown != nil || f.seconds.decoded != nil:
		return packetRecord
	}
	return otherRecord
}
