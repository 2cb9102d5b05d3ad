package playlist

import (
	"errors"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A mediaPlaylist is one being read (RFC 8216, 4.3.2 and 4.3.3).
type mediaPlaylist struct {
	List
	pkg   *Package
	scope *scope

	next     Segment // as far as its tags have come
	timed    bool    // it has had its EXTINF
	follows  bool    // its byte range starts where the last one of its file ended
	rangeEnd map[fetch.Location]int64
}

func (p *Package) readMedia(text string, s *scope) (*List, error) {
	m := mediaPlaylist{List: List{Live: true}, pkg: p, scope: s, rangeEnd: map[fetch.Location]int64{}}
	m.next.Length = -1
	m.Segments = make([]Segment, 0, min(strings.Count(text, "#EXTINF"), MaxSegments))
	for l := range lines(text) {
		if err := m.line(l); err != nil {
			return nil, errorAt(l.number, "%w", err)
		}
	}
	if m.timed && !m.Live {
		return nil, errors.New("no URI follows the last EXTINF")
	}
	return &m.List, nil
}

func (m *mediaPlaylist) line(l line) error {
	switch l.tag {
	case "":
		return m.segment(l.value)
	case "EXTINF":
		text, _, _ := strings.Cut(l.value, ",")
		text, _, _ = strings.Cut(strings.TrimSpace(text), " ")
		seconds, ok := number(text, maxSeconds)
		if !ok {
			return errors.New("EXTINF must give the segment's duration in seconds")
		}
		m.next.Duration, m.timed = unit.Seconds(seconds), true
	case "EXT-X-BYTERANGE":
		var err error
		m.next.Offset, m.next.Length, m.follows, err = byteRange(l.value)
		return err
	case "EXT-X-MAP":
		return m.initialisation(l.attributes())
	case "EXT-X-KEY":
		a := l.attributes()
		m.next.Sealed = strings.HasPrefix(strings.ToUpper(a["METHOD"].value), "AES-")
		if key, _, err := m.scope.resolve(a["URI"].value); err == nil && key.Path() != "" && len(m.keys) <= len(m.Segments) {
			m.keys = append(m.keys, key)
		}
	case "EXT-X-DISCONTINUITY":
		m.next.Discontinuity = true
	case "EXT-X-GAP":
		m.next.Gap = true
	case "EXT-X-TARGETDURATION":
		seconds, ok := number(l.value, maxSeconds)
		m.Target, m.Targeted = unit.Seconds(seconds), ok
	case "EXT-X-MEDIA-SEQUENCE":
		if len(m.Segments) == 0 {
			m.next.Number, _ = whole(l.value)
		}
	case "EXT-X-PLAYLIST-TYPE":
		m.Live = m.Live && strings.TrimSpace(l.value) != "VOD"
	case "EXT-X-ENDLIST":
		m.Live = false
	case "EXT-X-I-FRAMES-ONLY":
		m.IFrames = true
	case "EXT-X-DEFINE":
		m.scope.define(l)
	}
	return nil
}

func (m *mediaPlaylist) segment(uri string) error {
	if !m.timed {
		return errors.New("a segment has no EXTINF before it")
	}
	s := m.next
	var err error
	if s.Location, err = m.locate(uri); err != nil {
		return err
	}
	if s.Length >= 0 {
		if m.follows {
			s.Offset = m.rangeEnd[s.Location]
		}
		m.rangeEnd[s.Location] = min(s.Offset+s.Length, 1<<62-1)
	}
	m.Segments = append(m.Segments, s)
	m.next = Segment{Part: Part{Length: -1}, Init: s.Init, Number: s.Number + 1, Start: s.Start + s.Duration, Sealed: s.Sealed}
	m.timed = false
	return nil
}

func (m *mediaPlaylist) locate(uri string) (fetch.Location, error) {
	at, uri, err := m.scope.resolve(uri)
	switch {
	case err != nil:
		return at, err
	case at == m.scope.base || at == m.pkg.Location:
		return at, errNamesItself
	}
	return at, m.pkg.spend(1, len(uri))
}

func (m *mediaPlaylist) initialisation(a map[string]attribute) (err error) {
	if a["URI"].value == "" {
		return errors.New("EXT-X-MAP has no URI")
	}
	part := Part{Length: -1}
	if part.Location, err = m.locate(a["URI"].value); err != nil {
		return err
	}
	if text, ok := a["BYTERANGE"]; ok {
		if part.Offset, part.Length, _, err = byteRange(text.value); err != nil {
			return err
		}
	}
	if m.next.Init == nil || *m.next.Init != part {
		m.next.Init = &part
	}
	return nil
}

// byteRange reads "length@offset", or a length alone, which follows the last range.
func byteRange(text string) (offset, length int64, follows bool, err error) {
	first, second, placed := strings.Cut(strings.Trim(text, `" `), "@")
	length, ok := whole(first)
	if ok && placed {
		offset, ok = whole(second)
	}
	if !ok {
		return 0, 0, false, errors.New("a byte range must be LENGTH or LENGTH@OFFSET")
	}
	return offset, length, !placed, nil
}
