package report

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// burst is 100, 100, 900 and 100 bytes at 1 fps, with a delay of 1 s.
func burst(t *testing.T) (Source, Settings) {
	t.Helper()
	tr, err := trace.New([]unit.Bits{800, 800, 7200, 800}, unit.FrameRate{Num: 1, Den: 1})
	if err != nil {
		t.Fatal(err)
	}
	budget := notation.Budget{Size: 400 * unit.Byte}
	return Source{Name: "burst", Trace: tr}, Settings{
		Options:    caching.Options{Model: smoothing.Model{Delay: unit.Span{Time: time.Second}}},
		Algorithms: []caching.Algorithm{caching.Normalized, caching.Bound}, Budgets: []notation.Budget{budget}, Budget: budget,
	}
}

func (b Files) content(t *testing.T, name string) string {
	t.Helper()
	for _, f := range b {
		var out strings.Builder
		if f.Name == name && f.fill(&out) == nil {
			return out.String()
		}
	}
	t.Fatalf("cannot write %s", name)
	return ""
}

// The TUI plans with a cache, which the command line's report does not.
func TestReportOnALinkWithACache(t *testing.T) {
	source, settings := burst(t)
	settings.Shown = caching.Bound
	settings.Link = smoothing.Link{Buffer: 500 * unit.Byte, Cache: 400 * unit.Byte}
	reached := 0.0
	r, err := New(t.Context(), source, settings, func(f float64) { reached = max(reached, f) })
	if err != nil || reached < 0.5 || reached > 1 {
		t.Fatalf("got %v, with progress up to %v", err, reached)
	}
	// The link carries 700 bytes in the 3 s before the large frame is due.
	for name, want := range map[string]string{"plan.csv": "\n1867,500,1,400\n", "smooth.csv": "\n-1,2,1866.", "slope.svg": "400 B cached by bound", SummaryName: "no frame is late"} {
		if got := r.content(t, name); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%.2000s", name, want, got)
		}
	}
}

func TestReportStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	source, settings := burst(t)
	if _, err := New(ctx, source, settings, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
