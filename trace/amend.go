package trace

import (
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// WithFrameRate returns t with its frames spaced evenly at the given rate, as
// if it had been loaded with [Options].FrameRate.
func (t *Trace) WithFrameRate(rate unit.FrameRate) (*Trace, error) {
	amended := t.withoutNotesOn(GuessedFrameRate)
	if t.isVideo() {
		amended.keepShown()
	}
	if err := amended.spaceEvenly(rate); err != nil {
		return nil, err
	}
	return amended, nil
}

// WithUnit returns t with the input's numbers taken to count u, as if it had
// been loaded with [Options].Unit. A video is unchanged.
func (t *Trace) WithUnit(u SizeUnit) (*Trace, error) {
	if u != InBits && u != InBytes {
		return nil, fmt.Errorf("unknown unit %q: use bits or bytes", string(u))
	}
	amended := t.withoutNotesOn(GuessedUnit)
	if u == t.Unit || t.isVideo() {
		return amended, nil
	}
	amended.Unit = u
	amended.Sizes = make([]unit.Bits, t.Len())
	for k, size := range t.Sizes {
		if u == InBits {
			amended.Sizes[k] = (size + unit.Byte/2) / unit.Byte
		} else {
			amended.Sizes[k] = size * unit.Byte
		}
	}
	if err := checkSizes(amended.Sizes); err != nil {
		return nil, err
	}
	return amended, nil
}

func (t *Trace) withoutNotesOn(topic Topic) *Trace {
	c := *t
	c.Notes = slices.DeleteFunc(slices.Clone(t.Notes), func(n Note) bool { return n.Topic == topic })
	return &c
}
