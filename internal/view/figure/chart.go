package figure

import "github.com/vbrtui/vbrtui/internal/notation"

// A Chart is curves over two axes. Values are plain numbers in the unit of
// their axis's [Kind].
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
	Marks  []Mark

	Stretches []Stretch
}

// An Axis is labelled without its unit, which the renderer adds once it has
// chosen a scale.
type Axis struct {
	Label string
	Kind  Kind
	Log   bool // space it by ratios, if its values are above zero and span a tenfold
}

// A Series is one curve. A renderer with fewer columns than there are points
// must keep the extremes of each column.
type Series struct {
	Name  string
	Style Style
	Len   int
	At    func(i int) (x, y float64) // x never decreases; a NaN y is a gap
}

// Style is how the points of a [Series] are joined.
type Style int

// The styles.
const (
	Line   Style = iota
	Steps        // each y holds until the next x
	Points       // not joined
)

// A Mark points out a place on a chart.
type Mark struct {
	Label string
	X, Y  float64 // X is NaN for a horizontal line, Y for a vertical one
}

// A Stretch points out a part of the x axis, such as a passage.
type Stretch struct {
	Label    string
	From, To float64
}

// A Sweep is the result of a simulation: a table with a row for each series
// (a policy, say) at each value of a swept parameter. Its other fields name
// columns of that table.
type Sweep struct {
	Table   Table
	Series  string   // a text column: one curve for each value
	X       string   // the swept parameter
	Facet   string   // a second swept parameter, shown one value at a time; or ""
	Metrics []string // what can be plotted against X, the most telling first

	Yardsticks []string // series to show from the start, however many there are
	Ranking    []string // the series, the best on the first metric first; or nil
	Terms      []Term   // each metric by its column's label, then each series, then other words
}

// A Term is a word that a result uses, with one plain line on what it means.
type Term struct{ Name, Meaning string }

// AxisScale returns the unit in which to label an axis of kind k whose values
// are of about the given size.
func (k Kind) AxisScale(size float64) notation.Scale {
	switch k {
	case KindBytes:
		return notation.NewScale("B", size, size)
	case KindRate:
		return notation.NewScale("bit/s", size, size)
	case KindDuration:
		return notation.Scale{Unit: "s", Factor: 1}
	case KindFraction:
		return notation.Scale{Unit: "%", Factor: 0.01}
	default:
		return notation.Scale{Factor: 1}
	}
}
