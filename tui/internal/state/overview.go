package state

import (
	"context"
	"time"

	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/view/charts"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/internal/view/plot"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// An Overview is what the Files screen needs of one file.
type Overview struct {
	Row     []figure.Cell // of tables.Analysis
	Rate    unit.Rate     // the CBR rate
	Stream  charts.Stream
	Bitrate *plot.Curve
}

// Overview analyses any open file.
func (s *State) Overview(f *File) task.Result[Overview] {
	amended := s.TraceOf(f)
	if !amended.OK() {
		return task.Lacking[Overview](amended)
	}
	t, model, label := amended.Value, s.Model, f.Label()
	return f.overview.Get(s.Pool, "analysing", traceModel{t, model}, func(context.Context, task.Report[Overview]) (Overview, error) {
		a, err := smoothing.Analyze(t.Trace, model, nil)
		if err != nil {
			return Overview{}, err
		}
		bins, err := SecondBins(t.Trace)
		if err != nil {
			return Overview{}, err
		}
		stream := charts.Stream{Bins: bins}
		return Overview{
			Row: tables.AnalysisCells(label, t.Trace, a), Rate: a.Rate,
			Stream: stream, Bitrate: plot.NewCurve(charts.Bitrate("second", stream).Series[0]),
		}, nil
	})
}

// SecondBins returns the bitrate by second.
func SecondBins(t *trace.Trace) ([]trace.Bin, error) { return t.Bins(unit.Span{Time: time.Second}) }

// A Ratio is a file against the one on screen.
type Ratio struct {
	explore.Ratio
	Curve *plot.Curve
}

type ratioKey struct {
	trace, base *Trace
	width       unit.Seconds
}

// Ratio holds a file against the one on screen, in stretches that suit the zoom.
func (c Current) Ratio(f *File) task.Result[Ratio] {
	other := c.TraceOf(f)
	if !other.OK() {
		return task.Lacking[Ratio](other)
	}
	inView := c.Trace.Time(c.View.To) - c.Trace.Time(c.View.From)
	key := ratioKey{other.Value, c.Trace, explore.RatioWidth(min(inView, other.Value.Duration()))}
	return f.ratio.Get(c.Pool, "comparing", key, func(context.Context, task.Report[Ratio]) (Ratio, error) {
		r := explore.Against(key.trace.Trace, key.base.Trace, key.width)
		return Ratio{r, plot.NewCurve(charts.Ratio("", charts.Relative{Ratio: r}).Series[0])}, nil
	})
}

// Audit holds what the package on screen declares to what its segments are.
func (s *State) Audit() task.Result[*audit.Result] {
	pkg := s.File().Package()
	if s.audits[pkg] == nil {
		s.audits[pkg] = new(task.Slot[struct{}, *audit.Result])
	}
	return s.audits[pkg].Get(s.Pool, "auditing", struct{}{}, func(ctx context.Context, r task.Report[*audit.Result]) (*audit.Result, error) {
		return audit.Run(ctx, pkg, audit.Options{Progress: r.Progress})
	})
}
