package smoothing

import (
	"errors"
	"math"

	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Unlimited is a buffer that never fills.
const Unlimited unit.Bits = math.MaxInt64

// A Link is a leaky bucket: a sender that runs at Rate, and pauses while the
// client's buffer is full. A proxy makes up what frames lack when they are due,
// until its cache is used up.
type Link struct {
	Model
	Rate   unit.Rate
	Buffer unit.Bits
	Cache  unit.Bits // counts the model's prefix, and is raised to its size

	// StartFill, if above 0, replaces the delay: playback starts once the buffer
	// is this share full, as in an encoder's VBV. At most 1.
	StartFill float64
}

func (l Link) validate() error {
	switch {
	case !(l.Rate >= 0) || math.IsInf(float64(l.Rate), 0):
		return errors.New("a link's rate must be finite, and not negative")
	case l.Buffer < 0 || l.Cache < 0 || l.Delay.Time < 0 || l.Delay.Frames < 0:
		return errors.New("a link's buffer, cache and delay cannot be negative")
	case !(l.StartFill >= 0 && l.StartFill <= 1):
		return errors.New("a link's starting fill must be between 0 and 1")
	}
	return nil
}

// Wait returns how long the link runs before playback of t starts.
func (l Link) Wait(t *trace.Trace) unit.Seconds {
	if l.StartFill > 0 {
		return unit.Seconds(l.StartFill * float64(l.Buffer) / float64(l.Rate))
	}
	return l.Delay.Seconds(t.FrameRate)
}

// A Playback is what happens when a trace is played over a [Link].
type Playback struct {
	Late []Late       // in order; none if it plays
	Fill []unit.Level // the buffer just before each frame is decoded
	Held []unit.Bits  // what the proxy makes up of each frame, rounded up, the prefix aside

	Lowest      unit.Level // the least that is left after decoding a frame
	LowestFrame int        // the first frame that leaves so little
}

// Late is a frame that is not all there when it is due.
type Late struct {
	Frame int
	Short unit.Level
}

// Play plays t over the link.
func (l Link) Play(t *trace.Trace) (*Playback, error) {
	if err := l.validate(); err != nil {
		return nil, err
	}
	return newPlayer(t, l.Prefix).play(l), nil
}

// A player plays one trace over many links.
type player struct {
	t         *trace.Trace
	sent      []int64
	prefix    unit.Bits
	total     unit.Bits
	tolerance float64
}

func newPlayer(t *trace.Trace, prefix int) player {
	sent, total := cbr.Sums(t.Sizes, prefix), t.Total()
	return player{t: t, sent: sent, prefix: total - unit.Bits(sent[t.Len()]), total: total, tolerance: cbr.Tolerance(total)}
}

// startFill returns what the link has brought when playback starts.
func (p player) startFill(l Link) float64 {
	if l.StartFill > 0 {
		return l.StartFill * float64(l.Buffer)
	}
	return float64(l.Rate) * float64(l.Delay.Seconds(p.t.FrameRate))
}

// spare returns the cache that the prefix leaves.
func (p player) spare(l Link) float64 { return float64(max(l.Cache-p.prefix, 0)) }

func (p player) play(l Link) *Playback {
	record := &Playback{Fill: make([]unit.Level, p.t.Len()), Held: make([]unit.Bits, p.t.Len()), Lowest: unit.Level(math.Inf(1))}
	perTick, buffer, spare := float64(l.Rate)/float64(p.t.TicksPerSecond), float64(l.Buffer), p.spare(l)
	known := anchor{fill: p.startFill(l)}
	for k, now := range p.t.Times {
		fill := known.fillAt(now, p.sent[k], perTick)
		if fill >= buffer {
			fill, known = buffer, anchor{buffer, now, p.sent[k]}
		}
		left := fill - float64(p.sent[k+1]-p.sent[k])
		if left < -p.tolerance {
			known = anchor{0, now, p.sent[k+1]}
			record.Held[k] = min(unit.Bits(math.Ceil(min(-left, max(spare, 0)))), p.t.Sizes[k])
			if spare += left; spare < -p.tolerance {
				record.Late = append(record.Late, Late{Frame: k, Short: unit.Level(-spare)})
				spare = 0
			}
		}
		record.Fill[k] = unit.Level(max(fill, 0))
		if level := unit.Level(max(left, 0)); level < record.Lowest {
			record.Lowest, record.LowestFrame = level, k
		}
	}
	return record
}

// An anchor is the last frame at which the fill was known exactly: full, or
// empty. Working from there keeps rounding from building up along the film.
type anchor struct {
	fill float64
	at   unit.Ticks
	sent int64
}

func (a anchor) fillAt(now unit.Ticks, sent int64, perTick float64) float64 {
	return a.fill + perTick*float64(now-a.at) - float64(sent-a.sent)
}
