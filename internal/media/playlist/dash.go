package playlist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// An mpd is one being read (ISO/IEC 23009-1, 5.3).
type mpd struct {
	*Package
	root    *node
	base    fetch.Location
	dynamic bool

	byID  map[identity]*Rendition
	plays map[*Rendition][]*representation
	sets  int
}

// An identity tells renditions apart where a period uses an id twice, as it should not.
type identity struct {
	id     string
	repeat int
}

// A representation is one in one period.
type representation struct {
	*mpd
	period period
	levels lineage // the Representation, its AdaptationSet and its Period
	sealed bool
}

func (p *Package) readMPD(base fetch.Location) error {
	root, err := readXML(p.text)
	if err != nil {
		return err
	}
	m := &mpd{
		Package: p, root: root, base: base, dynamic: root.get("type") == "dynamic",
		byID: map[identity]*Rendition{}, plays: map[*Rendition][]*representation{},
	}
	if p.MinBuffer, err = root.duration("minBufferTime"); err != nil {
		return err
	}
	p.MinBuffer = max(p.MinBuffer, 0)
	periods, err := m.periods()
	if err != nil {
		return err
	}
	for _, period := range periods {
		if err := m.period(period); err != nil {
			return err
		}
	}
	if len(p.Renditions) == 0 {
		return errors.New("this MPD has no Representation")
	}
	return nil
}

func (m *mpd) period(p period) error {
	m.noteLink(p.node)
	repeats := map[string]int{}
	for _, set := range p.all("AdaptationSet") {
		m.noteLink(set)
		m.sets++
		for _, n := range set.all("Representation") {
			id := cmp.Or(n.get("id"), "unnamed")
			repeats[id]++
			if err := m.representation(p, lineage{n, set, p.node}, identity{id, repeats[id]}); err != nil {
				return errorAt(n.line, "%w", err)
			}
		}
	}
	return nil
}

func (m *mpd) noteLink(n *node) {
	if href := n.get("href"); href != "" && len(n.children) == 0 && !strings.Contains(href, "resolve-to-zero") {
		m.RemoteElements++
	}
}

func (m *mpd) representation(p period, levels lineage, id identity) error {
	n, common := levels[0], levels[:2]
	r := m.byID[id]
	if r == nil {
		r = &Rendition{
			Name: id.id, Variant: true, Set: m.sets, Codecs: common.get("codecs"), Kind: kindOfRepresentation(common),
			Width: pixels(common.get("width")), Height: pixels(common.get("height")),
			Trick: hasScheme(common, "EssentialProperty", "trickmode"),
		}
		if id.repeat > 1 {
			r.Name = fmt.Sprintf("%s (%d)", id.id, id.repeat)
		}
		r.source = &source{make: func(ctx context.Context) (*List, error) { return m.list(ctx, m.plays[r]) }}
		if err := m.add(r); err != nil {
			return err
		}
		m.byID[id] = r
	}
	templates := levels.children("SegmentTemplate")
	claim := &Claim{
		Period: p.index, Bandwidth: rate(n.get("bandwidth")), bandwidth: n.place(m.text, "bandwidth"),
		InNames:   strings.Contains(templates.get("media")+templates.get("initialization"), "$Bandwidth"),
		Dependent: n.get("dependencyId") != "",
	}
	r.Claims, r.Bandwidth = append(r.Claims, claim), max(r.Bandwidth, claim.Bandwidth)
	m.plays[r] = append(m.plays[r], &representation{m, p, levels, hasScheme(common, "ContentProtection", "urn:mpeg:dash:sea:")})
	return nil
}

func hasScheme(l lineage, element, scheme string) bool {
	return slices.ContainsFunc(append(l[0].all(element), l[1].all(element)...), func(n *node) bool {
		return strings.Contains(n.get("schemeIdUri"), scheme)
	})
}

func kindOfRepresentation(l lineage) Kind {
	if kind := kindOfCodecs(l.get("codecs")); kind != Unknown {
		return kind
	}
	for _, stated := range []string{l.get("contentType"), l.get("mimeType"), l.children("ContentComponent").get("contentType")} {
		switch kind, _, _ := strings.Cut(stated, "/"); {
		case kind == "video":
			return Video
		case kind == "audio":
			return Audio
		case kind == "image":
			return Images
		case kind == "text" || strings.Contains(stated, "ttml"):
			return Subtitles
		}
	}
	return Unknown
}

var durationPattern = text.Pattern(`^P(?:([\d.]+)Y)?(?:([\d.]+)M)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.eE+-]+)S)?)?$`)

// duration reads an attribute such as "PT1M3.5S". It is -1 where there is none.
func (n *node) duration(name string) (unit.Seconds, error) {
	text := n.get(name)
	if text == "" {
		return -1, nil
	}
	const day = 24 * 3600
	parts := durationPattern().FindStringSubmatch(strings.Replace(text, ",", ".", 1))
	sum, ok := 0.0, parts != nil
	for i, seconds := range [...]float64{365 * day, 30 * day, day, 3600, 60, 1} {
		if ok && parts[i+1] != "" {
			var v float64
			v, ok = number(parts[i+1], math.MaxFloat32)
			sum += v * seconds
		}
	}
	switch {
	case !ok:
		return 0, errorAt(n.line, "@%s must be a duration such as PT2.5S", name)
	case sum > maxSeconds:
		return 0, errorAt(n.line, "%w", limitf("@%s is longer than the limit of 136 years", name))
	}
	return unit.Seconds(sum), nil
}

// date reads an attribute such as "2020-01-31T12:00:00Z", whose zone may be left out.
func (n *node) date(name string) (time.Time, bool) {
	t, err := time.Parse(time.RFC3339, n.get(name))
	if err != nil {
		t, err = time.Parse(time.RFC3339, n.get(name)+"Z")
	}
	return t, err == nil
}
