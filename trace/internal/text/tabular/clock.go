package tabular

import (
	"fmt"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// A clock is the column that says when frames are due.
type clock struct {
	column    int // -1 for none
	unit      cell.TimeUnit
	durations bool // it holds how long each frame lasts
}

// clock prefers decode times to other times, times to durations, and a stated
// unit to one that is guessed.
func (p *picker) clock(size int) clock {
	isTime := func(n name, c cell.Column) bool {
		return n.role == timeRole && c.Numeric() && c.Distinct > 1 && (n.plain || c.Rising())
	}
	named := p.where(isTime)
	decode := p.where(func(n name, c cell.Column) bool { return isTime(n, c) && n.has("dts", "decode") })
	lengths := p.where(func(n name, c cell.Column) bool { return n.role == durationRole && c.Numeric() && c.Median() > 0 })
	unnamed := p.where(func(n name, c cell.Column) bool {
		return n.role == unknownRole && c.Numeric() && c.Rising() && (!c.Whole || c.Even() && c.Step() > 2 || c.SkipsFrames())
	})
	for _, candidates := range [][]int{slices.Concat(decode, named), lengths, unnamed} {
		for _, sure := range []bool{true, false} {
			for _, i := range candidates {
				if c, ok := p.clockAt(i, sure); ok && i != size {
					p.checkOneStream(c)
					return c
				}
			}
		}
	}
	return clock{column: -1}
}

// checkOneStream looks for audio among the rows. Reordered frames are evenly
// spaced once they are sorted, and interleaved streams are not.
func (p *picker) checkOneStream(found clock) {
	const enough = 20
	c, backwards := p.columns[found.column], 0
	for k := 1; k < len(c.Values); k++ {
		if c.Values[k] < c.Values[k-1] {
			backwards++
		}
	}
	if !found.durations && p.names[found.column].text == "" && len(c.Values) >= enough && backwards*enough > len(c.Values) && !c.Even() {
		p.listing.Warnf("the times are out of order and uneven, as if streams were mixed; give ffprobe -select_streams v:0")
	}
}

// clockAt reads column i as a clock. If sure, its unit must be stated, or be seconds.
func (p *picker) clockAt(i int, sure bool) (clock, bool) {
	n, c := p.names[i], p.columns[i]
	found := clock{column: i, unit: n.timeUnit, durations: n.role == durationRole}
	if u, ok := cell.TimeUnitOf(c.UnitWord); ok {
		found.unit = u
	}
	if found.unit.Name != "" {
		return found, true
	}
	step := c.MeanStep()
	switch {
	case found.durations:
		step = c.Median()
	case c.Even() && c.Distinct*2 > len(c.Values):
		step = c.Step()
	}
	var ok bool
	found.unit, ok = cell.GuessTimeUnit(step)
	if c.SkipsFrames() && !found.durations {
		found.unit, ok = cell.Milliseconds, true
	}
	inSeconds := found.unit == cell.Seconds && !c.Whole
	switch rate := p.listing.Rate; {
	case !ok, sure && !inSeconds, n.role == unknownRole && !inSeconds && !c.Even() && !c.SkipsFrames():
		return found, false
	case inSeconds && n.role != unknownRole:
	case rate.Num != 0:
		// A guess stands only if it bears out the rate that the file states.
		return found, math.Abs(found.unit.InSeconds(step)*rate.PerSecond()-1) < 0.05
	default:
		p.listing.GuessedTimes = fmt.Sprintf("column %s, read as %s", p.label(i), found.unit.Name)
	}
	return found, true
}
