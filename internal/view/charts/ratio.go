package charts

import (
	"github.com/vbrtui/vbrtui/internal/analysis/explore"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// Relative is a file against another, with the name that a legend gives it.
type Relative struct {
	Name string
	explore.Ratio
}

// Ratio charts the bitrate of each file as a share of the base's, whose own is the level at 100%.
func Ratio(base string, files ...Relative) figure.Chart {
	c := figure.Chart{
		Title: "Bitrate as a share of " + base + "'s",
		X:     timeAxis, Y: figure.Axis{Label: "share of " + base, Kind: figure.KindFraction, Log: true},
		Marks: []figure.Mark{level("equal", 1)},
	}
	for _, f := range files {
		c.Series = append(c.Series, steps(f.Name, len(f.Stretches), func(i int) (from, to, y float64) {
			s := f.Stretches[i]
			return float64(s.Start), float64(s.Start + s.Duration), s.Ratio()
		}))
	}
	return c
}
