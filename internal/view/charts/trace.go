// Package charts turns the library's results into charts, as package
// tables does for tables, so that the TUI and a report draw the same curves.
//
// A chart covers the whole film and reads its points on demand; zooming is the
// renderer's business. In a series with a point for each frame, point k is
// frame k. A series of steps ends with one more point, which closes the last step.
package charts

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace"
)

var (
	timeAxis    = figure.Axis{Label: "time", Kind: figure.KindClock}
	bitrateAxis = figure.Axis{Label: "bitrate", Kind: figure.KindRate}
	bufferAxis  = figure.Axis{Label: "client buffer", Kind: figure.KindBytes}
)

// perFrame returns a series with a point for each frame, at its decode time.
func perFrame(t *trace.Trace, name string, style figure.Style, y func(k int) float64) figure.Series {
	return figure.Series{Name: name, Style: style, Len: t.Len(), At: func(k int) (float64, float64) {
		return float64(t.Time(k)), y(k)
	}}
}

// steps returns a series of n steps that follow one another.
func steps(name string, n int, step func(i int) (from, to, y float64)) figure.Series {
	if n == 0 {
		return figure.Series{Name: name, Style: figure.Steps}
	}
	return figure.Series{Name: name, Style: figure.Steps, Len: n + 1, At: func(i int) (float64, float64) {
		from, to, y := step(min(i, n-1))
		if i == n {
			return to, y
		}
		return from, y
	}}
}

// level returns a horizontal line.
func level(label string, y float64) figure.Mark {
	return figure.Mark{Label: label, X: math.NaN(), Y: y}
}

// FrameSizes charts each frame's size, with a series for each type that occurs.
// A series has gaps at the frames of other types.
func FrameSizes(t *trace.Trace) figure.Chart {
	c := figure.Chart{Title: "Frame sizes", X: timeAxis, Y: figure.Axis{Label: "frame size", Kind: figure.KindBytes}}
	for _, kind := range explore.Types(t, 0, t.Len()) {
		c.Series = append(c.Series, perFrame(t, explore.TypeName(kind)+" frames", figure.Points, func(k int) float64 {
			if t.Types[k] != kind {
				return math.NaN()
			}
			return t.Sizes[k].Bytes()
		}))
	}
	return c
}

// A Stream is one file's bins, with the name that a legend gives them.
type Stream struct {
	Name string
	Bins []trace.Bin
}

func (s Stream) series() figure.Series {
	return steps(s.Name, len(s.Bins), func(i int) (from, to, y float64) {
		b := s.Bins[i]
		return float64(b.Start), float64(b.Start + b.Duration), float64(b.Rate())
	})
}

// Bitrate charts streams over one another; by says what a bin is, as in
// "second" or "GOP". A lone stream has its mean marked.
func Bitrate(by string, streams ...Stream) figure.Chart {
	c := figure.Chart{Title: "Bitrate by " + by, X: timeAxis, Y: bitrateAxis}
	for _, s := range streams {
		c.Series = append(c.Series, s.series())
	}
	if len(streams) == 1 && len(streams[0].Bins) > 0 {
		mean := explore.Merge(streams[0].Bins, len(streams[0].Bins))[0].Rate()
		c.Marks = []figure.Mark{level("mean "+notation.Rate(mean), float64(mean))}
	}
	return c
}

// Histogram charts how many frames have each size, with a series for each type.
func Histogram(h explore.Histogram) figure.Chart {
	c := figure.Chart{
		Title: "Frames by size, in classes of " + notation.Size(h.Width),
		X:     figure.Axis{Label: "frame size", Kind: figure.KindBytes},
		Y:     figure.Axis{Label: "frames", Kind: figure.KindCount},
	}
	for j, kind := range h.Types {
		counts := append(slices.Clone(h.Counts[j]), 0) // the last step comes down again
		c.Series = append(c.Series, figure.Series{
			Name: explore.TypeName(kind) + " frames", Style: figure.Steps, Len: len(counts),
			At: func(i int) (float64, float64) { return float64(i) * h.Width.Bytes(), float64(counts[i]) },
		})
	}
	return c
}
