// Package ledger keeps a stream's CBR rate and client buffer up to date, exactly
// and in polylogarithmic time, while its frames are cached one by one.
//
// Frames that share a due time form one instant: only the last of them can set
// the rate, and only the first the buffer. Over instants, the rate is a tangent
// to the upper hull of what has been sent by the end of each, and the buffer a
// tangent to the lower hull of what was sent before each.
package ledger

import (
	"sort"

	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/wide"
)

// A Ledger is a stream from which bits can be taken.
type Ledger struct {
	due     []int64 // by instant
	first   []int32 // each instant's first frame, then the number of frames
	instant []int32 // by frame
	timed   int     // the first instant at which the link has run at all

	byFrame, byInstant *Sums // sum i is what is sent before frame or instant i
	upper, lower       *hull // lower is nil until a buffer is asked for
}

// New returns the ledger of a stream that has passed [cbr.CheckStart].
func New(sent, due []int64) *Ledger {
	l := &Ledger{instant: make([]int32, len(due)), byFrame: NewSums(sent)}
	var before []int64
	for k, ticks := range due {
		if k == 0 || ticks != due[k-1] {
			l.due, l.first, before = append(l.due, ticks), append(l.first, int32(k)), append(before, sent[k])
		}
		l.instant[k] = int32(len(l.due) - 1)
	}
	l.first = append(l.first, int32(len(due)))
	l.byInstant = l.byFrame
	if len(l.due) < len(due) {
		l.byInstant = NewSums(append(before, sent[len(due)]))
	}
	if due[0] == 0 {
		l.timed = 1
	}
	l.upper = newHull(l.due, l.byInstant, 1, 1)
	return l
}

// Take has the proxy hold bits more of a frame.
func (l *Ledger) Take(frame int, bits int64) {
	i := l.Instant(frame)
	l.byFrame.Lower(frame+1, bits)
	if l.byInstant != l.byFrame {
		l.byInstant.Lower(i+1, bits)
	}
	l.upper.moved(0, len(l.due), i)
	if l.lower != nil {
		l.lower.moved(0, len(l.due), i+1)
	}
}

// Instant returns the instant at which a frame is due.
func (l *Ledger) Instant(frame int) int { return int(l.instant[frame]) }

// Due returns the time of instant i.
func (l *Ledger) Due(i int) int64 { return l.due[i] }

// Before returns what the link carries of the frames before instant i.
func (l *Ledger) Before(i int) int64 { return l.byInstant.At(i) }

// Sent returns what the link carries up to and including a frame.
func (l *Ledger) Sent(frame int) int64 { return l.byFrame.At(frame + 1) }

// Total returns all that the link carries.
func (l *Ledger) Total() int64 { return l.Before(len(l.due)) }

// A Trial is a frame that might be cached: Bits at an Instant no later than the
// peak. The zero value asks about the stream as it stands.
type Trial struct {
	Instant int
	Bits    int64
}

// Rate returns the CBR rate after the trial, and an instant that sets it: with
// no trial, the first.
func (l *Ledger) Rate(t Trial) (cbr.Slope, int) {
	if l.Total() == 0 {
		return cbr.Slope{Bits: 0, Ticks: 1}, 0
	}
	at := l.upper.best(max(t.Instant, l.timed), len(l.due), probe{y: t.Bits})
	rate := cbr.Slope{Bits: l.Before(at+1) - t.Bits, Ticks: l.due[at]}
	if t.Instant > l.timed {
		i := l.upper.best(l.timed, t.Instant, probe{})
		if earlier := (cbr.Slope{Bits: l.Before(i + 1), Ticks: l.due[i]}); rate.Less(earlier) {
			return earlier, i
		}
	}
	return rate, at
}

// PeakFrame returns the first frame of instant i by which all of it is sent.
func (l *Ledger) PeakFrame(i int) int {
	from, all := int(l.first[i]), l.Before(i+1)
	return from + sort.Search(int(l.first[i+1])-from-1, func(n int) bool { return l.Sent(from+n) == all })
}

// Buffer returns the client buffer after the trial at its rate, multiplied by
// rate.Ticks, and an instant that sets it.
func (l *Ledger) Buffer(t Trial, rate cbr.Slope) (wide.Int, int) {
	if l.lower == nil {
		l.lower = newHull(l.due, l.byInstant, 0, -1)
	}
	total := l.Total() - t.Bits
	fill := func(i int) wide.Int {
		before := l.Before(i)
		if i > t.Instant {
			before -= t.Bits
		}
		return rate.Arrived(l.due[i], before, total)
	}
	// From the instant by which all is sent, the buffer only drains.
	all := wide.Mul(total, rate.Ticks)
	done := sort.Search(len(l.due)-1, func(i int) bool { return !wide.Mul(rate.Bits, l.due[i]).Less(all) })
	most, at := fill(done), done

	split := done
	if t.Bits > 0 {
		split = min(t.Instant+1, done)
	}
	for _, part := range [2][2]int{{0, split}, {split, done}} {
		if part[0] < part[1] {
			i := l.lower.best(part[0], part[1], probe{x: rate.Ticks, y: -rate.Bits, direction: true})
			if f := fill(i); most.Less(f) {
				most, at = f, i
			}
		}
	}
	return most, at
}
