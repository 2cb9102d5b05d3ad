package cell

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
)

// A Column sums up the first rows of one column. It goes by what most of them
// hold, so that a bad value is reported at its line and changes nothing else.
type Column struct {
	Kind     Kind      // the commonest, leaving Missing aside
	Present  int       // how many rows are of that kind
	Values   []float64 // the numbers, in order
	Whole    bool      // nearly all of them are whole
	UnitWord string    // the first unit that is written in a cell

	sorted   []float64
	Distinct int
}

// Columns sums up the first width columns of rows.
func Columns(d text.Dialect, rows [][][]byte, width int) []Column {
	columns := make([]Column, width)
	for i := range columns {
		columns[i] = NewColumn(d, rows, i)
	}
	return columns
}

// At returns field i of row, or nothing if the row has no such field.
func At(row [][]byte, i int) []byte {
	if i < 0 || i >= len(row) {
		return nil
	}
	return row[i]
}

// NewColumn sums up column i of rows.
func NewColumn(d text.Dialect, rows [][][]byte, i int) Column {
	var c Column
	var count [kinds]int
	fractions := 0
	for _, row := range rows {
		field := At(row, i)
		kind := KindOf(d, field)
		count[kind]++
		n, word, _ := Quantity(d, field)
		switch kind {
		case Clock:
			n, _ = clockTime(d, field)
			word = []byte("s")
		case Number:
		default:
			continue
		}
		if c.Values = append(c.Values, n.Float()); !n.IsWhole() {
			fractions++
		}
		if c.UnitWord == "" {
			c.UnitWord = string(word)
		}
	}
	for kind := Missing + 1; kind < kinds; kind++ {
		if count[kind] > c.Present {
			c.Kind, c.Present = kind, count[kind]
		}
	}
	c.Whole = fractions*20 <= len(c.Values)
	c.sortValues()
	return c
}

func (c *Column) sortValues() {
	c.sorted = slices.Sorted(slices.Values(c.Values))
	c.Distinct = len(slices.Compact(slices.Clone(c.sorted)))
}

// Numeric reports whether the column is one of numbers or clock times.
func (c Column) Numeric() bool { return c.Kind == Number || c.Kind == Clock }

// The methods below are for numeric columns.

// Median returns the middle value.
func (c Column) Median() float64 { return c.sorted[len(c.sorted)/2] }

// Min returns the least value.
func (c Column) Min() float64 { return c.sorted[0] }

// Max returns the greatest value.
func (c Column) Max() float64 { return c.sorted[len(c.sorted)-1] }

// Zeros counts the values that are 0.
func (c Column) Zeros() int {
	return len(c.Values) - len(slices.DeleteFunc(slices.Clone(c.Values), func(v float64) bool { return v == 0 }))
}

// Binary reports whether every value is 0 or 1.
func (c Column) Binary() bool {
	return !slices.ContainsFunc(c.sorted, func(v float64) bool { return v != 0 && v != 1 })
}

// Rising reports whether the values climb as times, counts and offsets do,
// give or take the reordering of B frames and an occasional restart.
func (c Column) Rising() bool {
	n := len(c.Values)
	if c.Distinct < 2 {
		return false
	}
	if slices.IsSorted(c.Values) {
		// A few steps of a long staircase are sizes that change now and then.
		return c.Distinct*50 > n
	}
	const reordering, few = 34, 18
	if n > 3 && n < 3*reordering && c.Even() && c.Distinct*2 > n && c.Values[0] <= c.sorted[n/4] {
		return true
	}
	// Two distances, since sizes with a trend rise from one group of pictures to the next.
	lag, rises := min(reordering, n/3), 0
	for k := lag + 1; k < n; k++ {
		if c.Values[k] > max(c.Values[k-lag], c.Values[k-lag-1]) {
			rises++
		}
	}
	tried := n - lag - 1
	return n >= few && (rises*10 >= tried*9 || c.Even() && rises*2 > tried && c.Distinct*4 > n)
}

// Step returns the usual difference between values, once they are in order.
func (c Column) Step() float64 {
	steps := c.steps()
	if len(steps) == 0 {
		return 0
	}
	return steps[len(steps)/2]
}

// Even reports whether most values, once in order, are one step apart.
func (c Column) Even() bool {
	steps, usual, even := c.steps(), c.Step(), 0
	for _, step := range steps {
		if math.Abs(step-usual) <= usual/10 {
			even++
		}
	}
	return even > 0 && even*4 >= len(steps)*3
}

// Counts reports whether the values number the rows.
func (c Column) Counts() bool {
	return c.Kind == Number && c.Whole && c.Step() == 1 && c.Max() > 1 && c.Rising()
}

// CountsInRuns reports whether the values count up, and many come more than once.
func (c Column) CountsInRuns() bool {
	return c.Rising() && c.Even() && c.Step() == 1 && slices.IsSorted(c.Values) && c.Distinct*4 < len(c.Values)*3
}

// Epoch reports whether the values are the seconds or milliseconds since 1970 of
// readings that are from half a second to a minute apart, and which.
func (c Column) Epoch() (TimeUnit, bool) {
	const earliest, latest = 1e9, 2.2e9 // the years 2001 and 2039
	for _, u := range []TimeUnit{Seconds, Milliseconds} {
		if step := u.InSeconds(c.Step()); step >= 0.5 && step <= 60 && c.Distinct == len(c.Values) && u.InSeconds(c.Min()) >= earliest && u.InSeconds(c.Max()) < latest {
			return u, true
		}
	}
	return TimeUnit{}, false
}

func (c Column) steps() []float64 {
	var steps []float64
	for k := 1; k < len(c.sorted); k++ {
		if step := c.sorted[k] - c.sorted[k-1]; step > 0 {
			steps = append(steps, step)
		}
	}
	slices.Sort(steps)
	return steps
}

// Examples returns the first few values, for a message.
func (c Column) Examples() string {
	const shown = 3
	var examples []string
	for _, v := range c.Values[:min(shown, len(c.Values))] {
		examples = append(examples, strconv.FormatFloat(v, 'g', 12, 64))
	}
	return strings.Join(examples, ", ")
}

// SkipsFrames reports whether the values are whole milliseconds at a usual frame
// rate with frames left out: every step is near a multiple of the least.
func (c Column) SkipsFrames() bool {
	const shortest, longest = 8, 125
	steps := c.steps()
	if !c.Whole || len(steps) < 2 || steps[0] < shortest || steps[0] > longest {
		return false
	}
	// Rounding to a millisecond may have shortened the least by up to one.
	return !slices.ContainsFunc(steps, func(step float64) bool {
		frames := math.Round(step / (steps[0] + 0.5))
		return step < frames*steps[0]-1 || step > frames*(steps[0]+1)
	})
}

// Interleaves reports whether the values are records of two to four fields, one
// of which climbs as a time or an offset does while another is like sizes.
func (c Column) Interleaves() bool {
	const records = 40
	for fields := 2; fields <= 4 && len(c.Values) >= records*fields; fields++ {
		climbs, sized := false, false
		for field := range fields {
			part := Column{Whole: c.Whole}
			for k := field; k < len(c.Values); k += fields {
				part.Values = append(part.Values, c.Values[k])
			}
			part.sortValues()
			climbs, sized = climbs || part.Rising() && part.Distinct*10 > len(part.Values)*9, sized || part.LooksLikeSizes()
		}
		if climbs && sized {
			return true
		}
	}
	return false
}
