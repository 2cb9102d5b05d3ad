package tables

import (
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// What is needed is shown rounded up, so that the figure works as read, and
// reads the same in a table, a sentence and a chart. What is measured is shown
// to the nearest.

func neededRate(r unit.Rate) figure.Cell { return figure.Number(r).Shown(notation.RateUp(r)) }

func neededSize[T unit.Bits | unit.Level](size T) figure.Cell {
	return figure.Bytes(size).Shown(notation.SizeUp(size))
}

// measuredRate has the digits of a sentence, whatever else is in its column.
func measuredRate(r unit.Rate) figure.Cell { return figure.Number(r).Shown(notation.Rate(r)) }
