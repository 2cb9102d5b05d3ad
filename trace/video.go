package trace

import (
	"context"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/media/video"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// FirstAudio is the [Options].Audio for whichever audio stream comes first.
const FirstAudio = -1

func readVideo(ctx context.Context, src media.Source, opts Options) (*Trace, error) {
	frames, err := video.Read(ctx, opts.askOf(src))
	if err != nil {
		return nil, err
	}
	return settleVideo(frames, opts)
}

// askOf returns src with what the options ask of a video's reader.
func (o Options) askOf(src media.Source) media.Source {
	src.Stream, src.Audio, src.Inspect = o.stream(), o.Audio, o.Inspect
	return src
}

func settleVideo(frames *media.Frames, opts Options) (*Trace, error) {
	l := &raw.Listing{Frames: *frames, Unit: unit.Byte, HasStreams: true}
	if opts.Unit == InBits {
		l.Warnf("--unit is ignored: a video's sizes are exact bytes")
	}
	return settle(l, opts, false)
}

// Encoded returns t with each frame's size as its encoder counted it, whatever
// the container has added or taken away, and what the stream says of its own
// limits. The trace is nil unless t is H.264 or HEVC whose payloads could be
// read, and was loaded with [Options].Inspect.
func (t *Trace) Encoded() (*Trace, codec.Facts) {
	if t.encoded == nil {
		return nil, codec.Facts{}
	}
	encoded := *t
	encoded.Sizes = t.encoded
	return &encoded, t.facts
}

// IsKey reports whether playback can start at frame k. Where the input does
// not tell key frames from other I pictures, every I frame is one.
func (t *Trace) IsKey(k int) bool {
	if t.keys == nil {
		return t.Types[k] == TypeI
	}
	return t.keys[k]
}
