// Package demux is what the container readers share.
//
// A reader declares a [File]'s streams in the order that ffprobe numbers them,
// and hands each wanted stream its packets: a size, the times that the
// container states, and a key flag. [File.Frames] then does what is the same
// for every container: it chooses the stream, mends the times and infers the
// frame types. Payloads are never kept, so memory follows the number of frames.
package demux

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// MaxStreams is the most streams that a file may declare.
const MaxStreams = 1000

// Kind is what a stream carries, as a message would name it.
type Kind string

// The kinds of stream.
const (
	Video     Kind = "video"
	Cover     Kind = "cover art"
	Audio     Kind = "audio"
	Subtitles Kind = "subtitles"
	Data      Kind = "data"
)

// A File is a container being read.
type File struct {
	Container string // for people: "MP4"
	Title     string
	Streams   []*Stream

	asked    int // the stream that the user named, or -1
	moving   int // the first video stream known to have several frames
	warnings []string
	damage   string
}

// NewFile returns a file with no streams yet. asked is [media.Source.Stream].
func NewFile(container string, asked int) *File {
	return &File{Container: container, asked: asked, moving: MaxStreams}
}

// Declare adds the next stream.
func (f *File) Declare(kind Kind, codec string) (*Stream, error) {
	if len(f.Streams) == MaxStreams {
		return nil, fmt.Errorf("more than the limit of %d streams", MaxStreams)
	}
	s := &Stream{Kind: kind, Codec: codec, file: f, index: len(f.Streams)}
	f.Streams = append(f.Streams, s)
	return s, nil
}

// Warnf adds a warning for the user.
func (f *File) Warnf(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

// Damagedf records why some frames could not be read, as a clause such as "the
// file is cut off at byte 12". It becomes a warning, or the error if no frame
// is left. Only the first is kept, since the rest tend to follow from it.
func (f *File) Damagedf(format string, args ...any) {
	if f.damage == "" {
		f.damage = fmt.Sprintf(format, args...)
	}
}

// CutOff records that the file ends too soon, after size bytes.
func (f *File) CutOff(size int64) {
	f.Damagedf("the file is cut off at byte %d", size)
}

// Frames returns the stream that was asked for, or else the first video stream
// that is more than a still picture.
func (f *File) Frames() (*media.Frames, error) {
	s, err := f.choose()
	if err != nil {
		return nil, err
	}
	if f.damage != "" {
		f.Warnf("%s; using the %s", f.damage, notation.Plural(s.Len(), "whole frame"))
	}
	f.listOthers(s)
	times, err := s.decodeTimes()
	if err != nil {
		return nil, err
	}
	frames := &media.Frames{
		Format: f.Container, Title: f.Title, Sizes: s.sizes(),
		Times: times, TicksPerSecond: s.Tick.Den, Rate: s.Rate,
		Types: s.types(), TypesInferred: true, Warnings: f.warnings,
	}
	if s.Codec != "" {
		frames.Format += " (" + s.Codec + ")"
	}
	return frames, nil
}

func (f *File) choose() (*Stream, error) {
	if f.asked >= 0 {
		return f.chooseAsked()
	}
	if f.moving < len(f.Streams) {
		return f.Streams[f.moving], nil
	}
	for _, s := range f.Streams {
		if s.Kind == Video && s.Len() > 0 {
			return s, nil
		}
	}
	switch {
	case f.has(Video) || f.damage != "" && !f.has(Audio):
		return nil, f.empty("the video")
	case f.has(Audio):
		return nil, fmt.Errorf("no video stream: this file is audio only (%s)", list(f.Streams))
	case len(f.Streams) > 0:
		return nil, fmt.Errorf("no video stream (%s)", list(f.Streams))
	}
	return nil, errors.New("no video stream, nor any other")
}

func (f *File) chooseAsked() (*Stream, error) {
	if len(f.Streams) == 0 {
		return nil, f.empty("the file")
	}
	if f.asked >= len(f.Streams) {
		return nil, fmt.Errorf("--stream %d: no such stream (%s)", f.asked, list(f.Streams))
	}
	s := f.Streams[f.asked]
	if s.Kind != Video {
		return nil, fmt.Errorf("--stream %d is %s, not video (%s)", f.asked, s.Kind, list(f.Streams))
	}
	if s.Len() == 0 {
		return nil, f.empty(fmt.Sprintf("stream %d", f.asked))
	}
	return s, nil
}

func (f *File) has(kind Kind) bool {
	return slices.ContainsFunc(f.Streams, func(s *Stream) bool { return s.Kind == kind })
}

func (f *File) empty(what string) error {
	if f.damage != "" {
		return fmt.Errorf("no whole video frame: %s", f.damage)
	}
	return fmt.Errorf("%s has no frames", what)
}

// listOthers tells a user who named no stream that there was a choice.
func (f *File) listOthers(chosen *Stream) {
	var others []*Stream
	for _, s := range f.Streams {
		if s.Kind == Video && s != chosen {
			others = append(others, s)
		}
	}
	if f.asked < 0 && len(others) > 0 {
		f.Warnf("using video stream %s; --stream N reads another (%s)", chosen, list(others))
	}
}

func list(streams []*Stream) string {
	const most = 12
	var names []string
	for _, s := range streams[:min(len(streams), most)] {
		names = append(names, "stream "+s.String())
	}
	if len(streams) > most {
		names = append(names, fmt.Sprintf("%d more", len(streams)-most))
	}
	return strings.Join(names, "; ")
}
