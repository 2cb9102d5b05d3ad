package policy

import (
	"math"
	"slices"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/knapsack"
)

// A candidateSet is a knapsack whose profits change with every request.
//
// It keeps the greedy solution up to date: the steps from each group's smaller
// options to its larger ones are split into those that fit, the steepest, and
// the rest. Whole items gain on greed almost only near that split, so the 0-1
// problem is solved there, and only when the question is about a group there.
type candidateSet struct {
	// offers appends a group's options as they now stand.
	offers func(group int32, options []knapsack.Option) []knapsack.Option

	capacity, used int64
	cells          int

	in, out ranking // of steps: by density, and by its negative
	steps   []hullStep
	last    []int32 // by group: 1 + its last step, or 0
	unused  []int32 // steps
	stale   []int32 // groups
	isStale []bool  // by group

	core    []int32 // scratch, as are the next two
	groups  [][]knapsack.Option
	options []knapsack.Option
}

type hullStep struct {
	size   int64 // that it adds
	option int32 // to which it leads
	group  int32
	below  int32 // 1 + the step that it builds on, or 0
}

// nearSplit is how many steps on each side of the split are open to dispute.
const nearSplit = 16

func newCandidateSet(groups int, capacity int64, cells int) candidateSet {
	return candidateSet{capacity: capacity, cells: cells, last: make([]int32, groups), isStale: make([]bool, groups)}
}

// change notes that a group's options may be worth something else.
func (c *candidateSet) change(group int32) {
	if !c.isStale[group] {
		c.stale, c.isStale[group] = append(c.stale, group), true
	}
}

// choice returns the option that the knapsack takes from a group, or knapsack.None.
func (c *candidateSet) choice(group int32) int {
	for _, g := range c.stale {
		c.replaceSteps(g)
		c.isStale[g] = false
	}
	c.stale = c.stale[:0]
	c.balance()
	if core := c.dispute(group); core != nil {
		return c.solve(core)
	}
	option, _ := c.taken(group)
	return option
}

// taken returns what the greedy solution gives a group.
func (c *candidateSet) taken(group int32) (option int, size int64) {
	option = knapsack.None
	for link := c.last[group]; link > 0; link = c.steps[link-1].below {
		if step := c.steps[link-1]; c.in.has(link - 1) {
			if size == 0 {
				option = int(step.option)
			}
			size += step.size
		}
	}
	return option, size
}

func (c *candidateSet) replaceSteps(group int32) {
	for link := c.last[group]; link > 0; link = c.steps[link-1].below {
		if c.in.has(link - 1) {
			c.used -= c.steps[link-1].size
		}
		c.in.remove(link - 1)
		c.out.remove(link - 1)
		c.unused = append(c.unused, link-1)
	}
	c.last[group] = 0
	c.options = c.offers(group, c.options[:0])
	density := math.Inf(1)
	for option, step := range knapsack.Hull(c.options, c.capacity) {
		// No tie may let a step in ahead of the one that it builds on.
		density = min(step.Profit/float64(step.Size), math.Nextafter(density, 0))
		if len(c.unused) == 0 {
			c.unused, c.steps = append(c.unused, int32(len(c.steps))), append(c.steps, hullStep{})
		}
		id := c.unused[len(c.unused)-1]
		c.unused = c.unused[:len(c.unused)-1]
		c.steps[id], c.last[group] = hullStep{step.Size, int32(option), group, c.last[group]}, id+1
		if c.beatsWorstIn(density) {
			c.take(id, density)
		} else {
			c.out.set(id, -density)
		}
	}
}

func (c *candidateSet) beatsWorstIn(density float64) bool {
	if c.in.empty() {
		return false
	}
	_, worst := c.in.least()
	return density > worst
}

func (c *candidateSet) take(step int32, density float64) {
	c.in.set(step, density)
	c.used += c.steps[step].size
}

// balance moves the split to where the next step does not fit.
func (c *candidateSet) balance() {
	for c.used > c.capacity {
		worst := c.in.pop()
		c.used -= c.steps[worst.item].size
		c.out.set(worst.item, -worst.key)
	}
	for !c.out.empty() {
		step, key := c.out.least()
		if c.used+c.steps[step].size > c.capacity {
			return
		}
		c.out.remove(step)
		c.take(step, -key)
	}
}

// dispute returns the groups near the split, if the given one is among them. It
// comes last, so that it wins no tie.
func (c *candidateSet) dispute(group int32) []int32 {
	c.core = c.out.appendLeast(c.in.appendLeast(c.core[:0], nearSplit), nearSplit)
	if !slices.ContainsFunc(c.core, func(step int32) bool { return c.steps[step].group == group }) {
		return nil
	}
	core := c.core[:0]
	for _, step := range c.core {
		if g := c.steps[step].group; g != group && !slices.Contains(core, g) {
			core = append(core, g)
		}
	}
	return append(core, group)
}

// solve shares out afresh the space of some groups, and returns the last one's option.
func (c *candidateSet) solve(core []int32) int {
	space := c.capacity - c.used
	c.groups = slices.Grow(c.groups[:0], len(core))[:len(core)]
	for i, g := range core {
		c.groups[i] = c.offers(g, c.groups[i][:0])
		_, size := c.taken(g)
		space += size
	}
	return knapsack.Solve(c.groups, space, c.cells)[len(core)-1]
}
