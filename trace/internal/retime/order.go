// Package retime turns times as a text file writes them into decode times.
//
// Written times may be display times in coding order, may be missing here and
// there, may start over, and are rounded to a few decimals.
package retime

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// No codec holds back more pictures than this, so a time that belongs further
// back is a restart and not reordering.
const maxReordering = 32

var errTooLarge = errors.New("the frame times are too large to count: give a frame rate with --fps")

// Repair makes l's times complete and never decreasing, or drops them if there
// are too few. Whatever it does beyond sorting, it warns of.
func Repair(l *raw.Listing) error {
	placeB(l)
	missing := Missing(l.Times)
	if len(l.Times)-missing < min(2, len(l.Sizes)) {
		l.Times = nil
	}
	if len(l.Times) < 2 {
		return nil
	}
	if missing > 0 {
		if err := interpolate(l.Times); err != nil {
			return err
		}
		l.Warnf("estimated the missing time of %s from the times around", notation.Plural(missing, "frame"))
	}
	restarts, first, err := sortRuns(l.Times)
	switch {
	case err != nil:
		return err
	case restarts > 2 && restarts*2*maxReordering > len(l.Times):
		return fmt.Errorf("the times keep going back, first at frame %d: sort the rows, or ignore the times with --fps", first)
	case restarts > 0:
		l.Shown = nil
		l.Warnf("the times go back at frame %d (%s in all); the parts were joined end to end", first, notation.Plural(restarts, "jump"))
	}
	if k := leap(l.Times); k > 0 {
		gap := unit.Seconds(float64(l.Times[k]-l.Times[k-1]) / float64(l.TicksPerSecond))
		l.Warnf("the times leap by %s before frame %d; if that is no pause, use --fps", notation.Duration(gap), k)
	}
	if roundedFromRate(l) {
		l.Times = nil
	}
	return nil
}

// Missing counts the times that are [raw.NoTime].
func Missing(times []unit.Ticks) (n int) {
	for _, t := range times {
		if t == raw.NoTime {
			n++
		}
	}
	return n
}

// interpolate fills each gap from the times on its two sides, and the ends at
// the mean interval. At least two times must be known.
func interpolate(times []unit.Ticks) error {
	first, last := -1, -1
	for k, t := range times {
		if t == raw.NoTime {
			continue
		}
		if first < 0 {
			first, last = k, k
		}
		for j := last + 1; j < k; j++ {
			times[j] = times[last] + (t-times[last])/unit.Ticks(k-last)*unit.Ticks(j-last)
		}
		last = k
	}
	step := (times[last] - times[first]) / unit.Ticks(last-first)
	for k := first - 1; k >= 0; k-- {
		if !shift(&times[k], times[k+1], -step) {
			return errTooLarge
		}
	}
	for k := last + 1; k < len(times); k++ {
		if !shift(&times[k], times[k-1], step) {
			return errTooLarge
		}
	}
	return nil
}

// shift sets *dst to t + by, if that is within the range of times.
func shift(dst *unit.Ticks, t, by unit.Ticks) bool {
	if by > 0 && by > raw.MaxClock-t || by < 0 && by < -raw.MaxClock-t {
		return false
	}
	*dst = t + by
	return true
}

// sortRuns is an insertion sort that, at a restart, moves all later times on
// to follow the earlier ones.
func sortRuns(times []unit.Ticks) (restarts, first int, err error) {
	var offset unit.Ticks
	start := 0
	for k := 1; k < len(times); k++ {
		written := times[k]
		if !shift(&times[k], written, offset) {
			return 0, 0, errTooLarge
		}
		t := times[k]
		if t >= times[k-1] {
			continue
		}
		if k > maxReordering && t < times[k-maxReordering-1] || t == times[start] && k-start > 2 {
			if !shift(&times[k], times[k-1], (times[k-1]-times[0])/unit.Ticks(k-1)) {
				return 0, 0, errTooLarge
			}
			if restarts++; first == 0 {
				first = k
			}
			offset, start = times[k]-written, k
			continue
		}
		for j := k; j > 0 && times[j-1] > t; j-- {
			times[j], times[j-1] = times[j-1], t
		}
	}
	return restarts, first, nil
}

// leap returns the frame after a gap that is longer than all the others
// together and a hundred times their mean, or 0.
func leap(times []unit.Ticks) int {
	longest := 1
	for k := 2; k < len(times); k++ {
		if times[k]-times[k-1] > times[longest]-times[longest-1] {
			longest = k
		}
	}
	gap := times[longest] - times[longest-1]
	others := times[len(times)-1] - times[0] - gap
	if others > 0 && gap > others && gap/100 > others/unit.Ticks(len(times)-2) {
		return longest
	}
	return 0
}

// Accumulate turns the length of each frame into its start, in place. A length
// that is missing is taken to be the one before it, or else the first.
func Accumulate(lengths []unit.Ticks) error {
	var now, length unit.Ticks
	if first := slices.IndexFunc(lengths, func(t unit.Ticks) bool { return t != raw.NoTime }); first >= 0 {
		length = lengths[first]
	}
	for k, written := range lengths {
		if written != raw.NoTime {
			length = written
		}
		if length < 0 {
			return fmt.Errorf("frame %d lasts less than no time: ignore the durations with --fps", k)
		}
		if lengths[k] = now; !shift(&now, now, length) {
			return errTooLarge
		}
	}
	return nil
}
