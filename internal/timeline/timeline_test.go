package timeline

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/trace/unit"
)

var ntsc = unit.FrameRate{Num: 30000, Den: 1001}

func TestTheClockIsRefinedToHoldTheLead(t *testing.T) {
	line, err := New([]unit.Ticks{0, 1001}, 30000, ntsc, unit.Span{Time: 10 * time.Microsecond, Frames: 2})
	if err != nil || line.PerSecond != 300_000 || !slices.Equal(line.Due, []int64{20023, 30033}) {
		t.Errorf("%+v, error %v", line, err)
	}
}

func TestALeadTooFineToHoldIsRoundedDown(t *testing.T) {
	const last = 1 << 50
	line, err := New([]unit.Ticks{0, last}, 1, unit.FrameRate{Num: 1_000_003, Den: 1_000_000}, unit.Span{Frames: 1})
	if got := float64(line.Seconds(line.Lead)); err != nil || got > 1 || got < 0.999 || math.Abs(float64(line.Seconds(line.Due[1]))-last) > 2 {
		t.Errorf("%+v, error %v", line, err)
	}
}

func TestALeadThatOverflowsIsRefused(t *testing.T) {
	if _, err := New([]unit.Ticks{0, 1}, 1e12, ntsc, unit.Span{Time: math.MaxInt64}); err == nil {
		t.Error("no error")
	}
}
