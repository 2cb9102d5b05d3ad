package setting

import (
	"strconv"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/state"
)

// Delay is the start-up delay.
func Delay(s *state.State) Setting {
	choose := func(delay unit.Span) {
		if s.Model.Delay = delay; s.Planning && s.Check.On {
			s.Check.Fill, s.Check.ByDelay = 0, true
		}
	}
	return Setting{
		key: "d", name: "delay", help: "the start-up delay", example: "1s, 500ms, 5f",
		value: func() string { return notation.SpellSpan(s.Model.Delay) },
		set: func(text string) error {
			delay, err := notation.ParseSpan(text)
			if err == nil {
				choose(delay)
			}
			return err
		},
		Step: func(by int) {
			var steps []unit.Span
			for _, tenths := range []time.Duration{0, 1, 2, 5, 10, 20, 30, 50, 100, 200, 300, 600, 1200, 3000, 6000} {
				steps = append(steps, unit.Span{Time: tenths * time.Second / 10})
			}
			choose(state.StepAlong(steps, s.Model.Delay, by, func(d unit.Span) float64 { return float64(d.Seconds(frameRate(s))) }))
		},
	}
}

// Cache is the proxy's budget.
func Cache(s *state.State) Setting {
	inUse := func() notation.Budget {
		if s.Planning {
			return s.PlannedBudget()
		}
		return s.Budget
	}
	return Setting{
		key: "c", name: "cache", help: "the proxy's cache budget", example: "2.7%, 4MB",
		value: func() string { return inUse().String() },
		set: func(text string) error {
			budget, err := notation.ParseBudget(text)
			if err == nil {
				s.ChooseBudget(budget)
			}
			return err
		},
		Step: func(by int) {
			if c, ready := s.Current(); ready {
				s.Budget = inUse()
				s.StepBudget(c.Trace.Whole.Total, by)
			}
		},
	}
}

// Algorithm is the chosen caching algorithm.
func Algorithm(s *state.State) Setting {
	return Setting{
		key: "a", name: "algorithm", help: "the next caching algorithm; A the one before",
		value: func() string { return string(s.Algorithm()) },
		Step:  func(by int) { s.ChooseAlgorithm(s.Algorithms.Chosen + by) },
	}
}

// Prefix is how many frames at the start are always cached.
func Prefix(s *state.State) Setting {
	return Setting{
		key: "P", name: "prefix", help: "how many frames at the start are always cached", example: "a number of frames",
		value: func() string { return strconv.Itoa(s.Model.Prefix) },
		set:   parseInto(&s.Model.Prefix, notation.ParseCount),
		Step:  func(by int) { s.Model.Prefix = max(s.Model.Prefix+by, 0) },
	}
}
