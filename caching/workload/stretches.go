package workload

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A stretch is the part of a video that one row of a log asks for.
type stretch struct {
	from, to time.Duration
	length   time.Duration // of the video; 0 if not given
	source   unit.Bits     // the stretch's size in the source version; 0 if not given
	access   unit.Rate
	session  int32 // -1 if not given
}

func (lr *logReader) stretch(fields [][]byte, video int32) (stretch, error) {
	const longest, aTime = int64(365 * 24 * time.Hour), "a number of seconds up to a year"
	from, errFrom := lr.optional(fields, offsetRole, longest, aTime)
	duration, errDuration := lr.optional(fields, durationRole, longest, aTime)
	length, errLength := lr.optional(fields, lengthRole, longest, aTime)
	source, errSource := lr.optional(fields, sourceRole, int64(maxSize), aSize)
	access, errAccess := lr.optional(fields, accessRole, 1e15, "a rate in bit/s")
	for _, err := range []error{errFrom, errDuration, errLength, errSource, errAccess} {
		if err != nil {
			return stretch{}, err
		}
	}
	s := stretch{time.Duration(from), time.Duration(from + duration), time.Duration(length), unit.Bits(source), unit.Rate(access), -1}
	if id := lr.layout[sessionRole].of(fields); len(id) > 0 {
		var seen bool
		if s.session, seen = lr.sessions[string(id)]; !seen {
			s.session = int32(len(lr.sessions))
			lr.sessions[string(id)] = s.session
		}
	}
	if len(lr.options.Videos) > 0 {
		end := lr.options.Videos[video].Length
		if s.from >= end {
			return s, fmt.Errorf("the offset is past the end of the video, at %s", notation.Duration(unit.Seconds(end.Seconds())))
		}
		if s.to > end || duration == 0 {
			s.to = end
		}
	}
	if s.to == s.from {
		return s, errors.New("the duration is missing or zero; to treat each id as one object, set --duration-column none")
	}
	return s, nil
}

// videos returns the rows as playbacks of videos.
func (lr *logReader) videos(ctx context.Context) (*Workload, error) {
	w := &Workload{Catalogue: lr.catalogue(lr.options.Videos)}
	order := make([]int, len(lr.rows))
	for i := range order {
		order[i] = i
	}
	order, err := sortedByTime(ctx, order, func(i *int) time.Duration { return lr.rows[*i].Time })
	if err != nil {
		return nil, err
	}
	if len(lr.options.Videos) == 0 {
		if err := lr.inferCatalogue(&w.Catalogue, order); err != nil {
			return nil, err
		}
	}
	p := player{Workload: w, latest: map[viewer]int{}}
	longest := time.Duration(0)
	for _, i := range order {
		if err := p.play(lr.rows[i], lr.stretches[i], len(lr.options.Videos) > 0); err != nil {
			return nil, err
		}
		longest = max(longest, lr.stretches[i].to-lr.stretches[i].from)
	}
	if longest <= lr.Segment/2 {
		lr.note("no row is longer than %s, but a miss fetches a segment of %s; set catalogue.segment to match",
			notation.Duration(unit.Seconds(longest.Seconds())), notation.Duration(unit.Seconds(lr.Segment.Seconds())))
	}
	if err := w.sortByTime(ctx); err != nil {
		return nil, err
	}
	return w, w.checkTotal()
}

// inferCatalogue finds lengths and sizes from the rows. A segment has the rate
// of the first row that touches it, and if none does, its video's mean rate.
func (lr *logReader) inferCatalogue(c *Catalogue, order []int) error {
	c.Names = lr.ids.list()
	c.Lengths = make([]time.Duration, len(c.Names))
	bits, seconds := make([]float64, len(c.Names)), make([]float64, len(c.Names))
	for i, s := range lr.stretches {
		row := lr.rows[i]
		c.Lengths[row.Video] = max(c.Lengths[row.Video], s.to, s.length)
		bits[row.Video] += float64(row.Size) / lr.Shares[row.Version]
		seconds[row.Video] += (s.to - s.from).Seconds()
	}
	for v, length := range c.Lengths {
		n, err := lr.count(length, int(c.First[v]))
		if err != nil {
			return fmt.Errorf("%w (offsets and durations are in seconds)", err)
		}
		c.First = append(c.First, c.First[v]+int32(n))
	}
	c.Sizes = make([]unit.Bits, int(c.First[len(c.Names)])*c.Versions)
	for _, i := range order {
		row, s := lr.rows[i], lr.stretches[i]
		c.learn(row.Video, s, int(row.Version), row.Size)
		c.learn(row.Video, s, 0, s.source)
	}
	for v := range int32(len(c.Names)) {
		for s := c.First[v]; s < c.First[v+1]; s++ {
			lr.complete(c.Sizes[int(s)*c.Versions:][:c.Versions], bits[v]/seconds[v]*c.Duration(v, s).Seconds())
		}
	}
	return nil
}

// learn sizes the segments of a stretch that have no size yet.
func (c *Catalogue) learn(video int32, s stretch, version int, size unit.Bits) {
	for segment, end := c.segments(video, s); size > 0 && segment < end; segment++ {
		if known := &c.Sizes[int(segment)*c.Versions+version]; *known == 0 {
			*known = wholeBytes(float64(size) * float64(c.Duration(video, segment)) / float64(s.to-s.from))
		}
	}
}

func (c *Catalogue) segments(video int32, s stretch) (first, end int32) {
	return c.First[video] + int32(s.from/c.Segment), c.First[video] + int32((s.to-1)/c.Segment) + 1
}

// A player strings rows, in order of time, into playbacks.
type player struct {
	*Workload
	latest   map[viewer]int // the position of each viewer's latest request
	sessions int32
}

type viewer struct{ session, video int32 }

// play adds a request for each segment of a row. Its size is its share of the
// row's, or if the sizes of segments are known, of the segment's.
func (p *player) play(row Request, s stretch, sizesKnown bool) error {
	first, end := p.segments(row.Video, s)
	if len(p.Requests)+int(end-first) > maxRequests {
		return tooMany("requests for segments", maxRequests, "use longer segments")
	}
	r := row
	r.Playback = p.playback(row, s, first)
	for r.Segment = first; r.Segment < end; r.Segment++ {
		start, duration := p.offset(r.Video, r.Segment), p.Duration(r.Video, r.Segment)
		from, to := max(start, s.from), min(start+duration, s.to)
		r.Time, r.Last = row.Time+from-s.from, r.Segment == end-1
		r.Size = wholeBytes(float64(row.Size) * float64(to-from) / float64(s.to-s.from))
		if sizesKnown {
			r.Size = wholeBytes(float64(p.Size(r.Segment, int(r.Version))) * float64(to-from) / float64(duration))
		}
		p.Requests = append(p.Requests, r)
	}
	if s.session >= 0 {
		p.latest[viewer{s.session, row.Video}] = len(p.Requests) - 1
	}
	return nil
}

// playback returns the playback that a row goes on with, or a new one.
func (p *player) playback(row Request, s stretch, first int32) int32 {
	next := Playback{Session: p.sessions, Access: s.access}
	if i, seen := p.latest[viewer{s.session, row.Video}]; seen {
		previous := &p.Requests[i]
		if row.Time >= previous.Time && slices.Contains([]int32{0, 1}, first-previous.Segment) {
			previous.Last = false
			return previous.Playback
		}
		next.Session, next.Seek = p.Playbacks[previous.Playback].Session, true
	} else {
		p.sessions++
	}
	p.Playbacks = append(p.Playbacks, next)
	return int32(len(p.Playbacks) - 1)
}
