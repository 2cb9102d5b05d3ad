// Package workload makes what a proxy is asked for: a catalogue of videos and
// a list of requests, generated from a seed or read from a log.
//
// A video is cut into segments of one playing time, and exists in versions of
// falling quality, numbered from 0, the source. A request asks for one segment
// in one version, and a playback is a viewer's run of consecutive segments. A
// log that says nothing of playing times gives plain objects instead: videos of
// one segment, and no playbacks.
//
// Sizes are whole bits and times whole nanoseconds, so that a workload that is
// written as a log and read again holds the same requests. The catalogue is a
// few flat slices, because a log can name millions of objects.
package workload

import (
	"errors"
	"math"
	"time"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Limits that keep a slip of the finger from filling memory.
const (
	maxSegments = 20_000_000
	maxRequests = 100_000_000
	maxSize     = 1e12 * unit.Byte // of one segment or object
)

// A Workload is requests for the videos of a catalogue. Simulations share it,
// so leave it unchanged.
type Workload struct {
	Catalogue
	Requests  []Request // in order of time
	Playbacks []Playback

	Clocked bool     // false if requests have only an order, and are put a second apart
	Notes   []string // what was guessed or left out in reading a log
}

// A Catalogue is what can be asked for. Segments are numbered through the
// whole of it.
type Catalogue struct {
	Segment  time.Duration // playing time of all but a video's last; 0 for plain objects
	Versions int

	Names   []string        // by video
	Lengths []time.Duration // by video; nil for plain objects
	First   []int32         // each video's first segment, and then the number of segments
	Sizes   []unit.Bits     // by segment and then by version; all above zero
}

// A Request asks for one segment.
type Request struct {
	Time     time.Duration // since the first request
	Size     unit.Bits     // its own, which in a log may differ from the catalogue's
	Video    int32
	Segment  int32
	Playback int32 // unused for plain objects
	Version  uint8
	Last     bool // of its playback
}

// A Playback is one unbroken run of segments.
type Playback struct {
	Session int32     // shared by the playbacks of a viewer who seeks
	Seek    bool      // it follows a seek, and does not open its session
	Access  unit.Rate // of the viewer's link; 0 for no limit
}

// Size returns the size of a segment in a version.
func (c *Catalogue) Size(segment int32, version int) unit.Bits {
	return c.Sizes[int(segment)*c.Versions+version]
}

// Duration returns the playing time of one of a video's segments.
func (c *Catalogue) Duration(video, segment int32) time.Duration {
	if c.Segment == 0 {
		return 0
	}
	return min(c.Segment, c.Lengths[video]-c.offset(video, segment))
}

func (c *Catalogue) offset(video, segment int32) time.Duration {
	return time.Duration(segment-c.First[video]) * c.Segment
}

// An Encoding says how videos are cut and in which versions they exist.
type Encoding struct {
	Segment time.Duration // above zero
	Shares  []float64     // each version's size as a share of the source's: 1 first, then falling
}

// A Video is the source version of one video.
type Video struct {
	Name     string
	Length   time.Duration
	Segments []unit.Bits
}

// Cut returns a trace as a video. Each frame belongs to the segment in which it
// is decoded.
func (e Encoding) Cut(name string, t *trace.Trace) (Video, error) {
	v := Video{Name: name, Length: toMillisecond(float64(t.Duration()))}
	n, err := e.count(v.Length, 0)
	if err != nil {
		return Video{}, err
	}
	v.Segments = make([]unit.Bits, n)
	for k, size := range t.Sizes {
		at := time.Duration(math.Round(float64(t.Time(k)) * float64(time.Second)))
		v.Segments[min(int(at/e.Segment), n-1)] += size
	}
	return v, nil
}

// count returns the number of segments in a video, unless that and those there
// are already would be too many.
func (e Encoding) count(length time.Duration, already int) (int, error) {
	n := (length-1)/e.Segment + 1
	if n > time.Duration(maxSegments-already) {
		return 0, tooMany("segments in the catalogue", maxSegments, "use longer segments, or fewer or shorter videos")
	}
	return int(n), nil
}

func (e Encoding) catalogue(videos []Video) Catalogue {
	c := e.roomFor(videos)
	for _, v := range videos {
		c.add(v, e.Shares)
	}
	return c
}

// roomFor returns an empty catalogue that will not have to grow.
func (e Encoding) roomFor(videos []Video) Catalogue {
	segments := 0
	for _, v := range videos {
		segments += len(v.Segments)
	}
	return Catalogue{Segment: e.Segment, Versions: len(e.Shares), First: []int32{0}, Sizes: make([]unit.Bits, 0, segments*len(e.Shares))}
}

func (c *Catalogue) add(v Video, shares []float64) {
	c.Names, c.Lengths = append(c.Names, v.Name), append(c.Lengths, v.Length)
	c.First = append(c.First, c.First[len(c.First)-1]+int32(len(v.Segments)))
	for _, source := range v.Segments {
		for _, share := range shares {
			c.Sizes = append(c.Sizes, wholeBytes(float64(source)*share))
		}
	}
}

// checkTotal keeps sums of sizes, with any overhead, far from overflowing.
func (c *Catalogue) checkTotal() error {
	const limit = 1e16 * unit.Byte
	var total unit.Bits
	for _, size := range c.Sizes {
		if total += size; total > limit {
			return errors.New("the videos add up to more than 10 PB")
		}
	}
	return nil
}

// wholeBytes rounds a size in bits to something that can be stored.
func wholeBytes(bits float64) unit.Bits {
	bytes := math.Round(min(bits, float64(maxSize)) / float64(unit.Byte))
	return max(unit.Bits(bytes), 1) * unit.Byte
}

// toMillisecond rounds a time in seconds, and keeps it above zero and within a year.
func toMillisecond(seconds float64) time.Duration {
	const year = 365 * 24 * 3600
	return max(time.Duration(math.Round(min(seconds, year)*1000)), 1) * time.Millisecond
}
