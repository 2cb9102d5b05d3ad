// Package figure holds results in a form that knows nothing of video: tables
// and charts. One value is rendered in several ways, which is what keeps the
// numbers on screen, in a CSV file and in a figure the same.
//
// Text in a table or chart may come from outside. Each renderer makes it safe
// for its own medium.
package figure

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// Kind is what a column or an axis measures. It decides how values are shown
// to people; CSV and JSON always hold the plain number.
type Kind int

// The kinds, with the unit of the plain number.
const (
	KindText     Kind = iota
	KindIndex         // a whole number that names something, such as a frame
	KindCount         // a whole number of things
	KindNumber        // any other number
	KindBytes         // bytes
	KindRate          // bit/s
	KindDuration      // seconds, as a length of time
	KindClock         // seconds, as a position in a video
	KindFraction      // a ratio, shown as a percentage
)

// A Column describes one column of a [Table].
type Column struct {
	Name  string // in CSV and JSON, where scripts rely on it; ends in the unit
	Label string // for people
	Kind  Kind
	Minor bool // left out of a table for people that has a line for each row
}

// A Cell is a number, a text or (the zero value) empty.
type Cell struct {
	Text     string
	Value    float64
	IsNumber bool
}

// Text returns a cell of text.
func Text(s string) Cell { return Cell{Text: s} }

// Number returns a cell holding v, or an empty cell if v is NaN or infinite.
func Number[T ~int | ~int64 | ~float64](v T) Cell {
	f := float64(v)
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Cell{}
	}
	return Cell{Value: f, IsNumber: true}
}

// Bytes returns a cell for a [KindBytes] column.
func Bytes[T unit.Bits | unit.Level](bits T) Cell { return Number(unit.Level(bits).Bytes()) }

// Shown returns c with the text that people see in place of its number.
func (c Cell) Shown(text string) Cell {
	c.Text = text
	return c
}

// A Table is rows of cells under columns. Rows are made on demand, so that a
// table of a million frames costs no memory.
type Table struct {
	Title   string   // for people only, above the rows
	Remarks []string // for people only, below the rows
	Columns []Column
	Len     int
	Row     func(i int) []Cell // safe for concurrent use

	// Record shows a table of one row to people as a list of labels and values.
	Record bool
}

// NewTable returns a table of rows that are already made.
func NewTable(columns []Column, rows [][]Cell) Table {
	return Table{Columns: columns, Len: len(rows), Row: func(i int) []Cell { return rows[i] }}
}

// Index returns the position of the column with the given name, or -1.
func (t Table) Index(name string) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == name })
}
