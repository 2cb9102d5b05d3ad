// Package charts turns the library's results into report charts, as package
// tables does for tables, so that the TUI and a report draw the same curves.
//
// A chart covers the whole film and reads its points on demand; zooming is the
// renderer's business. In a series with a point for each frame, point k is
// frame k. A series of steps ends with one more point, which closes the last step.
package charts

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/report"
	"github.com/vbrtui/vbrtui/trace"
)

var (
	timeAxis    = report.Axis{Label: "time", Kind: report.KindClock}
	bitrateAxis = report.Axis{Label: "bitrate", Kind: report.KindRate}
	bufferAxis  = report.Axis{Label: "client buffer", Kind: report.KindBytes}
)

// perFrame returns a series with a point for each frame, at its decode time.
func perFrame(t *trace.Trace, name string, style report.Style, y func(k int) float64) report.Series {
	return report.Series{Name: name, Style: style, Len: t.Len(), At: func(k int) (float64, float64) {
		return float64(t.Time(k)), y(k)
	}}
}

// steps returns a series of n steps that follow one another.
func steps(name string, n int, step func(i int) (from, to, y float64)) report.Series {
	if n == 0 {
		return report.Series{Name: name, Style: report.Steps}
	}
	return report.Series{Name: name, Style: report.Steps, Len: n + 1, At: func(i int) (float64, float64) {
		from, to, y := step(min(i, n-1))
		if i == n {
			return to, y
		}
		return from, y
	}}
}

// level returns a horizontal line.
func level(label string, y float64) report.Mark {
	return report.Mark{Label: label, X: math.NaN(), Y: y}
}

// FrameSizes charts each frame's size, with a series for each type that occurs.
// A series has gaps at the frames of other types.
func FrameSizes(t *trace.Trace) report.Chart {
	c := report.Chart{Title: "Frame sizes", X: timeAxis, Y: report.Axis{Label: "frame size", Kind: report.KindBytes}}
	for _, kind := range explore.Types(t, 0, t.Len()) {
		c.Series = append(c.Series, perFrame(t, explore.TypeName(kind)+" frames", report.Points, func(k int) float64 {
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

func (s Stream) series() report.Series {
	return steps(s.Name, len(s.Bins), func(i int) (from, to, y float64) {
		b := s.Bins[i]
		return float64(b.Start), float64(b.Start + b.Duration), float64(b.Rate())
	})
}

// Bitrate charts streams over one another; by says what a bin is, as in
// "second" or "GOP". A lone stream has its mean marked.
func Bitrate(by string, streams ...Stream) report.Chart {
	c := report.Chart{Title: "Bitrate by " + by, X: timeAxis, Y: bitrateAxis}
	for _, s := range streams {
		c.Series = append(c.Series, s.series())
	}
	if len(streams) == 1 && len(streams[0].Bins) > 0 {
		mean := explore.Merge(streams[0].Bins, len(streams[0].Bins))[0].Rate()
		c.Marks = []report.Mark{level("mean "+notation.Rate(mean), float64(mean))}
	}
	return c
}

// Histogram charts how many frames have each size, with a series for each type.
func Histogram(h explore.Histogram) report.Chart {
	c := report.Chart{
		Title: "Frames by size, in classes of " + notation.Size(h.Width),
		X:     report.Axis{Label: "frame size", Kind: report.KindBytes},
		Y:     report.Axis{Label: "frames", Kind: report.KindCount},
	}
	for j, kind := range h.Types {
		counts := append(slices.Clone(h.Counts[j]), 0) // the last step comes down again
		c.Series = append(c.Series, report.Series{
			Name: explore.TypeName(kind) + " frames", Style: report.Steps, Len: len(counts),
			At: func(i int) (float64, float64) { return float64(i) * h.Width.Bytes(), float64(counts[i]) },
		})
	}
	return c
}
