package table

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/cell"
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
		return n.role == unknownRole && c.Numeric() && c.Rising() && (!c.Whole || c.Even() && c.Step() > 2)
	})
	for _, candidates := range [][]int{slices.Concat(decode, named), lengths, unnamed} {
		for _, sure := range []bool{true, false} {
			for _, i := range candidates {
				if c, ok := p.clockAt(i, sure); ok && i != size {
					return c
				}
			}
		}
	}
	return clock{column: -1}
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
	inSeconds := found.unit == cell.Seconds && !c.Whole
	switch rate := p.listing.Rate; {
	case !ok, sure && !inSeconds, n.role == unknownRole && !inSeconds && !c.Even():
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

// types returns the column of picture types, or else that of key flags, or -1.
func (p *picker) types(size int) (column int, keysOnly bool) {
	if i := p.first(func(n name, c cell.Column) bool { return c.Kind == cell.Type && n.role != keyRole }); i >= 0 {
		return i, false
	}
	return p.first(func(n name, c cell.Column) bool {
		switch {
		case c.Kind == cell.KeyFlags:
			return true
		case c.Kind == cell.Number:
			return c.Binary() && (n.role == keyRole && n.squashed() != "flag" || n.role != otherRole && n.role != indexRole && marksLargeFrames(c, p.columns[size]))
		}
		return n.role == keyRole && c.Kind != cell.Missing && !n.has("flag", "flags")
	}), true
}

// marksLargeFrames reports whether the ones in flags are few, and stand by
// frames that are far larger than the others.
func marksLargeFrames(flags, sizes cell.Column) bool {
	if len(flags.Values) != len(sizes.Values) {
		return false
	}
	var count, total [2]float64
	for k, flag := range flags.Values {
		count[int(flag)]++
		total[int(flag)] += sizes.Values[k]
	}
	return count[1] > 0 && count[1] < count[0] && total[1]/count[1] > 1.3*total[0]/count[0]
}

// checkRowsAreFrames looks for the marks of tables whose rows are something else.
func (p *picker) checkRowsAreFrames(insist bool) error {
	isNAL := func(row [][]byte) bool {
		return slices.ContainsFunc(row, func(f []byte) bool { return string(f) == "SliceData" || string(f) == "ParameterSet" })
	}
	repeats := p.first(func(n name, c cell.Column) bool {
		return n.role == indexRole && n.has("frame") && c.Numeric() && c.Rising() && c.Even() && c.Step() == 1 &&
			slices.IsSorted(c.Values) && c.Distinct*4 < len(c.Values)*3
	})
	streams := p.first(func(n name, c cell.Column) bool {
		return n.has("stream", "layer", "lid") && n.role != sizeRole && !n.has("temporal") && c.Distinct > 1
	})
	switch {
	case anyNamed(p.names, "qid", "nal", "naltype", "nalunittype", "nalutype") || slices.ContainsFunc(p.rows, isNAL):
		const cause = "the rows are NAL units of a stream's layers, and not frames"
		if !insist {
			return errors.New(cause + ": add up each frame's units, or use --column to read them as they are")
		}
		p.listing.Warnf(cause)
	case anyNamed(p.names, "lbn", "lba", "op", "url", "uri", "objid", "objectid", "object"):
		p.listing.Warnf("the rows look like requests, and not frames; vbrtui proxy --log reads those")
	case anyNamed(p.names, "frames") && anyNamed(p.names, "starts", "bps"), anyNamed(p.names, "heldbytes"):
		p.listing.Warnf("the rows look like results, and not a video's frames; vbrtui frames writes those")
	case repeats >= 0:
		p.listing.Warnf("column %s repeats, so the rows may be layers or packets; each is read as a frame", p.label(repeats))
	case streams >= 0 && p.medium() < 0:
		p.listing.Warnf("column %s varies, so the rows may mix streams or layers; each is read as a frame", p.label(streams))
	}
	return nil
}

// medium returns the column that tells video from audio, or -1.
func (p *picker) medium() int {
	return p.first(func(n name, c cell.Column) bool { return n.role == mediumRole && n.has("type") && c.Kind == cell.Word })
}

// settleMarks returns the dialect for the sizes. Where nothing in the file
// shows what the mark in 12.609 means, it is the reading that gives whole bits.
func (p *picker) settleMarks(d text.Dialect, size int, u cell.SizeUnit) text.Dialect {
	other := text.Dialect{Separator: d.Separator, DecimalComma: !d.DecimalComma}
	var example []byte
	var inexact, otherInexact int
	for _, row := range p.rows {
		field := cell.At(row, size)
		a, exact, err := cell.Size(d, field, u)
		b, otherExact, otherErr := cell.Size(other, field, u)
		twoWays := d.MarksGuessed && err == nil && otherErr == nil && a != b && (u.Multiple <= 1 || slices.Contains(field, ','))
		if example == nil && err == nil && (twoWays || d.Separator == text.Whole && bytes.ContainsAny(field, ", ")) {
			example = field
		}
		if !twoWays {
			continue
		}
		if !exact {
			inexact++
		}
		if !otherExact {
			otherInexact++
		}
	}
	if example == nil {
		return d
	}
	if inexact > 0 && otherInexact == 0 || d.MarksGuessed && u.Multiple > 1 && !d.DecimalComma {
		d = other
	}
	n, _, _ := cell.Quantity(d, example)
	p.listing.Warnf("read %s and the like as one number (%.12g); the file does not rule out another reading", text.Quote(example), n.Float())
	return d
}
