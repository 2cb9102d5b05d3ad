package probedump

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/trace/internal/raw"
)

// choose returns the stream that was asked for, or else the first video stream.
func (d *Dump) choose(l *raw.Listing) (*stream, error) {
	listed := slices.DeleteFunc(d.inOrder(), func(s *stream) bool { return s.records == 0 })
	if len(listed) == 0 {
		return nil, errors.New("this ffprobe output lists no packets or frames: make it with " + advice)
	}
	if d.request.Stream >= 0 && l.HasStreams {
		return d.requested(listed)
	}
	videos := narrow(listed, func(s *stream) bool { return s.media == "" || s.media == "video" })
	if len(videos) == 0 {
		return nil, fmt.Errorf("this ffprobe output has no video, only %s", names(listed))
	}
	// Cover art is a video stream of one picture. Audio has no picture types, and only key frames.
	for _, likely := range []func(*stream) bool{
		func(s *stream) bool { return s.length() > 1 },
		func(s *stream) bool {
			return s.media == "video" || s.pictures || s.packets.keys+s.frames.keys < s.packets.types.Len()+s.frames.types.Len()
		},
	} {
		if some := narrow(videos, likely); len(some) > 0 {
			videos = some
		}
	}
	isAudio := func(s *stream) bool { return s.media == "audio" && s.records > manyPackets }
	if videos[0].length() == 1 && slices.ContainsFunc(listed, isAudio) {
		return nil, fmt.Errorf("this ffprobe output has only audio and a cover picture (--stream %d reads that)", max(videos[0].index, 0))
	}
	if videos[0].index == unnumbered && len(videos) > 1 {
		videos = videos[1:] // lines that are not records of any stream
	}
	if len(videos) > 1 {
		l.Warnf("read stream %d; --stream picks another: %s", videos[0].index, names(videos[1:]))
	}
	return videos[0], nil
}

// manyPackets of audio last far longer than one frame of video.
const manyPackets = 10

func (s *stream) length() int { return max(s.packets.types.Len(), s.frames.types.Len()) }

func (d *Dump) inOrder() []*stream {
	return slices.SortedFunc(maps.Values(d.streams), func(a, b *stream) int { return cmp.Compare(a.index, b.index) })
}

func narrow(streams []*stream, keep func(*stream) bool) []*stream {
	return slices.DeleteFunc(slices.Clone(streams), func(s *stream) bool { return !keep(s) })
}

func (d *Dump) requested(listed []*stream) (*stream, error) {
	s := d.streams[d.request.Stream]
	switch {
	case s == nil || s.records == 0:
		return nil, fmt.Errorf("no stream %d: this ffprobe output has %s", d.request.Stream, names(listed))
	case s.media != "" && s.media != "video":
		return nil, fmt.Errorf("stream %d is not video: this ffprobe output has %s", s.index, names(listed))
	}
	return s, nil
}

func names(streams []*stream) string {
	const most = 8
	var all []string
	for _, s := range streams[:min(most, len(streams))] {
		media := cmp.Or(s.media, "unknown")
		if s.index >= 0 {
			media = "stream " + strconv.Itoa(s.index) + " (" + media + ")"
		}
		all = append(all, media)
	}
	return strings.Join(all, ", ")
}

// soleVideoDescription serves packets that do not say which stream is theirs.
func (d *Dump) soleVideoDescription() description {
	if described := narrow(d.inOrder(), func(s *stream) bool { return s.rate.Num > 0 }); len(described) == 1 {
		return described[0].description
	}
	return d.streams[unnumbered].description
}
