// Package smoothing says what a VBR video needs of the link that delivers it.
//
// A server starts sending a delay before playback. Frame k is due when the link
// has run for τ_k, the delay plus its decode time, and by then the link must
// have carried S_k, the uncached bits of frames 0 to k. Cached bits cost the
// link nothing and take no room in the client.
//
// [Analyze] answers for a link that never pauses and a client that holds
// whatever arrives. A [Link] has a limited buffer, and pauses when it is full.
package smoothing

import (
	"fmt"

	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/internal/timeline"
	"github.com/vbrtui/vbrtui/internal/wide"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// ErrNoFiniteRate is returned for a delay of 0 with the first frame uncached.
var ErrNoFiniteRate = cbr.ErrNoFiniteRate

// Model is how delivery starts.
type Model struct {
	Delay  unit.Span // how long before playback the server starts
	Prefix int       // how many frames at the start are always cached
}

// Needs is what a stream asks of a constant-rate link and of its client.
type Needs struct {
	Rate        unit.Rate  // the slowest steady link that keeps up: the greatest slope
	PeakFrame   int        // the first frame with that slope; its time is t_peak
	Buffer      unit.Level // the most that the client ever holds at that rate
	BufferFrame int        // the first frame before which it holds so much; its time is t_max
	PacedBuffer unit.Level // the least buffer that works at that rate if the sender may pause
}

// An Analysis is a stream's needs and the curves behind them.
type Analysis struct {
	Needs

	line timeline.Timeline
	sent []int64
	peak cbr.Slope
}

// Analyze works out what t needs. Beyond the model's prefix the proxy holds
// held[k] bits of frame k; held may be nil.
func Analyze(t *trace.Trace, m Model, held []unit.Bits) (*Analysis, error) {
	line, sent, err := stream(t, m, held)
	if err != nil {
		return nil, err
	}
	needs, peak, _ := cbr.Measure(sent, line, 0)
	return &Analysis{Needs: Needs(needs), line: line, sent: sent, peak: peak}, nil
}

// stream returns when frames are due, and the running sums of what the link carries.
func stream(t *trace.Trace, m Model, held []unit.Bits) (timeline.Timeline, []int64, error) {
	carried := t.Sizes
	if held != nil {
		if len(held) != t.Len() {
			return timeline.Timeline{}, nil, fmt.Errorf("%d held amounts for %d frames", len(held), t.Len())
		}
		carried = make([]unit.Bits, t.Len())
		for k, size := range t.Sizes {
			if held[k] < 0 || held[k] > size {
				return timeline.Timeline{}, nil, fmt.Errorf("cannot hold %d bits of frame %d, which has %d", held[k], k, size)
			}
			carried[k] = size - held[k]
		}
	}
	line, err := cbr.Timeline(t, m.Delay)
	if err != nil {
		return timeline.Timeline{}, nil, err
	}
	sent := cbr.Sums(carried, m.Prefix)
	return line, sent, cbr.CheckStart(sent, line.Due)
}

// Sent returns S_k, what the link carries of frames 0 to k.
func (a *Analysis) Sent(k int) unit.Bits { return unit.Bits(a.sent[k+1]) }

// Slope returns S_k/τ_k, the rate that would get frame k there just in time.
func (a *Analysis) Slope(k int) unit.Rate { return a.line.Rate(a.sent[k+1], a.line.Due[k]) }

// PassageStart returns the first frame of the passage that forces the rate. It
// ends with the peak frame, and starts where the client was last furthest ahead.
func (a *Analysis) PassageStart() int {
	var most wide.Int
	furthest := 0
	for j := range a.PeakFrame {
		ahead := wide.Mul(a.peak.Bits, a.line.Due[j]).Sub(wide.Mul(a.sent[j+1], a.peak.Ticks))
		if !ahead.Less(most) {
			most, furthest = ahead, j
		}
	}
	if furthest == 0 {
		return 0
	}
	return furthest + 1
}

// Fill returns what the client holds just before it decodes frame k.
func (a *Analysis) Fill(k int) unit.Level {
	return a.peak.Level(a.peak.Arrived(a.line.Due[k], a.sent[k], a.sent[len(a.sent)-1]))
}
