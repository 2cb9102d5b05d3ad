// Package tracetest makes the traces that the library's tests and benchmarks share.
package tracetest

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Bytes returns a trace of the given sizes at one frame a second.
func Bytes(tb testing.TB, sizes ...unit.Bits) *trace.Trace {
	tb.Helper()
	bits := make([]unit.Bits, len(sizes))
	for k, size := range sizes {
		bits[k] = size * unit.Byte
	}
	t, err := trace.New(bits, unit.FrameRate{Num: 1, Den: 1})
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// Example returns the worked example of docs/model.md and its delay.
func Example(tb testing.TB) (*trace.Trace, unit.Span) {
	return Bytes(tb, 600, 100, 150, 500, 200, 900, 300, 1000, 100, 150, 300, 100, 450, 100, 100, 150), unit.Span{Time: 2 * time.Second}
}

// A Case is a random trace with a delay, and when its frames are then due.
type Case struct {
	*trace.Trace
	Delay  unit.Span
	Prefix int
	Due    []int64 // in the trace's ticks
}

// Random returns a seeded case of up to so many frames. Between them the seeds
// cover ties, constant traces, empty frames, uneven and shared times, and a
// delay of 0 behind a prefix.
func Random(tb testing.TB, seed uint64, maxFrames int) Case {
	tb.Helper()
	const tick = time.Second / 10
	random := rand.New(rand.NewPCG(seed, 0))
	n := 2 + random.IntN(maxFrames-1)
	sizeOf := []func(k int) int{
		func(int) int { return random.IntN(5000) },
		func(int) int { return 80 * random.IntN(4) },
		func(int) int { return 800 },
		func(int) int { return 800 + random.IntN(3) },
		func(int) int { return random.IntN(2) * random.IntN(3000) },
		func(k int) int { return []int{9000, 400, 400, 2000, 400, 400}[k%6] },
		func(k int) int { return (1 + k/8%5) * (200 + random.IntN(400)) },
		func(k int) int { return 10*(n-k) + random.IntN(200) },
	}[random.IntN(8)]
	gapOf := []func() int{
		func() int { return 1 },
		func() int { return 4 },
		func() int { return 1 + random.IntN(9) },
		func() int { return random.IntN(3) },
	}[random.IntN(4)]

	sizes, times := make([]unit.Bits, n), make([]unit.Ticks, n)
	for k := range sizes {
		sizes[k] = unit.Bits(sizeOf(k))
		if k > 0 {
			times[k] = times[k-1] + unit.Ticks(gapOf())
		}
	}
	times[n-1] = max(times[n-1], 1)
	t, err := trace.NewTimed(sizes, times, int64(time.Second/tick))
	if err != nil {
		tb.Fatal(err)
	}
	lead := []int64{0, 1, 1, 4, 10, 35}[random.IntN(6)]
	c := Case{Trace: t, Delay: unit.Span{Time: time.Duration(lead) * tick}, Prefix: random.IntN(2) * random.IntN(4), Due: make([]int64, n)}
	for k := range times {
		if c.Due[k] = lead + int64(times[k]); c.Due[k] == 0 {
			c.Prefix = max(c.Prefix, k+1)
		}
	}
	return c
}

// Carried returns the size of each frame, or 0 for those in the prefix.
func (c Case) Carried() []int64 {
	carried := make([]int64, c.Len())
	for k := min(c.Prefix, c.Len()); k < c.Len(); k++ {
		carried[k] = int64(c.Sizes[k])
	}
	return carried
}

// Bellcore returns so many frames of Garrett and Vetterli's Star Wars trace,
// which starts again after its 174,136th.
func Bellcore(tb testing.TB, frames int) *trace.Trace {
	tb.Helper()
	whole := Real(tb, "bellcore/starwars.frames.txt", trace.Options{Unit: trace.InBits})
	sizes := make([]unit.Bits, frames)
	for k := range sizes {
		sizes[k] = whole.Sizes[k%whole.Len()]
	}
	t, err := trace.New(sizes, unit.FrameRate{Num: 24, Den: 1})
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// Terminator returns the H.264 Terminator 2 trace of Seeling and Reisslein.
func Terminator(tb testing.TB) *trace.Trace {
	tb.Helper()
	return Real(tb, "asu/terminator2_terse", trace.Options{Unit: trace.InBits, FrameRate: unit.FrameRate{Num: 30, Den: 1}})
}

// Real loads a real trace, or skips the test where there are none.
func Real(tb testing.TB, name string, options trace.Options) *trace.Trace {
	tb.Helper()
	t, err := trace.Load(tb.Context(), testenv.RealTrace(tb, name), options)
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// Near fails the test unless got is within a relative tolerance of want.
func Near[T ~float64](tb testing.TB, what string, got, want T, tolerance float64) {
	tb.Helper()
	if near := math.Abs(float64(got-want)) <= tolerance*max(math.Abs(float64(want)), 1); !near {
		tb.Errorf("%s = %v, want %v", what, got, want)
	}
}
