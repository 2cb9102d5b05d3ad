package audit

import (
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Verdict is how bad a finding is, or the worst of several.
type Verdict int

// The verdicts.
const (
	Pass Verdict = iota
	Warn
	Fail
)

func (v Verdict) String() string { return [...]string{"pass", "warn", "fail"}[v] }

// A Rule is what a finding is about. Scripts rely on its text.
type Rule string

// The rules that fail a package, and the fields of a [Finding] that each sets.
const (
	Bandwidth        Rule = "bandwidth"         // Declared (0 for none), Measured
	AverageBandwidth Rule = "average-bandwidth" // Declared, Measured
	TargetDuration   Rule = "target-duration"   // Declared (0 for none), Measured
	Missing          Rule = "missing-segment"   // Cause, unless it does not exist; Init; Count, if it stands for several
	Empty            Rule = "empty-segment"     // Init
	Short            Rule = "short-segment"     // Declared and Measured bytes, or Cause; Init
	Unlisted         Rule = "unreadable"        // Cause
	NoSegments       Rule = "no-segments"
	NoGroup          Rule = "missing-group" // Other
)

// The rules that warn.
const (
	NoAverage  Rule = "no-average-bandwidth" // Measured
	Burst      Rule = "peak-to-average"      // Declared is the average, Measured the peak
	KeyFrame   Rule = "key-frame"
	Boundaries Rule = "boundaries" // Other; Count of boundaries that only one of the two has
	Drift      Rule = "drift"      // Declared and Measured seconds, of Count segments
	Ragged     Rule = "ragged-segment"
	Unread     Rule = "not-checked"  // Cause, Count
	Unfetched  Rule = "not-fetched"  // Cause, Count
	Unmeasured Rule = "not-measured" // Cause
)

// The rules of notes, each with a Count.
const (
	Gaps            Rule = "gaps"
	Sealed          Rule = "encrypted"
	Absent          Rule = "absent"
	Outside         Rule = "outside-period"
	IFramePlaylists Rule = "i-frame-playlists"
	RemoteElements  Rule = "remote-elements"
)

func (r Rule) severity() Verdict {
	switch r {
	case Bandwidth, AverageBandwidth, TargetDuration, Missing, Empty, Short, Unlisted, NoSegments, NoGroup:
		return Fail
	}
	return Warn
}

// rank puts what is about a whole rendition before what may recur for each segment.
func (r Rule) rank() int {
	switch r {
	case Bandwidth:
		return 0
	case TargetDuration, Missing, Empty, Short, KeyFrame, Ragged, Drift:
		return 2
	}
	return 1
}

// A Finding is a rule that is broken, and where.
type Finding struct {
	Rule      Rule
	Severity  Verdict
	Format    playlist.Format
	Rendition string // the variant, or a member of one of its groups
	Place

	Declared, Measured float64
	Count              int
	Cause              string // a clause that is safe to show
	Other              string // a rendition or a group
	Init               bool   // it is about the segment's initialisation section
	Live, Partial      bool
}

// A Place is a segment, or (the zero value) none.
type Place struct {
	File    string // its name, without folder or query
	Segment int64  // HLS: its media sequence number; DASH: its number
	Time    unit.Seconds
}

// IsSegment reports whether p is somewhere.
func (p Place) IsSegment() bool { return p.File != "" }
