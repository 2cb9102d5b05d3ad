package caching

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/internal/wide"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Video is one claimant on a proxy's disk.
type Video struct {
	Planner *Planner
	Weight  float64 // how much its rate counts, such as its number of viewers; not negative
}

// An Allocation is a split of one disk over several videos.
type Allocation struct {
	Disk   unit.Bits // as raised to the videos' prefixes
	Shares []Share   // one for each video

	// Total is the weighted sum of the reserved rates, and Proportional what it
	// would be if the disk beyond the prefixes were split in proportion to size.
	Total, Proportional unit.Rate
}

// Saving returns by what fraction Total is below Proportional.
func (a Allocation) Saving() float64 {
	if a.Proportional == 0 {
		return 0
	}
	return max(float64((a.Proportional-a.Total)/a.Proportional), 0)
}

// A Share is what one video gets.
type Share struct {
	Cache    unit.Level // its prefix included
	Reserved unit.Rate  // the rate that was minimised: the bound's, or staging's cut-off
	Rate     unit.Rate  // the CBR rate with that cache
}

// Allocate splits a disk so that the weighted sum of the videos' reserved rates
// is least. By [Bound] a video reserves the bound's rate, and by [Staging] its
// cut-off at its frame rate. Both are convex and piecewise linear in the cache,
// so spending on the steepest pieces first is exact.
func Allocate(ctx context.Context, videos []Video, disk unit.Bits, by Algorithm) (Allocation, error) {
	shape, ok := map[Algorithm]func(*Planner) curve{Bound: boundCurve, Staging: stagingCurve}[by]
	if !ok {
		return Allocation{}, fmt.Errorf("cannot allocate by %q: use bound or staging", string(by))
	}
	curves := make([]curve, len(videos))
	spare, uncached := float64(disk), 0.0
	for i, v := range videos {
		if err := ctx.Err(); err != nil {
			return Allocation{}, err
		}
		if !(v.Weight >= 0) || math.IsInf(v.Weight, 0) {
			return Allocation{}, errors.New("a weight must be finite, and not negative")
		}
		curves[i] = shape(v.Planner)
		spare -= float64(v.Planner.prefixSize)
		uncached += curves[i].end()
	}
	disk, spare = disk-unit.Bits(min(spare, 0)), max(spare, 0)

	a := Allocation{Disk: disk, Shares: make([]Share, len(videos))}
	for i, room := range spend(videos, curves, spare) {
		p, c := videos[i].Planner, curves[i]
		share := Share{Cache: unit.Level(room) + unit.Level(p.prefixSize), Reserved: c.at(room), Rate: c.at(room)}
		if by == Staging {
			staged, err := p.Select(ctx, Staging, unit.Bits(share.Cache), nil)
			if err != nil {
				return Allocation{}, err
			}
			share.Rate = staged.Rate
		}
		a.Shares[i] = share
		a.Total += unit.Rate(videos[i].Weight) * share.Reserved
		a.Proportional += unit.Rate(videos[i].Weight) * c.at(spare*c.end()/max(uncached, 1))
	}
	return a, nil
}

// spend returns each video's part of spare.
func spend(videos []Video, curves []curve, spare float64) []float64 {
	type offer struct {
		video int
		piece
	}
	var offers []offer
	for i, c := range curves {
		for _, p := range c {
			p.perBit *= videos[i].Weight
			offers = append(offers, offer{i, p})
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(b.perBit, a.perBit) })
	rooms := make([]float64, len(videos))
	for _, o := range offers {
		if cost := o.until - rooms[o.video]; cost > spare {
			rooms[o.video] += spare
			break
		}
		spare -= o.until - rooms[o.video]
		rooms[o.video] = o.until
	}
	return rooms
}

// A curve is a reserved rate as a function of the cache beyond the prefix, from
// no cache to all. Each piece is flatter than the one before.
type curve []piece

// A piece is the line (zeroAt − cache)·perBit, which holds up to a cache of until.
type piece struct{ until, zeroAt, perBit float64 }

func (c curve) end() float64 {
	if len(c) == 0 {
		return 0
	}
	return c[len(c)-1].until
}

func (c curve) at(cache float64) unit.Rate {
	for _, p := range c {
		if cache <= p.until {
			return unit.Rate((p.zeroAt - cache) * p.perBit)
		}
	}
	return 0
}

// boundCurve has a piece for each corner of the upper hull of (τ_k, S_k) that a
// tangent from (0, cache) can touch.
func boundCurve(p *Planner) curve {
	due, sent := p.line.Due, p.sent[1:]
	var hull []int
	for k := range due {
		if p.size(k) == 0 {
			continue
		}
		for n := len(hull); n > 0; n-- {
			var fromDue, fromSent int64
			if n > 1 {
				fromDue, fromSent = due[hull[n-2]], sent[hull[n-2]]
			}
			if last := hull[n-1]; wide.Mul(sent[k]-fromSent, due[last]-fromDue).Less(wide.Mul(sent[last]-fromSent, due[k]-fromDue)) {
				break
			}
			hull = hull[:n-1]
		}
		hull = append(hull, k)
	}
	c := make(curve, len(hull))
	for i, k := range hull {
		c[i] = piece{until: float64(sent[k]), zeroAt: float64(sent[k]), perBit: p.line.PerSecond / float64(due[k])}
		if i+1 < len(hull) {
			next := hull[i+1]
			c[i].until = wide.Mul(sent[k], due[next]).Sub(wide.Mul(sent[next], due[k])).Float() / float64(due[next]-due[k])
		}
	}
	return c
}

// stagingCurve has a piece for each number of frames that stand above the cut-off.
func stagingCurve(p *Planner) curve {
	var c curve
	sums := p.largestFirst()
	for n := 1; n < len(sums); n++ {
		if until := float64(stagedTo(sums, n)); until > c.end() {
			c = append(c, piece{until: until, zeroAt: float64(sums[n]), perBit: p.trace.FrameRate.PerSecond() / float64(n)})
		}
	}
	return c
}
