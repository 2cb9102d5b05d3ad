package playlist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/segment"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// list returns the segments of one id through its periods.
func (m *mpd) list(ctx context.Context, periods []*representation) (*List, error) {
	list := &List{Live: m.dynamic}
	var last *Part
	for _, r := range periods {
		first := len(list.Segments)
		info, appendTo := r.addressing()
		base, err := r.baseURL()
		if err = cmp.Or(ctx.Err(), err); err == nil {
			err = appendTo(ctx, list, base, info)
		}
		if err != nil {
			return nil, err
		}
		played, origin := r.period.played(list.Segments[first:]), originOf(info)
		list.Outside += len(list.Segments) - first - len(played)
		list.Segments = append(list.Segments[:first], played...)
		for i := first; i < len(list.Segments); i++ {
			s := &list.Segments[i]
			s.Period, s.Origin, s.Sealed, s.Start = r.period.index, origin, r.sealed, s.Start+r.period.start
			s.Discontinuity = s.Discontinuity || i == first && i > 0
			if s.Init != nil && last != nil && *s.Init == *last {
				s.Init = last
			}
			last = s.Init
		}
	}
	return list, nil
}

// A lister adds segments to a list, with times that count from the period's start.
type lister func(ctx context.Context, list *List, base fetch.Location, info lineage) error

// addressing returns the elements that name the segments, and what reads them.
// The innermost way holds, and inherits from its own kind.
func (r *representation) addressing() (lineage, lister) {
	info := r.levels.children("SegmentBase")
	for _, level := range r.levels {
		if templates := r.levels.children("SegmentTemplate"); level.first("SegmentTemplate") != nil && templates.get("media") != "" {
			return append(templates, info...), r.fromTemplate
		}
		if lists := r.levels.children("SegmentList"); level.first("SegmentList") != nil && lists.children("SegmentURL") != nil {
			return append(lists, info...), r.fromList
		}
	}
	return info, r.fromIndex
}

// baseURL follows the first BaseURL of each level; any others are mirrors.
func (r *representation) baseURL() (at fetch.Location, err error) {
	at = r.base
	for _, n := range slices.Backward(append(slices.Clone(r.levels), r.root).children("BaseURL")) {
		if len(n.text) > maxReference {
			return at, errorAt(n.line, "%w", errTooLong)
		}
		if at, err = at.Resolve(n.text); err != nil {
			return at, errorAt(n.line, "%w", err)
		}
	}
	return at, nil
}

// part reads the attributes of n that give a URL and a range such as "0-799".
func part(base fetch.Location, n *node, url, byteRange string) (Part, error) {
	at, err := base.Resolve(n.get(url))
	if err != nil {
		return Part{}, errorAt(n.line, "%w", err)
	}
	p := Part{Location: at, Length: -1}
	if n.get(byteRange) == "" {
		return p, nil
	}
	first, second, _ := strings.Cut(n.get(byteRange), "-")
	offset, ok := whole(first)
	if p.Offset = offset; ok && second != "" {
		var last int64
		last, ok = whole(second)
		p.Length, ok = last-offset+1, ok && last >= offset-1
	}
	if !ok {
		return Part{}, errorAt(n.line, "@%s must be a range of bytes such as 0-799", byteRange)
	}
	return p, nil
}

// initialisation returns the part that an Initialization element names, or nil.
func initialisation(base fetch.Location, info lineage) (*Part, error) {
	// Drafts of the standard, and the packagers of their day, spelt it with an s.
	found := append(info.children("Initialization"), info.children("Initialisation")...)
	if len(found) == 0 || found[0].get("sourceURL")+found[0].get("range") == "" {
		return nil, nil
	}
	p, err := part(base, found[0], "sourceURL", "range")
	return &p, err
}

func (r *representation) fromList(ctx context.Context, list *List, base fetch.Location, info lineage) error {
	init, err := initialisation(base, info)
	if err != nil {
		return err
	}
	urls := info.all("SegmentURL")
	times, err := r.timeline(info, int64(len(urls)))
	if err != nil {
		return err
	}
	return r.expand(ctx, list, times, len(base.String()), func(i int64) (s Segment, err error) {
		s, _ = times.at(i)
		s.Init = init
		s.Part, err = part(base, urls[i], "media", "mediaRange")
		return s, err
	})
}

