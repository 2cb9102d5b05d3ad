package demux

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Wanted reports whether s may yet be a stream that is chosen. A reader need
// not add packets to any other.
func (s *Stream) Wanted() bool {
	switch f := s.file; {
	case f.listing:
		return s.Kind == Video || s.Kind == Audio || s.Kind == Subtitles
	case s.Kind == Video:
		return s.index == f.asked || f.asked < 0 && s.index <= f.moving
	case s.Kind == Audio && f.audio != nil:
		return s.index == *f.audio || *f.audio < 0 && s.index <= f.sounding
	}
	return false
}

// chooseSound returns the audio stream that was asked for, if any.
func (f *File) chooseSound() (*Stream, error) {
	switch {
	case f.audio == nil:
		return nil, nil
	case *f.audio < 0 && f.sounding < len(f.Streams):
		return f.Streams[f.sounding], nil
	case *f.audio < 0:
		f.Warnf("--audio finds no sound, so these are the video's bytes alone")
		return nil, nil
	case *f.audio >= len(f.Streams):
		return nil, fmt.Errorf("--audio=%d: no such stream (%s)", *f.audio, list(f.Streams))
	}
	s := f.Streams[*f.audio]
	if s.Kind != Audio {
		return nil, fmt.Errorf("--audio=%d is %s, not audio (%s)", s.index, s.Kind, list(f.Streams))
	}
	return s, nil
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
