// Package synth makes synthetic frame-size traces that behave like film.
//
// They stand in for the two MPEG-1 traces that Oh and Song measured, of which
// only summary statistics were published. A trace is drawn as scenes of
// heavy-tailed length, and then bent by one rising curve until it has those
// statistics. Nothing in it knows about caching.
package synth

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const (
	gop       = "IBBPBBPBBPBB"
	fps       = 25
	maxFrames = 20_000_000
)

// A film is what is known of one of the paper's traces. Sizes are in bytes.
type film struct {
	name, title                      string
	least, greatest, mean, deviation float64

	// Ours: the sizes of I and P frames relative to B frames, and the frame at
	// which the busy opening ends.
	iWeight, pWeight float64
	openingEnds      int
}

var films = []film{
	{"starwars", "Star Wars", 275, 124816, 9313.2, 12902.7, 9, 2.5, 960},
	{"terminator2", "Terminator 2", 312, 79560, 10904.75, 10158.0, 6, 2.2, 1800},
}

// Films returns the names that [Options].Like accepts.
func Films() []string {
	names := make([]string, len(films))
	for i, f := range films {
		names[i] = f.name
	}
	return names
}

// Options say which trace to make. The same options give the same trace.
type Options struct {
	Like   string // one of [Films]
	Frames int
	Seed   uint64
}

// New returns a synthetic trace. If it is too short to have the film's
// statistics, it carries a warning.
func New(ctx context.Context, o Options) (*trace.Trace, error) {
	for i, f := range films {
		if f.name == o.Like {
			return f.make(ctx, o.Frames, o.Seed, uint64(i))
		}
	}
	return nil, notation.Unknown("film", o.Like, Films())
}

func (f film) make(ctx context.Context, frames int, seed, stream uint64) (*trace.Trace, error) {
	if frames < 1 || frames > maxFrames {
		return nil, fmt.Errorf("a synthetic trace has from 1 to %d frames", maxFrames)
	}
	bytes, err := f.fit(ctx, f.draw(frames, seed, stream))
	if err != nil {
		return nil, err
	}
	sizes := make([]unit.Bits, frames)
	for k, b := range bytes {
		sizes[k] = unit.Bits(math.Round(b)) * unit.Byte
	}
	t, err := trace.New(sizes, unit.FrameRate{Num: fps, Den: 1})
	if err != nil {
		return nil, err
	}
	for k := range t.Types {
		t.Types[k] = trace.FrameType(gop[k%len(gop)])
	}
	t.Title, t.Synthetic, t.Unit = f.title+" (synthetic)", true, trace.InBytes
	if s := t.Stats(0, frames); math.Abs(s.Mean.Bytes()/f.mean-1) > 0.01 || math.Abs(s.StdDev.Bytes()/f.deviation-1) > 0.01 {
		t.Notes = []trace.Note{{Topic: trace.Warning, Text: "too few frames to match the film's mean and deviation"}}
	}
	return t, nil
}

// Write makes a trace and writes it, one size a line, under a header that says
// that it is synthetic and how to make it again. It returns the trace's notes.
func Write(ctx context.Context, w io.Writer, o Options) ([]trace.Note, error) {
	t, err := New(ctx, o)
	if err != nil {
		return nil, err
	}
	out := bufio.NewWriter(w)
	out.WriteString(strings.Join([]string{
		"# title: " + t.Title,
		fmt.Sprintf("# synthetic: made by vbrtui synth --like %s --frames %d --seed %d", o.Like, o.Frames, o.Seed),
		"# fps: " + strconv.Itoa(fps),
		"# unit: bytes",
		"# gop: " + gop + "\n",
	}, "\n"))
	for _, size := range t.Sizes {
		out.WriteString(strconv.FormatInt(int64(size/unit.Byte), 10) + "\n")
	}
	return t.Notes, out.Flush()
}
