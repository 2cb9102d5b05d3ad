package state

import (
	"context"
	"time"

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
	Rate    float64
	Stream  charts.Stream
	Bitrate *plot.Curve
}

// Overview analyses any open file.
func (s *State) Overview(f *File) task.Result[Overview] {
	amended := s.TraceOf(f)
	if !amended.OK() {
		return task.Lacking[Overview](amended)
	}
	t, model, from := amended.Value, s.Model, f.Source
	return f.overview.Get(s.Pool, "analysing", traceModel{t, model}, func(context.Context, task.Report[Overview]) (Overview, error) {
		a, err := smoothing.Analyze(t.Trace, model, nil)
		if err != nil {
			return Overview{}, err
		}
		bins, err := SecondBins(t.Trace)
		if err != nil {
			return Overview{}, err
		}
		stream := charts.Stream{Name: from.Name(), Bins: bins}
		return Overview{
			Row: tables.AnalysisRow(from.Label(), t.Trace, a.Needs), Rate: float64(a.Rate),
			Stream: stream, Bitrate: plot.NewCurve(charts.Bitrate("second", stream).Series[0]),
		}, nil
	})
}

// SecondBins returns the bitrate by second.
func SecondBins(t *trace.Trace) ([]trace.Bin, error) { return t.Bins(unit.Span{Time: time.Second}) }
