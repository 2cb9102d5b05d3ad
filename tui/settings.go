package tui

import (
	"cmp"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// settings hold for every open file.
type settings struct {
	tuning
	algorithms roster
	swept      []notation.Budget // from the command line, in place of the usual ones

	// step is how many picks of the chosen algorithm's order are made; 0 is all.
	step int
}

// tuning is the settings that can be typed.
type tuning struct {
	model  smoothing.Model
	budget notation.Budget

	// budgetChosen is false while the budget is only there to show the algorithms
	// at work. A link must not be planned on a proxy that nobody asked for.
	budgetChosen bool

	// rate and buffer are the link that Plan plays and scb works on. Zero leaves
	// each to choose its own.
	rate   unit.Rate
	buffer unit.Bits
}

// usualBudget is enough to tell the algorithms apart on a film.
var usualBudget = notation.Budget{Share: 2 * notation.Percent}

func newSettings(o Options) settings {
	s := settings{tuning: tuning{model: o.Caching.Model, budget: usualBudget, rate: o.Caching.Rate, buffer: o.Caching.Buffer}}
	if len(o.Budgets) > 0 {
		s.chooseBudget(o.Budgets[len(o.Budgets)/2])
	}
	if len(o.Budgets) > 1 {
		s.swept = o.Budgets
	}
	on := o.Algorithms
	if len(on) == 0 {
		on = tables.DefaultAlgorithms()
	}
	all := caching.Algorithms()
	for _, a := range all {
		s.algorithms.add(string(a), slices.Contains(on, a))
	}
	if s.algorithms.chosen = slices.Index(all, on[0]); slices.Contains(on, caching.Normalized) {
		s.algorithms.chosen = slices.Index(all, caching.Normalized)
	}
	return s
}

func (t *tuning) chooseBudget(b notation.Budget) { t.budget, t.budgetChosen = b, true }

// plannedBudget is the cache that a link is planned with.
func (t *tuning) plannedBudget() notation.Budget {
	if !t.budgetChosen {
		return notation.Budget{}
	}
	return t.budget
}

func (s *settings) algorithmAt(i int) caching.Algorithm {
	return caching.Algorithm(s.algorithms.names[i])
}

func (s *settings) algorithm() caching.Algorithm { return s.algorithmAt(s.algorithms.chosen) }

func (s *settings) chooseAlgorithm(i int) {
	s.algorithms.chosen, s.step = wrapAround(i, len(s.algorithms.names)), 0
}

func (s *settings) shownAlgorithms() []caching.Algorithm {
	var shown []caching.Algorithm
	for _, i := range s.algorithms.shown() {
		shown = append(shown, s.algorithmAt(i))
	}
	return shown
}

func (s *settings) isOn(a caching.Algorithm) bool {
	return s.algorithms.on[slices.Index(s.algorithms.names, string(a))]
}

// cachingOptions leave the link out unless scb shows, so that planning a link
// does not start selection afresh.
func (s *settings) cachingOptions() caching.Options {
	options := caching.Options{Model: s.model, Margins: s.isOn(caching.SCB)}
	if options.Margins || s.algorithm() == caching.SCB {
		options.Rate, options.Buffer = s.rate, s.buffer
	}
	return options
}

// budgetSteps returns the usual budgets, and then ever longer steps to 100%.
func budgetSteps() []notation.Budget {
	steps := tables.DefaultBudgets()
	for percent := notation.Share(11); percent <= 100; percent++ {
		if percent <= 20 || percent%5 == 0 {
			steps = append(steps, notation.Budget{Share: percent * notation.Percent})
		}
	}
	return steps
}

// budgets returns those to sweep, which take in the chosen one.
func (s *settings) budgets(total unit.Bits) []notation.Budget {
	budgets, chosen := slices.Clone(s.swept), s.budget.Of(total)
	if budgets == nil {
		for _, b := range budgetSteps() {
			budgets = append(budgets, b)
			if slices.Contains([]notation.Share{10, 20, 50}, b.Share/notation.Percent) && b.Of(total) >= chosen {
				break
			}
		}
	}
	return inOrder(append(budgets, s.budget), total)
}

// inOrder sorts budgets by size, and drops those that repeat one.
func inOrder(budgets []notation.Budget, total unit.Bits) []notation.Budget {
	slices.SortStableFunc(budgets, func(a, b notation.Budget) int { return cmp.Compare(a.Of(total), b.Of(total)) })
	return slices.CompactFunc(budgets, func(a, b notation.Budget) bool { return a.Of(total) == b.Of(total) })
}

func (s *settings) stepBudget(total unit.Bits, by int) {
	steps := budgetSteps()
	if s.swept != nil {
		steps = inOrder(slices.Clone(s.swept), total)
	}
	s.chooseBudget(stepAlong(steps, s.budget, by, func(b notation.Budget) float64 { return float64(b.Of(total)) }))
}

// stepAlong returns the nearest of the ascending steps above (+1) or below (-1)
// now, or now if there is none.
func stepAlong[T any](steps []T, now T, by int, size func(T) float64) T {
	for i := range steps {
		if by < 0 {
			i = len(steps) - 1 - i
		}
		if (size(steps[i])-size(now))*float64(by) > 0 {
			return steps[i]
		}
	}
	return now
}
