package playlist

import (
	"cmp"
	"context"
	"errors"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// groupKinds has the attributes by which a variant names its groups. Closed
// captions have no playlist.
var groupKinds = []struct {
	name string
	kind Kind
}{{"VIDEO", Video}, {"AUDIO", Audio}, {"SUBTITLES", Subtitles}}

func isMultivariant(text string) bool {
	for l := range lines(text) {
		switch l.tag {
		case "EXT-X-STREAM-INF", "EXT-X-I-FRAME-STREAM-INF":
			return true
		case "EXTINF":
			return false
		}
	}
	return false
}

func (p *Package) readHLS(base fetch.Location) error {
	text := string(p.text)
	if p.Multivariant = isMultivariant(text); p.Multivariant {
		m := multivariant{Package: p, scope: newScope(base, nil), sources: map[fetch.Location]*source{}, groups: map[groupID]*group{}}
		return m.read(text)
	}
	list, err := p.readMedia(text, newScope(base, nil))
	if err != nil {
		return err
	}
	return p.add(&Rendition{Name: p.Location.Base(), Variant: true, Kind: kindOfNames(list), Trick: list.IFrames, source: &source{at: p.Location, list: list}})
}

// kindOfNames knows the segments that cannot hold video by their names.
func kindOfNames(list *List) Kind {
	if len(list.Segments) == 0 {
		return Unknown
	}
	switch strings.ToLower(path.Ext(list.Segments[0].Location.Base())) {
	case ".aac", ".ac3", ".ec3", ".mp3", ".m4a":
		return Audio
	case ".vtt", ".webvtt":
		return Subtitles
	}
	return Unknown
}

// A multivariant is such a playlist being read (RFC 8216, 4.3.4).
type multivariant struct {
	*Package
	scope   *scope
	sources map[fetch.Location]*source
	groups  map[groupID]*group
}

type groupID struct {
	kind Kind
	name string
}

type group struct {
	members []*Rendition
	chosen  *Rendition // the default, or else the first; nil if that has no playlist
}

func (m *multivariant) read(text string) error {
	var pending line
	for l := range lines(text) {
		var err error
		switch l.tag {
		case "EXT-X-DEFINE":
			m.scope.define(l)
		case "EXT-X-I-FRAME-STREAM-INF":
			m.IFramePlaylists++
			m.preview(l)
		case "EXT-X-IMAGE-STREAM-INF":
			m.preview(l)
		case "EXT-X-MEDIA":
			err = m.member(l.attributes())
		case "EXT-X-STREAM-INF":
			if pending.tag != "" {
				return errorAt(pending.number, "no URI follows EXT-X-STREAM-INF")
			}
			pending = l
		case "":
			if pending.tag != "" {
				err = m.variant(pending, l.value)
			}
			pending = line{}
		}
		if err != nil {
			return errorAt(l.number, "%w", err)
		}
	}
	if pending.tag != "" {
		return errorAt(pending.number, "no URI follows EXT-X-STREAM-INF")
	}
	if !slices.ContainsFunc(m.Renditions, func(r *Rendition) bool { return r.Variant }) {
		return errors.New("this playlist has no variant (EXT-X-STREAM-INF)")
	}
	m.link()
	return nil
}

// link gives each variant its groups, which may be defined after it.
func (m *multivariant) link() {
	for _, r := range m.Renditions {
		for i := range r.Groups {
			named := &r.Groups[i]
			g := m.groups[groupID{named.Kind, named.Name}]
			if named.Defined = g != nil; !named.Defined {
				continue
			}
			if named.Members = g.members; named.Kind != Audio {
				continue
			}
			if slices.ContainsFunc(g.members, r.Shares) {
				r.Kind = cmp.Or(r.Kind, Audio)
			} else {
				r.sound = g.chosen
			}
		}
	}
}

func (m *multivariant) member(a map[string]attribute) (err error) {
	for _, k := range groupKinds {
		if !strings.EqualFold(a["TYPE"].value, k.name) {
			continue
		}
		id := groupID{k.kind, a["GROUP-ID"].value}
		g, known := m.groups[id]
		if !known {
			g = &group{}
			m.groups[id] = g
		}
		var r *Rendition
		if uri := a["URI"].value; uri != "" {
			if r, err = m.rendition(uri); err != nil {
				return err
			}
			r.Kind, g.members = k.kind, append(g.members, r)
		}
		if !known || a["DEFAULT"].value == "YES" {
			g.chosen = r
		}
	}
	return nil
}

func (m *multivariant) variant(tag line, uri string) error {
	r, err := m.rendition(uri)
	if err != nil {
		return err
	}
	a := tag.attributes()
	r.Variant, r.Codecs = true, a["CODECS"].value
	width, height, _ := strings.Cut(strings.ToLower(a["RESOLUTION"].value), "x")
	r.Width, r.Height = pixels(width), pixels(height)
	if r.Kind = kindOfCodecs(r.Codecs); r.Height > 0 {
		r.Kind = Video
	}
	for _, k := range groupKinds {
		if name, ok := a[k.name]; ok && name.value != "" && name.value != "NONE" {
			r.Groups = append(r.Groups, Group{Kind: k.kind, Name: name.value})
		}
	}

	peak, hasPeak := a["BANDWIDTH"]
	average, hasAverage := a["AVERAGE-BANDWIDTH"]
	if !hasPeak {
		peak.end = tag.at + len(tag.value)
		peak.place = place{from: peak.end, to: peak.end, before: ",BANDWIDTH="}
		if m.text[tag.at-1] != ':' {
			peak.before = ":BANDWIDTH="
		} else if tag.value == "" {
			peak.before = "BANDWIDTH="
		}
	}
	if !hasAverage {
		average.place = place{from: peak.end, to: peak.end, before: ",AVERAGE-BANDWIDTH="}
	}
	r.Bandwidth = rate(peak.value)
	r.Claims = []*Claim{{Bandwidth: r.Bandwidth, Average: rate(average.value), bandwidth: peak.place, average: average.place}}
	return nil
}

// rendition adds one whose media playlist is at uri.
func (m *multivariant) rendition(uri string) (*Rendition, error) {
	at, uri, err := m.scope.resolve(uri)
	switch {
	case err != nil:
		return nil, err
	case len(uri) > maxReference:
		return nil, errTooLong
	case at == m.Location || at == m.scope.base:
		return nil, errNamesItself
	}
	name, _, _ := strings.Cut(uri, "?")
	if strings.HasPrefix(uri, "//") {
		name = strings.TrimPrefix(fetch.Name("http:"+uri), "http:")
	} else if fetch.IsURL(uri) {
		name = fetch.Name(uri)
	}
	r := &Rendition{Name: cmp.Or(name, at.Base()), source: m.source(at)}
	return r, m.add(r)
}

// preview notes a playlist that is only for seeking, whose faults are let pass.
func (m *multivariant) preview(l line) {
	if at, _, err := m.scope.resolve(l.attributes()["URI"].value); err == nil && len(m.previews) < maxRenditions {
		m.previews = append(m.previews, m.source(at))
	}
}

func (m *multivariant) source(at fetch.Location) *source {
	if m.sources[at] == nil {
		m.sources[at] = &source{at: at, make: func(ctx context.Context) (*List, error) { return m.fetchMedia(ctx, at) }}
	}
	return m.sources[at]
}

var errNamesItself = limitf("the playlist names itself; the limit is one level of playlists below the first")

func (m *multivariant) fetchMedia(ctx context.Context, at fetch.Location) (*List, error) {
	data, final, err := at.ReadAll(ctx, maxManifest)
	if err != nil {
		return nil, err
	}
	data, _ = decode(data)
	text := string(data)
	switch {
	case formatOf(data) != HLS:
		return nil, errors.New("it is not a playlist (#EXTM3U)")
	case isMultivariant(text):
		return nil, limitf("it lists playlists in its turn; the limit is one level of playlists below the first")
	}
	return m.readMedia(text, newScope(final, m.scope))
}

// rate reads a declared bandwidth; what is none is 0.
func rate(text string) unit.Rate {
	v, _ := number(text, 1<<53)
	return unit.Rate(v)
}

func pixels(text string) int {
	v, _ := number(text, math.MaxInt32)
	return int(v)
}
