package charts

import (
	"cmp"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Comparison is a sweep of cache budgets, finished or not. Its charts have a
// series for each of Algorithms, even one with no result yet, against the
// budget as a share of the video.
type Comparison struct {
	Algorithms []caching.Algorithm
	Results    []caching.Result // in any order; zero values and other algorithms' are passed over
	Total      unit.Bits        // the size of the video
}

// Rate charts the CBR rate against the cache.
func (c Comparison) Rate() figure.Chart {
	y := figure.Axis{Label: "CBR rate", Kind: figure.KindRate}
	return c.chart("Link rate against cache", y, func(r caching.Result) float64 { return float64(r.Rate) })
}

// Buffer charts the client buffer against the cache.
func (c Comparison) Buffer() figure.Chart {
	return c.chart("Client buffer against cache", bufferAxis, func(r caching.Result) float64 { return r.Buffer.Bytes() })
}

// RateGap charts how far each rate is above the bound's.
func (c Comparison) RateGap() figure.Chart {
	y := figure.Axis{Label: "rate above the bound", Kind: figure.KindFraction}
	return c.chart("Link rate relative to the bound", y, func(r caching.Result) float64 { return r.RateGap })
}

// BufferGap charts how far each buffer is above the bound's.
func (c Comparison) BufferGap() figure.Chart {
	y := figure.Axis{Label: "buffer above the bound", Kind: figure.KindFraction}
	return c.chart("Client buffer relative to the bound", y, func(r caching.Result) float64 { return r.BufferGap })
}

func (c Comparison) chart(title string, y figure.Axis, value func(caching.Result) float64) figure.Chart {
	chart := figure.Chart{Title: title, X: figure.Axis{Label: "share of the video cached", Kind: figure.KindFraction}, Y: y}
	for _, a := range c.Algorithms {
		var points []point
		for _, r := range c.Results {
			if r.Algorithm == a {
				points = append(points, point{Share(r.Budget, c.Total), value(r)})
			}
		}
		chart.Series = append(chart.Series, curve(string(a), points))
	}
	return chart
}

type point struct{ x, y float64 }

// curve returns a line through points, which it sorts. Infinite values are gaps.
func curve(name string, points []point) figure.Series {
	slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
	return figure.Series{Name: name, Len: len(points), At: func(i int) (float64, float64) {
		return points[i].x, valueOf(figure.Number(points[i].y))
	}}
}

// Coverage charts where in the film each selection caches, as the running sum
// of what it holds: the curve climbs where the cache is spent.
func Coverage(t *trace.Trace, selections ...*caching.Selection) figure.Chart {
	c := figure.Chart{
		Title: "Where the cache is spent",
		X:     timeAxis, Y: figure.Axis{Label: "cached up to this time", Kind: figure.KindBytes},
	}
	for _, s := range selections {
		picks := slices.SortedFunc(slices.Values(s.Picks), func(a, b caching.Pick) int { return a.Frame - b.Frame })
		points := append(make([]point, 0, len(picks)+2), point{x: float64(t.Time(0))})
		var held unit.Bits
		for _, p := range picks {
			held += p.Held
			points = append(points, point{float64(t.Time(p.Frame)), held.Bytes()})
		}
		series := curve(string(s.Algorithm), append(points, point{float64(t.Time(t.Len())), held.Bytes()}))
		series.Style = figure.Steps
		c.Series = append(c.Series, series)
	}
	return c
}

// Share returns where a budget lies on a comparison's axis. A budget is rounded
// down to a bit, which would leave 10% just short of its tick.
func Share(budget, total unit.Bits) float64 {
	const steps = 1e6
	return math.Round(float64(budget)/float64(max(total, 1))*steps) / steps
}
