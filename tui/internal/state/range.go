package state

import (
	"math"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Range is the frames with From ≤ t < To, as --from and --to take them. A
// zero To is the end, so the zero value is the whole.
type Range struct{ From, To unit.Span }

// IsSet reports whether the range may leave frames out.
func (r Range) IsSet() bool { return r != Range{} }

// An OutOfRangeError says that a file has no frame in the range.
type OutOfRangeError struct{ End unit.Seconds }

func (e OutOfRangeError) Error() string {
	return "no frame of this file is in the range: it ends at " + notation.Clock(e.End, 2)
}

func (r Range) cut(t *trace.Trace) (*trace.Trace, error) {
	from, to := t.Find(r.From), t.Len()
	if r.To != (unit.Span{}) {
		to = t.Find(r.To)
	}
	if from >= to {
		return nil, OutOfRangeError{t.Time(t.Len())}
	}
	return t.Part(from, to)
}

// Narrow makes the range the frames on screen from from up to to. An end that
// is the trace's own stays as it was: open, if the file is still growing.
func (c Current) Narrow(from, to int) {
	if from > 0 {
		c.Range.From = justBy(c.Trace.Time(from))
	}
	if to < c.Trace.Len() {
		c.Range.To = justBy(c.Trace.Time(to))
	}
}

// justBy rounds a frame's time down to a microsecond, so that it finds that frame.
func justBy(at unit.Seconds) unit.Span {
	const noise = 1e-4
	return unit.Span{Time: time.Duration(math.Floor(float64(at)*1e6+noise)) * time.Microsecond}
}
