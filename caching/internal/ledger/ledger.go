// Package ledger keeps a stream's CBR rate and client buffer up to date, exactly
// and in amortised polylogarithmic time, while its frames are cached one by one.
//
// Frames that share a due time form one instant: only the last of them can set
// the rate, and only the first the buffer. Seen from the line of the CBR rate,
// the peak is the highest of the sums at the end of each instant, and the buffer
// is set by the lowest of the sums before each.
package ledger

import (
	"sort"

	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/wide"
)

// A Ledger is a stream from which bits can be taken.
type Ledger struct {
	due     []int64 // by instant
	first   []int32 // each instant's first frame, then the number of frames; nil where no time is shared
	instant []int32 // by frame; nil likewise
	timed   int     // the first instant at which the link has run at all

	byFrame, byInstant *Sums // sum i is what is sent before frame or instant i

	rate    cbr.Slope
	peak    int
	behind  *tournament // among the instants from timed on
	ahead   *tournament // nil until a buffer is asked for
	fullest int         // the last answer on the buffer, and so a good guess at the next
}

// New returns the ledger of a stream that has passed [cbr.CheckStart]. It keeps due.
func New(sent, due []int64) *Ledger {
	l := &Ledger{due: due, byFrame: NewSums(sent)}
	l.byInstant = l.byFrame
	for k := 1; k < len(due); k++ {
		if due[k] == due[k-1] {
			l.groupInstants(sent, due)
			break
		}
	}
	if due[0] == 0 {
		l.timed = 1
	}
	l.rate = cbr.Slope{Bits: 0, Ticks: 1}
	for i := l.timed; i < len(l.due); i++ {
		if slope := l.slope(i, Trial{}); l.rate.Less(slope) {
			l.rate, l.peak = slope, i
		}
	}
	l.behind = newTournament(l.due[l.timed:], l.byInstant, l.timed+1, above, l.rate)
	return l
}

func (l *Ledger) groupInstants(sent, due []int64) {
	l.due, l.instant = nil, make([]int32, len(due))
	var before []int64
	for k, ticks := range due {
		if k == 0 || ticks != due[k-1] {
			l.due, l.first, before = append(l.due, ticks), append(l.first, int32(k)), append(before, sent[k])
		}
		l.instant[k] = int32(len(l.due) - 1)
	}
	l.first = append(l.first, int32(len(due)))
	l.byInstant = NewSums(append(before, sent[len(due)]))
}

// Take has the proxy hold bits more of a frame.
func (l *Ledger) Take(frame int, bits int64) {
	if bits == 0 {
		return
	}
	i := l.Instant(frame)
	if l.behind.fetch(i - l.timed); l.ahead != nil {
		l.ahead.fetch(i + 1)
	}
	l.byFrame.Lower(frame+1, bits)
	if l.byInstant != l.byFrame {
		l.byInstant.Lower(i+1, bits)
	}
	l.behind.moved(i - l.timed)
	l.rate, _ = l.steepest(Trial{})
	l.peak = l.timed + l.behind.tilt(l.rate)
	if l.ahead != nil {
		l.ahead.moved(i + 1)
		l.ahead.tilt(l.rate)
	}
}

// Instant returns the instant at which a frame is due.
func (l *Ledger) Instant(frame int) int {
	if l.instant == nil {
		return frame
	}
	return int(l.instant[frame])
}

// Due returns the time of instant i.
func (l *Ledger) Due(i int) int64 { return l.due[i] }

// Before returns what the link carries of the frames before instant i.
func (l *Ledger) Before(i int) int64 { return l.byInstant.At(i) }

// TakenAhead returns a running total of takes that all came before instant i.
// It misses those that came shortly before.
func (l *Ledger) TakenAhead(i int) int64 { return l.byInstant.Lowered(i) }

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

func (l *Ledger) slope(i int, t Trial) cbr.Slope {
	slope := cbr.Slope{Bits: l.Before(i + 1), Ticks: l.due[i]}
	if i >= t.Instant {
		slope.Bits -= t.Bits
	}
	return slope
}

// Rate returns the CBR rate after the trial, and an instant that sets it: with
// no trial, the first.
func (l *Ledger) Rate(t Trial) (cbr.Slope, int) {
	switch {
	case l.Total() == 0:
		return cbr.Slope{Bits: 0, Ticks: 1}, 0
	case t.Bits == 0:
		return l.rate, l.peak
	}
	return l.steepest(t)
}

// steepest turns the line up to whichever point is highest above it, until none is.
func (l *Ledger) steepest(t Trial) (cbr.Slope, int) {
	for at := l.peak; ; {
		rate := l.slope(at, t)
		higher := search{tournament: l.behind, line: rate, from: t.Instant - l.timed, lowered: t.Bits, end: len(l.behind.due)}.beat(wide.Int{})
		if higher < 0 {
			return rate, at
		}
		at = l.timed + higher
	}
}

// FirstSteeper returns the first instant before end whose slope is above rate,
// which must not be above the CBR rate.
func (l *Ledger) FirstSteeper(rate cbr.Slope, end int) (int, bool) {
	i := search{tournament: l.behind, line: rate, end: end - l.timed, earliest: true}.beat(wide.Int{})
	return l.timed + i, i >= 0
}

// PeakFrame returns the first frame of instant i by which all of it is sent.
func (l *Ledger) PeakFrame(i int) int {
	if l.first == nil {
		return i
	}
	from, all := int(l.first[i]), l.Before(i+1)
	return from + sort.Search(int(l.first[i+1])-from-1, func(n int) bool { return l.Sent(from+n) == all })
}

// Buffer returns the client buffer after the trial at its rate, multiplied by
// rate.Ticks, and an instant that sets it.
func (l *Ledger) Buffer(t Trial, rate cbr.Slope) (wide.Int, int) {
	if l.ahead == nil {
		l.ahead = newTournament(l.due, l.byInstant, 0, below, l.rate)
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
	if !fill(done).Less(fill(l.fullest)) {
		l.fullest = done
	}
	if i := (search{tournament: l.ahead, line: rate, from: t.Instant + 1, lowered: t.Bits, end: done}).beat(fill(l.fullest)); i >= 0 {
		l.fullest = i
	}
	return fill(l.fullest), l.fullest
}
