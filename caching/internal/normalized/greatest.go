package normalized

import (
	"math"
	"slices"
)

// rounding is how much better a box must promise to be opened. Without it,
// thousands of equal candidates would be tried for a last digit.
const rounding = 1e-12

// fewWitnesses is as many of the rate as film needs. More mean that the search is
// creeping along a steady stretch, and that it pays to look for where that ends.
const fewWitnesses = 6

// A lead is a box that is yet to be searched.
type lead struct {
	promise   float64
	box       int32
	witnesses int32 // how many there were when it made its promise
}

// seekGreatest sets o.greatest to the greatest B_norm, and o.best to a candidate
// that has it. It follows the most promising box first, so that few candidates
// are worked out in full. Every candidate that ties is then under some lead.
func (o *Order) seekGreatest() {
	o.greatest, o.leads = math.Inf(-1), o.leads[:0]
	o.keep(root, o.promise(root))
	for len(o.leads) > 0 {
		l := o.leads[len(o.leads)-1]
		if l.promise <= o.greatest+rounding {
			return
		}
		o.leads = o.leads[:len(o.leads)-1]
		if l.witnesses < o.count() {
			o.keep(l.box, o.promise(l.box))
		} else {
			o.follow(l.box)
		}
	}
}

// keep makes box i a lead, if it may hold the best candidate or one that ties.
func (o *Order) keep(i int32, promise float64) {
	if promise >= o.greatest-tie && !math.IsInf(promise, -1) {
		at := len(o.leads)
		for at > 0 && o.leads[at-1].promise > promise {
			at--
		}
		o.leads = slices.Insert(o.leads, at, lead{promise, i, o.count()})
	}
}

// follow goes down from box i to its most promising candidate, and keeps what it
// passes as leads.
func (o *Order) follow(i int32) {
	for !o.tree.boxes[i].isLeaf() {
		worse := o.tree.boxes[i].start
		i = worse + 1
		high, low := o.promise(i), o.promise(worse)
		if high < low {
			i, worse, high, low = worse, i, low, high
		}
		if o.keep(worse, low); high <= o.greatest+rounding {
			o.keep(i, high)
			return
		}
	}
	for {
		most, found := math.Inf(-1), candidate{}
		for _, c := range o.tree.leaf(i) {
			if c.frame > o.peakFrame {
				break
			}
			if promise := o.bound(c.extent()); promise >= most {
				most, found = promise, c
			}
		}
		if most <= o.greatest+rounding {
			o.keep(i, most)
			return
		}
		gain := o.exact(found)
		if gain > o.greatest {
			o.best, o.greatest = found, gain
		}
		if gain >= most {
			o.keep(i, most)
			return
		}
		if len(o.rates) > fewWitnesses {
			o.ruleOut(found, most-rounding)
		}
	}
}
