// Package demux is what the container readers share.
//
// A reader declares a [File]'s streams in the order that ffprobe numbers them,
// and hands each wanted stream its packets: a size, the times that the
// container states, and a key flag. [File.Frames] then does what is the same
// for every container: it chooses the stream, pairs fields, mends the times,
// infers the frame types and adds the sound. Payloads are never kept, so memory follows the number of frames.
package demux

import (
	"fmt"
	"slices"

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

	asked    int  // the stream that the user named, or -1
	audio    *int // as in [media.Source]
	inspect  bool
	frugal   bool
	listing  bool
	moving   int // the first video stream known to have several frames
	sounding int // the first audio stream known to have a packet

	warnings []string
	damage   string // what cost some frames
	flawed   bool   // one of the warnings is of damage
}

// A Follower reads a file that is still being written.
type Follower interface {
	// ReadOn reads what has been added, now that the file has so many bytes, and
	// returns all that is whole so far. The result lasts until the next call.
	ReadOn(size int64) (*File, error)
}

// NewFile returns a file with no streams yet.
func NewFile(container string, src media.Source) *File {
	return &File{
		Container: container, asked: src.Stream, audio: src.Audio, inspect: src.Inspect, frugal: src.Frugal, listing: src.List,
		moving: MaxStreams, sounding: MaxStreams,
	}
}

// Fork returns a copy of f that can be finished, while f itself is left to be
// read on. It is spoilt as soon as more is added to f.
func (f *File) Fork() *File {
	fork := *f
	fork.warnings, fork.Streams = slices.Clip(f.warnings), make([]*Stream, len(f.Streams))
	for i, s := range f.Streams {
		c := *s
		c.file, c.blocks, c.coding = &fork, slices.Clone(s.blocks), s.coding.fork()
		fork.Streams[i] = &c
	}
	return &fork
}

// Listing reports whether every track's samples are wanted, for [File.Tracks].
func (f *File) Listing() bool { return f.listing }

// WantsSound reports whether any audio stream may be wanted.
func (f *File) WantsSound() bool { return f.listing || f.audio != nil }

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

// Flawf adds a warning of damage that reading went past.
func (f *File) Flawf(format string, args ...any) {
	f.Warnf(format, args...)
	f.flawed = true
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
// that is more than a still picture. It may be called once.
func (f *File) Frames() (*media.Frames, error) {
	s, err := f.choose()
	if err != nil {
		return nil, err
	}
	sound, err := f.chooseSound()
	if err != nil {
		return nil, err
	}
	s.pairFields()
	if f.damage != "" {
		f.Flawf("%s; using the %s", f.damage, notation.Plural(s.Len(), "whole frame"))
	}
	f.listOthers(s)
	frames := &media.Frames{
		Format: f.Container, Title: f.Title, Sizes: s.sizes(), Rate: s.Rate, RateAssumed: s.RateAssumed,
		Types: s.types(), TypesInferred: true,
	}
	if s.Codec != "" {
		frames.Format += " (" + s.Codec + ")"
	}
	frames.Keys = s.keys(frames.Types)
	frames.Encoded, frames.Facts = s.encoded()
	if err := s.setTimes(frames); err != nil {
		return nil, err
	}
	if sound != nil {
		s.addSound(frames, sound)
	}
	frames.Warnings, frames.Damaged = f.warnings, f.flawed
	return frames, nil
}
