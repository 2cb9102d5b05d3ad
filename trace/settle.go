package trace

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/internal/gop"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/retime"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var assumedRate = unit.FrameRate{Num: 25, Den: 1}

// settling makes a Trace of what a reader found, and notes each guess.
type settling struct {
	*raw.Listing
	opts   Options
	isText bool
	notes  []Note
}

func settle(l *raw.Listing, opts Options, isText bool) (*Trace, error) {
	if len(l.Sizes) == 0 {
		return nil, errors.New("found no frames")
	}
	s := settling{Listing: l, opts: opts, isText: isText}
	for _, warning := range l.Warnings {
		s.note(Warning, "%s", warning)
	}
	if opts.Column != "" && !l.HasColumns {
		s.note(Warning, "--column is ignored: this is no table")
	}
	if opts.Stream != nil && !l.HasStreams {
		s.note(Warning, "--stream is ignored: the file does not number its streams")
	}
	if opts.Audio != nil && isText {
		s.note(Warning, "--audio is ignored: this is no video")
	}
	var sizeUnit SizeUnit
	if isText {
		sizeUnit = s.settleUnit()
	}
	t, err := s.settleTimes()
	if err != nil {
		return nil, err
	}
	s.settleTypes()
	for k, kind := range l.Types {
		t.Types[k] = FrameType(kind)
	}
	t.Title, t.Format, t.Synthetic, t.Unit, t.Notes = l.Title, l.Format, l.Synthetic, sizeUnit, s.notes
	t.Damaged, t.Sound, t.keys, t.encoded, t.facts = l.Damaged, l.Sound, l.Keys, l.Encoded, l.Facts
	return t.between(opts.From, opts.To)
}

func (s *settling) note(topic Topic, format string, args ...any) {
	s.notes = append(s.notes, Note{topic, fmt.Sprintf(format, args...)})
}

func (s *settling) settleUnit() SizeUnit {
	bitsIn := map[SizeUnit]unit.Bits{InBits: 1, InBytes: unit.Byte}
	stated := map[unit.Bits]SizeUnit{1: InBits, unit.Byte: InBytes}[s.Unit]
	u := s.opts.Unit
	switch {
	case u != "" && stated != "" && u != stated:
		s.note(Warning, "the file's sizes are in %s, but are read as %s because of --unit", stated, u)
	case u != "":
	case stated != "":
		u = stated
	case looksLikeBits(s.Sizes):
		u = InBits
		s.note(GuessedUnit, "bits inferred, as every size is a multiple of 8; else use --unit bytes")
	default:
		u = InBytes
		s.note(GuessedUnit, "bytes assumed; if the sizes are bits, use --unit bits")
	}
	s.Relabel(bitsIn[u])
	return u
}

// looksLikeBits reports whether sizes, read as bytes, are all multiples of 8
// and too various for that to be chance.
func looksLikeBits(sizes []unit.Bits) bool {
	const many = 16
	seen := map[unit.Bits]bool{}
	for _, size := range sizes {
		if size%(8*unit.Byte) != 0 {
			return false
		}
		if len(seen) < many {
			seen[size] = true
		}
	}
	return len(seen) == many
}

func (s *settling) settleTimes() (*Trace, error) {
	shown, rate := newDisplay(s.Shown, s.TicksPerSecond), assumedRate
	timed := len(s.Times) > 1 && s.Times[len(s.Times)-1] > s.Times[0] && s.TicksPerSecond > 0
	stated := s.Rate.Num > 0 && s.Rate.Den > 0
	switch {
	case s.opts.hasFrameRate():
		rate = s.opts.FrameRate
	case timed && !s.RateAssumed:
		t, err := s.fromTimes()
		if err == nil {
			t.shown = shown
		}
		return t, err
	case len(s.Times) == 1 && s.LastLength > 0 && s.TicksPerSecond > 0 && !stated:
		rate = unit.FrameRate{Num: s.TicksPerSecond, Den: int64(s.LastLength)}
	case stated && !s.RateAssumed:
		rate = s.Rate
	default:
		s.note(GuessedFrameRate, "%d fps assumed; set it with --fps", assumedRate.Num)
	}
	t, err := New(s.Sizes, rate)
	if err == nil && !s.isText {
		if shown.times == nil {
			shown = newDisplay(s.Times, s.TicksPerSecond)
		}
		t.shown, t.shown.replaced = shown, true
	}
	return t, err
}

func (s *settling) fromTimes() (*Trace, error) {
	times, start := s.Times, s.Times[0]
	for k := range times {
		times[k] -= start
	}
	if last := times[len(times)-1]; last < 0 || last > media.MaxTicks {
		return nil, errors.New("the frame times are too large to count: give a frame rate with --fps")
	}
	mean := retime.MeanRate(times, s.TicksPerSecond)
	fps := notation.Number(mean.PerSecond())
	if s.isText && retime.Bunched(times, s.TicksPerSecond) && mean.Num > 0 {
		s.note(GuessedFrameRate, "the times are bunched like send times, so frames are spaced evenly at %s fps; else use --fps", fps)
		return New(s.Sizes, mean)
	}
	if s.GuessedTimes != "" {
		s.note(GuessedFrameRate, "%s fps inferred from %s; else use --fps", fps, s.GuessedTimes)
	}
	lastLength := big.NewRat(int64(s.LastLength), s.TicksPerSecond)
	if rate, ok := retime.Even(times, s.TicksPerSecond); ok {
		for k := range times {
			times[k] = unit.Ticks(int64(k) * rate.Den)
		}
		s.TicksPerSecond = rate.Num
	}
	t, err := NewTimed(s.Sizes, times, retime.Coarsen(times, s.TicksPerSecond))
	if err == nil && lastLength.Sign() > 0 {
		t.holdLast(lastLength)
	}
	return t, err
}

func (s *settling) settleTypes() {
	if s.HasTypes() || s.Untyped {
		if s.TypesInferred {
			s.note(GuessedTypes, "frame types inferred from key flags and reordering")
		}
		return
	}
	if pattern, first := gop.Infer(s.Sizes); pattern != nil {
		const longestShown = 18
		s.Types = gop.Repeat(pattern, first, len(s.Sizes))
		shown := string(pattern)
		if len(pattern) > longestShown {
			shown = fmt.Sprintf("an I every %d frames", len(pattern))
		}
		s.note(GuessedTypes, "frame types inferred from the sizes: %s", shown)
	}
}
