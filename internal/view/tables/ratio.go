package tables

import (
	"fmt"
	"math"

	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// Ratios returns a row for each stretch of each named file against a base.
func Ratios(base string, files []string, ratios []explore.Ratio) figure.Table {
	var rows [][]figure.Cell
	for i, r := range ratios {
		for _, s := range r.Stretches {
			rows = append(rows, []figure.Cell{
				figure.Text(files[i]), figure.Text(base), figure.Number(s.Start), figure.Number(s.Duration),
				figure.Bytes(s.Size), figure.Bytes(s.Base), figure.Number(s.Ratio()),
			})
		}
	}
	return figure.NewTable([]figure.Column{
		{Name: "file", Label: "file"},
		{Name: "base", Label: "against"},
		{Name: "start_s", Label: "start", Kind: figure.KindClock},
		{Name: "duration_s", Label: "duration", Kind: figure.KindDuration},
		{Name: "bytes", Label: "size", Kind: figure.KindBytes},
		{Name: "base_bytes", Label: "the other's", Kind: figure.KindBytes},
		{Name: "ratio", Label: "ratio", Kind: figure.KindFraction},
	}, rows)
}

// RatioVerdict says how a file stands to a base, and where they differ most.
func RatioVerdict(file, base string, r explore.Ratio) string {
	whole, far, shared := r.Whole, r.Furthest, ""
	if r.Partial {
		shared = "Up to " + notation.Clock(whole.Start+whole.Duration, 0) + ", "
	}
	switch {
	case len(r.Stretches) == 0:
		return fmt.Sprintf("%s and %s have no time in common.", file, base)
	case far.Duration == 0:
		return fmt.Sprintf("%s and %s never both have data at one time.", file, base)
	case whole.Size == whole.Base && far.Size == far.Base:
		return fmt.Sprintf("%s%s and %s have the same bitrate throughout.", shared, file, base)
	}
	return fmt.Sprintf("%s%s takes %s of %s's bits, and at the extreme %s (at %s).",
		shared, file, percent(whole.Ratio()), base, percent(far.Ratio()), notation.Clock(far.Start, 0))
}

// percent writes a ratio to a whole percent, or finer where that would say 0% or 100%.
func percent(ratio float64) string {
	if ratio < 0.1 || math.Abs(ratio-1) < 0.01 {
		return notation.Percentage(ratio, 1)
	}
	return notation.Percentage(ratio, 0)
}