func (r *representation) fromTemplate(ctx context.Context, list *List, base fetch.Location, info lineage) error {
	init, err := initialisation(base, info)
	if err != nil {
		return err
	}
	if holder := cmp.Or(info.holder("initialization"), info.holder("initialisation")); holder != nil {
		name, err := r.template(holder, cmp.Or(holder.get("initialization"), holder.get("initialisation")))
		if err != nil {
			return err
		}
		init = &Part{Length: -1}
		if init.Location, err = base.Resolve(name.fill(0, 0)); err != nil {
			return errorAt(holder.line, "%w", err)
		}
	}
	name, err := r.template(info.holder("media"), info.get("media"))
	if err != nil {
		return err
	}
	times, err := r.timeline(info, -1)
	if err != nil {
		return err
	}
	return r.expand(ctx, list, times, len(base.String())+len(name.fill(0, 0)), func(i int64) (Segment, error) {
		s, time := times.at(i)
		at, err := base.Resolve(name.fill(s.Number, time))
		s.Init, s.Part = init, Part{Location: at, Length: -1}
		return s, err
	})
}

// expand adds those of a timeline's segments that belong to the package.
func (r *representation) expand(ctx context.Context, list *List, times timeline, nameLength int, at func(int64) (Segment, error)) error {
	from, to, err := r.extent(ctx, times, at)
	if err != nil {
		return err
	}
	if err := r.spend(to-from, nameLength); err != nil {
		return err
	}
	if r.dynamic && !times.open {
		list.Absent += int(times.count - (to - from))
	}
	list.Segments = slices.Grow(list.Segments, int(to-from))
	for i := from; i < to; i++ {
		s, err := at(i)
		if err != nil {
			return err
		}
		list.Segments = append(list.Segments, s)
	}
	return nil
}

// fromIndex lists a representation that is one file, which its own index divides.
func (r *representation) fromIndex(ctx context.Context, list *List, base fetch.Location, info lineage) error {
	if base == r.base {
		return errorAt(r.levels[0].line, "the Representation has no BaseURL, SegmentList or SegmentTemplate")
	}
	init, err := initialisation(base, info)
	if err != nil {
		return err
	}
	var indexRange Part
	if holder := info.holder("indexRange"); holder != nil {
		if indexRange, err = part(base, holder, "", "indexRange"); err != nil {
			return err
		}
	}
	index, err := readIndex(ctx, base, indexRange.Offset)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, errEmpty) {
		// It is listed whole, for whoever reads it to find what is wrong.
		index, init, err = segment.Index{Entries: []segment.Entry{{Length: -1}}}, nil, nil
	}
	if err != nil {
		return fmt.Errorf("%s: %w", base.Base(), err)
	}
	if err := r.spend(int64(len(index.Entries)), 0); err != nil {
		return err
	}
	if init == nil && index.InitLength > 0 && index.Entries[0].Offset > 0 {
		init = &Part{Location: base, Length: index.InitLength}
	}
	s := Segment{Init: init}
	if origin := originOf(info); origin != nil && index.Entries[0].Duration > 0 {
		seconds, _ := origin.Float64()
		s.Start = index.Start - unit.Seconds(seconds)
	}
	for _, e := range index.Entries {
		s.Part, s.Number, s.Start = Part{base, e.Offset, e.Length}, s.Number+1, s.Start+s.Duration
		if s.Duration, s.Nominal = e.Duration, e.Duration == 0; s.Nominal {
			s.Duration = max(r.period.duration-s.Start, 0)
		}
		if e.Offset == 0 && init != nil && init.Location == base {
			s.Offset = min(max(init.Offset+init.Length, 0), e.Length)
			s.Length -= s.Offset
		}
		list.Segments = append(list.Segments, s)
	}
	return nil
}

var errEmpty = errors.New("it is empty")

func readIndex(ctx context.Context, at fetch.Location, offset int64) (segment.Index, error) {
	f, err := at.Open(ctx, 0, -1)
	if err != nil {
		return segment.Index{}, err
	}
	defer f.Close()
	if f.Size() == 0 {
		return segment.Index{}, errEmpty
	}
	return segment.ReadIndex(f.SectionReader, offset, MaxSegments)
}
