package tabular

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// A clock is the column that says when frames are due.
type clock struct {
	column    int // -1 for none
	unit      cell.TimeUnit
	durations bool    // it holds how long each frame lasts
	rate      float64 // frames a second, over the first rows
	guessed   string  // how the unit was found, if nothing states it
}

const slowestLikely, fastestLikely = 4, 250

// clock prefers decode times to other times, times to durations, and a stated
// unit to one that is guessed.
func (p *picker) clock(size int) clock {
	isTime := func(n name, c cell.Column) bool { return n.role == timeRole && c.Numeric() && c.Distinct > 1 }
	named := p.where(isTime)
	decode := p.where(func(n name, c cell.Column) bool { return isTime(n, c) && n.has("dts decode") })
	rising := p.where(func(n name, c cell.Column) bool {
		_, dated := c.Epoch()
		return n.role == unknownRole && c.Numeric() && c.Rising() && (!c.Whole || c.Even() && c.Step() > 2 || c.SkipsFrames() || dated)
	})
	passedOver := ""
	for _, candidates := range [][]int{slices.Concat(decode, named), p.where(holdsDurations), rising} {
		for _, sure := range []bool{true, false} {
			for _, i := range candidates {
				c, ok := p.clockAt(i, sure)
				if !ok || i == size {
					continue
				}
				if why := p.whyNoClock(c); why != "" {
					passedOver = cmp.Or(passedOver, fmt.Sprintf("column %s is not used as the frames' times: %s", p.label(i), why))
					continue
				}
				p.doubtClock(c)
				return c
			}
		}
	}
	if passedOver != "" && p.listing.Rate.Num == 0 {
		p.listing.Warnf("%s", passedOver)
	}
	return clock{column: -1}
}

func holdsDurations(n name, c cell.Column) bool {
	return n.role == durationRole && !n.has(sizeWords) && c.Numeric() && c.Median() > 0
}

// whyNoClock says what else than a video's own clock a column of times seems to be.
func (p *picker) whyNoClock(found clock) string {
	// Among a few rows a rise cannot be told from reordering. Among many, disorder is reported at its place.
	const few, many = 18, 100
	n, c := p.names[found.column], p.columns[found.column]
	encoder := p.first(func(n name, _ cell.Column) bool { return n.has("qp snr psnr") }) >= 0
	switch {
	case n.saysNothing():
	case n.role == unknownRole:
		return "it rises as they would, but its name does not say so; set --fps"
	case n.has("pts dts timestamp display"):
	case !n.plain && (found.durations || !c.Even() || n.has("enc encode encoding elapsed wall cpu download processing")):
		return "its name says that it times something else"
	case found.durations:
	case encoder && (!c.Even() && !c.SkipsFrames() || found.rate < slowestLikely):
		return "it seems to be the encoder's running time"
	case !c.Rising() && len(c.Values) < many && (len(c.Values) >= few || c.Values[0] > c.Min()):
		return "it does not rise"
	}
	return ""
}

// doubtClock warns of an unlikely rate, and looks for audio among the rows. Reordered
// frames are evenly spaced once they are sorted, and interleaved streams are not.
func (p *picker) doubtClock(found clock) {
	const enough = 20
	fastest := float64(fastestLikely)
	if found.guessed != "" && found.durations {
		fastest = 99 // segments of 10 s are likelier than frames of 10 ms
	} else if found.guessed != "" {
		fastest /= 2
	}
	if !p.isExport() && (found.rate < slowestLikely || found.rate > fastest) {
		p.listing.Warnf("column %s gives an unlikely %s frames a second: if the rows are frames, set --fps; if not, %s",
			p.label(found.column), notation.Number(found.rate), openVideo)
	}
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
	step := (c.Max() - c.Min()) / float64(max(1, len(p.rows)-1))
	switch {
	case found.durations:
		step = c.Median()
	case c.Even() && c.Distinct*2 > len(p.rows):
		step = c.Step()
	}
	if found.unit.Name != "" {
		found.rate = 1 / found.unit.InSeconds(step)
		return found, true
	}
	var ok bool
	found.unit, ok = cell.GuessTimeUnit(step)
	if u, dated := c.Epoch(); dated {
		found.unit, ok = u, true
	} else if c.SkipsFrames() && !found.durations {
		found.unit, ok = cell.Milliseconds, true
	}
	found.rate = 1 / found.unit.InSeconds(step)
	inSeconds := found.unit == cell.Seconds && !c.Whole
	switch rate := p.listing.Rate; {
	case !ok, sure && !inSeconds, n.role == unknownRole && !inSeconds && !c.Even() && !c.SkipsFrames():
		return found, false
	case inSeconds && n.role != unknownRole:
	case rate.Num != 0:
		// A guess stands only if it bears out the rate that the file states.
		return found, math.Abs(rate.PerSecond()/found.rate-1) < 0.05
	default:
		found.guessed = fmt.Sprintf("column %s, read as %s", p.label(i), found.unit.Name)
	}
	return found, true
}
