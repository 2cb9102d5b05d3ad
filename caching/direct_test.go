package caching_test

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
)

// This file is the definitions of docs/model.md, transcribed with no thought of
// speed. Sizes and times are small enough for their products to fit in 64 bits.

// direct is a stream: what the link carries of each frame, and when it is due.
type direct struct{ carried, due []int64 }

func (d direct) without(frame int) direct {
	d.carried = slices.Clone(d.carried)
	d.carried[frame] = 0
	return d
}

// sums returns S_k.
func (d direct) sums() []int64 {
	sums := slices.Clone(d.carried)
	for k := 1; k < len(sums); k++ {
		sums[k] += sums[k-1]
	}
	return sums
}

// needs returns the rate as bits in ticks, the peak frame and the buffer.
func (d direct) needs() (bits, ticks int64, peak int, buffer float64) {
	sums := d.sums()
	bits, ticks = 0, 1
	for k, s := range sums {
		if s*ticks > bits*d.due[k] {
			bits, ticks, peak = s, d.due[k], k
		}
	}
	var most int64
	for k, s := range sums {
		most = max(most, min(bits*d.due[k], sums[len(sums)-1]*ticks)-(s-d.carried[k])*ticks)
	}
	return bits, ticks, peak, float64(most) / float64(ticks)
}

func (d direct) firstUncached() int {
	return slices.IndexFunc(d.carried, func(u int64) bool { return u > 0 })
}

func (d direct) peakFrame() int {
	_, _, peak, _ := d.needs()
	return peak
}

func (d direct) bestNormalized() int {
	_, _, peak, before := d.needs()
	gains, greatest := make([]float64, peak+1), math.Inf(-1)
	for k := range gains {
		if d.carried[k] > 0 {
			_, _, _, after := d.without(k).needs()
			gains[k] = (before - after) / float64(d.carried[k])
			greatest = max(greatest, gains[k])
		}
	}
	sums, best := d.sums(), -1
	for k, gain := range gains {
		if d.carried[k] > 0 && gain >= greatest-1e-6 && (best < 0 || sums[k]*d.due[best] > sums[best]*d.due[k]) {
			best = k
		}
	}
	return best
}

// A pacedLink carries whole bits each tick, so that its arithmetic is exact.
type pacedLink struct{ perTick, buffer int64 }

// margins returns the smallest margin in ticks, and the frame that SCB caches.
func (d direct) margins(link pacedLink) (smallest int64, frame int) {
	sums := d.sums()
	smallest, frame = math.MaxInt64, d.firstUncached()
	missingWhenFull := frame
	var arrived, previous int64
	for k, due := range d.due {
		full := sums[k] - d.carried[k] + link.buffer
		arrived, previous = min(arrived+link.perTick*(due-previous), full, sums[len(sums)-1]), due
		missing := slices.IndexFunc(sums, func(s int64) bool { return s > arrived })
		if missing < 0 {
			break
		}
		if arrived == full {
			missingWhenFull = missing
		}
		if margin := d.due[missing] - due; margin < smallest {
			smallest, frame = margin, missingWhenFull
		}
	}
	return smallest, frame
}

// order returns up to so many steps of an algorithm's order.
func (d direct) order(a caching.Algorithm, link pacedLink, steps int) []int {
	var order []int
	for len(order) < steps && d.firstUncached() >= 0 {
		frame := map[caching.Algorithm]func() int{
			caching.Prefix:     d.firstUncached,
			caching.SCQ:        d.peakFrame,
			caching.Normalized: d.bestNormalized,
			caching.SCB:        func() int { _, frame := d.margins(link); return frame },
		}[a]()
		order, d = append(order, frame), d.without(frame)
	}
	return order
}

// bound returns the optimum's rate, in bits a tick, and its buffer.
func (d direct) bound(room int64) (rate, buffer float64) {
	sums := d.sums()
	for k, s := range sums {
		if d.due[k] > 0 {
			rate = max(rate, float64(s-room)/float64(d.due[k]))
		}
	}
	before := make([]float64, len(sums)+1)
	for k, size := range d.carried {
		before[k+1] = before[k] + min(float64(size), rate*float64(d.due[k])-before[k])
	}
	for k, due := range d.due {
		buffer = max(buffer, min(rate*float64(due), before[len(sums)])-before[k])
	}
	return rate, buffer
}
