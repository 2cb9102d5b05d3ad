package state

import (
	"cmp"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// Settings hold for every open file.
type Settings struct {
	Tuning
	Algorithms widget.Legend
	swept      []notation.Budget // from the command line, in place of the usual ones

	// Step is how many picks of the chosen algorithm's order are made; 0 is all.
	Step int
}

// Tuning is the settings that can be typed.
type Tuning struct {
	Model  smoothing.Model
	Budget notation.Budget

	// budgetChosen is false while the budget is only there to show the algorithms
	// at work. A link must not be planned on a proxy that nobody asked for.
	budgetChosen bool

	// Rate and Buffer are the link that Plan plays and scb works on. Zero leaves
	// each to choose its own.
	Rate   unit.Rate
	Buffer unit.Bits

	Check Check
}

// Check has Plan give the verdict of the check command: on the encoder's count,
// and at the stream's own limits where the rate or buffer is zero.
type Check struct {
	On      bool
	Fill    float64 // the share of the buffer that starts playback; 0 for check's own start
	ByDelay bool    // the model's delay starts it
	Stored  bool    // count the sizes as stored

	BareBuffer unit.Bits // one that the command line gave with no unit; 0 for none
}

// UsualBudget is enough to tell the algorithms apart on a trace.
var UsualBudget = notation.Budget{Share: 2 * notation.Percent}

func newSettings(o Options) Settings {
	s := Settings{Tuning: Tuning{Model: o.Caching.Model, Budget: UsualBudget, Rate: o.Caching.Rate, Buffer: o.Caching.Buffer, Check: o.Check}}
	if len(o.Budgets) > 0 {
		s.ChooseBudget(o.Budgets[len(o.Budgets)/2])
	}
	if len(o.Budgets) > 1 {
		s.swept = o.Budgets
	}
	on := o.Algorithms
	if len(on) == 0 {
		on = []caching.Algorithm{caching.Prefix, caching.SCQ, caching.Normalized} // those of the paper
	}
	all := caching.Algorithms()
	for _, a := range all {
		s.Algorithms.Add(string(a), slices.Contains(on, a))
	}
	s.Algorithms.First = slices.Clone(s.Algorithms.On)
	if s.Algorithms.Chosen = slices.Index(all, on[0]); slices.Contains(on, caching.Normalized) {
		s.Algorithms.Chosen = slices.Index(all, caching.Normalized)
	}
	return s
}

// ChooseBudget sets the cache as the user's own choice.
func (t *Tuning) ChooseBudget(b notation.Budget) { t.Budget, t.budgetChosen = b, true }

// PlannedBudget is the cache that a link is planned with.
func (t *Tuning) PlannedBudget() notation.Budget {
	if !t.budgetChosen {
		return notation.Budget{}
	}
	return t.Budget
}

// AlgorithmAt returns the algorithm in a place of the legend.
func (s *Settings) AlgorithmAt(i int) caching.Algorithm {
	return caching.Algorithm(s.Algorithms.Names[i])
}

// Algorithm returns the chosen one.
func (s *Settings) Algorithm() caching.Algorithm { return s.AlgorithmAt(s.Algorithms.Chosen) }

// ChooseAlgorithm goes to a place of the legend, or round its end.
func (s *Settings) ChooseAlgorithm(i int) {
	s.Algorithms.Chosen, s.Step = widget.WrapAround(i, len(s.Algorithms.Names)), 0
}

// ShownAlgorithms returns those that are on, and the chosen one.
func (s *Settings) ShownAlgorithms() []caching.Algorithm {
	var shown []caching.Algorithm
	for _, i := range s.Algorithms.Shown() {
		shown = append(shown, s.AlgorithmAt(i))
	}
	return shown
}

// ReportedAlgorithms returns those shown if the user picked them, and else
// those of the report command, with the chosen one.
func (s *State) ReportedAlgorithms() []caching.Algorithm {
	if len(s.options.Algorithms) > 0 || s.Algorithms.IsSwitched() {
		return s.ShownAlgorithms()
	}
	usual := tables.DefaultAlgorithms()
	if !slices.Contains(usual, s.Algorithm()) {
		usual = append(usual, s.Algorithm())
	}
	return usual
}

// IsOn reports whether an algorithm is switched on.
func (s *Settings) IsOn(a caching.Algorithm) bool {
	return s.Algorithms.On[slices.Index(s.Algorithms.Names, string(a))]
}

// CachingOptions leave the link out unless scb shows, so that planning a link
// does not start selection afresh.
func (s *Settings) CachingOptions() caching.Options {
	options := caching.Options{Model: s.Model, Margins: s.IsOn(caching.SCB)}
	if options.Margins || s.Algorithm() == caching.SCB {
		options.Rate, options.Buffer = s.Rate, s.Buffer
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

// Budgets returns those to sweep, which take in the chosen one.
func (s *Settings) Budgets(total unit.Bits) []notation.Budget {
	budgets, chosen := slices.Clone(s.swept), s.Budget.Of(total)
	if budgets == nil {
		for _, b := range budgetSteps() {
			budgets = append(budgets, b)
			if slices.Contains([]notation.Share{10, 20, 50}, b.Share/notation.Percent) && b.Of(total) >= chosen {
				break
			}
		}
	}
	return inOrder(append(budgets, s.Budget), total)
}

// inOrder sorts budgets by size, and drops those that repeat one.
func inOrder(budgets []notation.Budget, total unit.Bits) []notation.Budget {
	slices.SortStableFunc(budgets, func(a, b notation.Budget) int { return cmp.Compare(a.Of(total), b.Of(total)) })
	return slices.CompactFunc(budgets, func(a, b notation.Budget) bool { return a.Of(total) == b.Of(total) })
}

// StepBudget goes to the next larger (+1) or smaller budget.
func (s *Settings) StepBudget(total unit.Bits, by int) {
	steps := budgetSteps()
	if s.swept != nil {
		steps = inOrder(slices.Clone(s.swept), total)
	}
	s.ChooseBudget(StepAlong(steps, s.Budget, by, func(b notation.Budget) float64 { return float64(b.Of(total)) }))
}

// StepAlong returns the nearest of the ascending steps above (+1) or below (-1)
// now, or now if there is none.
func StepAlong[T any](steps []T, now T, by int, size func(T) float64) T {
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
