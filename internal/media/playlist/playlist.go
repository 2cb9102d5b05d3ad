// Package playlist reads HLS playlists and DASH MPDs into one model: a package
// has renditions, and a rendition a list of segments.
//
// The readers are tolerant, since players are: what they do not know they pass
// over. They say what a manifest declares and judge none of it. Opening a
// package reads its manifest alone, and each list is made when it is asked for.
package playlist

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/text/encoding"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Format is the kind of a manifest.
type Format string

// The formats.
const (
	HLS  Format = "HLS"
	DASH Format = "DASH"
)

// Kind is what a rendition carries.
type Kind int

// The kinds. Video may have sound with it.
const (
	Unknown Kind = iota
	Video
	Audio
	Subtitles
	Images
)

// A Package is an opened manifest. Its methods are safe for concurrent use.
type Package struct {
	Format       Format
	Location     fetch.Location // as it was named, before any redirect
	Multivariant bool           // HLS: it lists playlists, not segments
	MinBuffer    unit.Seconds   // DASH: minBufferTime; 0 if there is none
	Renditions   []*Rendition   // in the manifest's order

	IFramePlaylists int // HLS: how many it names; they are no renditions
	RemoteElements  int // DASH: the periods and adaptation sets that are only a link (xlink:href)

	previews []*source // HLS: the I-frame and image playlists
	text     []byte
	encoding encoding.Encoding // that text was decoded from; nil for UTF-8
	spent    atomic.Int64      // of MaxSegments
}

// A Rendition is an HLS variant or member of a group, or a DASH representation
// in all the periods that have its id.
type Rendition struct {
	Name          string // its URI without a query, its id, or a lone playlist's file name
	Kind          Kind
	Variant       bool // it is played in its own right, not as a member of an HLS group
	Trick         bool // it is only for seeking
	Width, Height int  // 0 where not declared
	Codecs        string

	Bandwidth unit.Rate // the highest of its claims; 0 for none
	Claims    []*Claim  // one for a variant, or one for each period

	Groups []Group // HLS: those that a variant names
	Set    int     // DASH: renditions of one adaptation set have the same

	source *source    // shared by renditions that name the same playlist
	sound  *Rendition // HLS: the default of its audio group, unless that is in the variant itself
}

// A Claim is the bandwidth that a manifest declares for a rendition in one period.
type Claim struct {
	Period             int
	Bandwidth, Average unit.Rate // 0 where not declared

	InNames   bool // the segments' names hold the bandwidth, so it cannot change
	Dependent bool // it also covers other representations (@dependencyId)

	bandwidth, average place
}

// A Group is renditions of which a player takes one.
type Group struct {
	Kind    Kind
	Name    string
	Defined bool         // the manifest has it
	Members []*Rendition // those with a playlist of their own
}

// A List is the segments of a rendition, in order through all its periods.
type List struct {
	Segments []Segment
	Live     bool         // more may come
	Target   unit.Seconds // HLS: the target duration
	Targeted bool         // there is one, though it may be 0
	IFrames  bool         // HLS: each segment is a lone key frame, for seeking
	Absent   int          // DASH: listed segments of a dynamic MPD that do not exist yet, or any more
	Outside  int          // DASH: listed segments that lie wholly outside their period

	keys []fetch.Location
}

// A Part is a file, or a range of one.
type Part struct {
	Location       fetch.Location
	Offset, Length int64 // Length is -1 for all the rest
}

// Open opens as much of the part as exists.
func (p Part) Open(ctx context.Context) (*fetch.File, error) {
	return p.Location.Open(ctx, p.Offset, p.Length)
}

// A Segment is one as the manifest describes it.
type Segment struct {
	Part
	Init            *Part // nil for none; the same pointer until it changes
	Number          int64 // HLS: the media sequence number; DASH: as $Number$ counts
	Start, Duration unit.Seconds
	Period          int
	Origin          *big.Rat // DASH: the second at which its period starts on the media's clock; nil if not stated

	Discontinuity bool // the media's clock may jump before it, as at a new period
	Gap           bool // it is declared to be absent
	Sealed        bool // it is encrypted whole
	Nominal       bool // its duration is only a rough one, or unknown (0)
}

// A source makes a list once.
type source struct {
	at   fetch.Location // of an HLS media playlist
	make func(context.Context) (*List, error)

	mu   sync.Mutex
	list *List
}

// Open reads the manifest at a location. Its errors do not name that.
func Open(ctx context.Context, at fetch.Location) (*Package, error) {
	data, final, err := at.ReadAll(ctx, maxManifest)
	if err != nil {
		return nil, err
	}
	return parse(data, at, final)
}

// parse reads a manifest whose references are relative to base.
func parse(data []byte, at, base fetch.Location) (*Package, error) {
	p := &Package{Location: at}
	p.text, p.encoding = decode(data)
	var err error
	switch p.Format = formatOf(p.text); p.Format {
	case HLS:
		err = p.readHLS(base)
	case DASH:
		err = p.readMPD(base)
	default:
		if err = errors.New("this is neither an HLS playlist (#EXTM3U) nor a DASH MPD"); len(data) == 0 {
			err = errors.New("it is empty")
		}
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// List returns the segments of r, which the caller must not change. Renditions
// that name the same playlist get the same list. An error names neither.
func (p *Package) List(ctx context.Context, r *Rendition) (*List, error) {
	return r.source.get(ctx)
}

func (s *source) get(ctx context.Context) (*List, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var err error
	if s.list == nil {
		s.list, err = s.make(ctx)
	}
	return s.list, err
}

// Shares reports whether r and other have the same segments.
func (r *Rendition) Shares(other *Rendition) bool { return r.source == other.source }

// Videos returns the renditions that have video, or may have, each once.
func (p *Package) Videos() []*Rendition {
	var videos []*Rendition
	seen := map[*source]bool{}
	for _, variants := range []bool{true, false} {
		for _, r := range p.Renditions {
			if r.Variant == variants && (r.Kind == Video || r.Kind == Unknown) && !r.Trick && !seen[r.source] {
				videos, seen[r.source] = append(videos, r), true
			}
		}
	}
	return videos
}

// Sound returns the separate audio that a player would take with r, or nil.
func (p *Package) Sound(r *Rendition) *Rendition {
	if p.Format == DASH {
		if i := slices.IndexFunc(p.Renditions, func(a *Rendition) bool { return a.Kind == Audio }); i >= 0 {
			return p.Renditions[i]
		}
	}
	return r.sound
}

func (p *Package) add(r *Rendition) error {
	if len(p.Renditions) == maxRenditions {
		return limitf("it has more than the limit of %d renditions", maxRenditions)
	}
	p.Renditions = append(p.Renditions, r)
	return nil
}

func errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}
