// Package setting is each setting as the user meets it: its key, its value in
// words, and how it is stepped or typed.
package setting

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// A Setting is a setting as the user meets it: stepped, or typed in the command
// line's spellings.
type Setting struct {
	Key, Name string
	help      string
	Value     func() string
	Step      func(by int)

	Example string
	set     func(text string) error // nil if the key just steps it
}

// parseInto returns a setting's set function.
func parseInto[T any](target *T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		if err == nil {
			*target = value
		}
		return err
	}
}

// orAuto lets the word "auto" stand for the zero value.
func orAuto[T any](parse func(string) (T, error)) func(string) (T, error) {
	return func(text string) (zero T, _ error) {
		if strings.EqualFold(text, "auto") {
			return zero, nil
		}
		return parse(text)
	}
}

func frameRate(s *state.State) unit.FrameRate {
	f := s.File()
	if f.Amendment.FrameRate != (unit.FrameRate{}) {
		return f.Amendment.FrameRate
	}
	return f.Loaded.FrameRate
}

// Delay is the start-up delay.
func Delay(s *state.State) Setting {
	return Setting{
		Key: "d", Name: "delay", help: "the start-up delay", Example: "1s, 500ms, 5f",
		Value: func() string { return notation.SpellSpan(s.Model.Delay) },
		set:   parseInto(&s.Model.Delay, notation.ParseSpan),
		Step: func(by int) {
			var steps []unit.Span
			for _, tenths := range []time.Duration{0, 1, 2, 5, 10, 20, 30, 50, 100, 200, 300, 600, 1200, 3000, 6000} {
				steps = append(steps, unit.Span{Time: tenths * time.Second / 10})
			}
			s.Model.Delay = state.StepAlong(steps, s.Model.Delay, by, func(d unit.Span) float64 { return float64(d.Seconds(frameRate(s))) })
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
		Key: "c", Name: "cache", help: "the proxy's cache budget", Example: "2.7%, 4MB",
		Value: func() string { return inUse().String() },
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
		Key: "a", Name: "algorithm", help: "the next caching algorithm; A the one before",
		Value: func() string { return string(s.Algorithm()) },
		Step:  func(by int) { s.ChooseAlgorithm(s.Algorithms.Chosen + by) },
	}
}

// Prefix is how many frames at the start are always cached.
func Prefix(s *state.State) Setting {
	return Setting{
		Key: "P", Name: "prefix", help: "how many frames at the start are always cached", Example: "a number of frames",
		Value: func() string { return strconv.Itoa(s.Model.Prefix) },
		set:   parseInto(&s.Model.Prefix, notation.ParseCount),
		Step:  func(by int) { s.Model.Prefix = max(s.Model.Prefix+by, 0) },
	}
}

// stepRound returns the next whole number of two digits that lies at least the
// given ratio above or below v.
func stepRound(v, ratio float64, by int) float64 {
	v = min(max(v, 1)*math.Pow(ratio, float64(by)), 1e13)
	power := math.Pow10(max(int(math.Log10(v))-1, 0))
	if by < 0 {
		return max(math.Floor(v/power)*power, 1)
	}
	return math.Ceil(v/power) * power
}

// Rate is the link's rate.
func Rate(s *state.State) Setting {
	return Setting{
		Key: "r", Name: "rate", help: "the link's rate, for Plan and scb", Example: "2M, 1500k, auto",
		Value: func() string {
			if s.Rate == 0 {
				return "auto"
			}
			return notation.RateUp(s.Rate)
		},
		set: parseInto(&s.Rate, orAuto(notation.ParseRate)),
		Step: func(by int) {
			if rate, _ := linkInUse(s); rate > 0 {
				s.Rate = unit.Rate(stepRound(float64(rate), 1.005, by))
			}
		},
	}
}

// Buffer is the client's buffer.
func Buffer(s *state.State) Setting {
	return Setting{
		Key: "b", Name: "buffer", help: "the client's buffer, for Plan and scb", Example: "4MB, 800kbit, auto",
		Value: func() string {
			if s.Buffer == 0 {
				return "auto"
			}
			return notation.SizeUp(s.Buffer)
		},
		set: parseInto(&s.Buffer, orAuto(notation.ParseBuffer)),
		Step: func(by int) {
			if _, buffer := linkInUse(s); buffer > 0 {
				s.Buffer = unit.Bits(stepRound(buffer.Bytes(), 1.2, by)) * unit.Byte
			}
		},
	}
}

// linkInUse returns the rate and buffer with "auto" worked out, as the screen
// in view works it out, so that a step starts from what the user sees. What is
// not yet known is zero.
func linkInUse(s *state.State) (rate unit.Rate, buffer unit.Level) {
	if c, ready := s.Current(); ready && s.Planning {
		link := c.Played().Value.Link
		rate, buffer = link.Rate, unit.Level(min(link.Buffer, c.Trace.Whole.Total))
	} else if ready && c.Planner().OK() {
		rate, buffer = c.Planner().Value.PacedLink()
	}
	return cmp.Or(s.Rate, rate), cmp.Or(unit.Level(s.Buffer), buffer)
}

var usualFrameRates = []unit.FrameRate{
	{Num: 1, Den: 1}, {Num: 5, Den: 1}, {Num: 10, Den: 1}, {Num: 12, Den: 1}, {Num: 15, Den: 1}, {Num: 20, Den: 1},
	{Num: 24000, Den: 1001}, {Num: 24, Den: 1}, {Num: 25, Den: 1}, {Num: 30000, Den: 1001}, {Num: 30, Den: 1},
	{Num: 48, Den: 1}, {Num: 50, Den: 1}, {Num: 60000, Den: 1001}, {Num: 60, Den: 1}, {Num: 90, Den: 1}, {Num: 120, Den: 1},
}

// FrameRate is that of the file on screen.
func FrameRate(s *state.State) Setting {
	amend := &s.File().Amendment
	return Setting{
		Key: "f", Name: "fps", help: "this file's frame rate, in place of its own times", Example: "24, 30000/1001, auto",
		Value: func() string { return notation.Number(frameRate(s).PerSecond()) },
		set:   parseInto(&amend.FrameRate, orAuto(notation.ParseFrameRate)),
		Step: func(by int) {
			amend.FrameRate = state.StepAlong(usualFrameRates, frameRate(s), by, unit.FrameRate.PerSecond)
		},
	}
}

// Unit is that of the sizes in the text trace on screen.
func Unit(s *state.State) Setting {
	f := s.File()
	return Setting{
		Key: "u", Name: "unit", help: "whether this file's sizes are bits or bytes",
		Value: func() string { return string(cmp.Or(f.Amendment.Unit, f.Loaded.Unit)) },
		Step:  func(int) { f.Amendment.Unit = state.OtherUnit(cmp.Or(f.Amendment.Unit, f.Loaded.Unit)) },
	}
}

// OfFile mend how the file in view was read. A video has no unit to mend.
func OfFile(s *state.State) []Setting {
	if s.File().Loaded.Unit == "" {
		return []Setting{FrameRate(s)}
	}
	return []Setting{FrameRate(s), Unit(s)}
}

// Change steps a setting that cannot be typed, and opens a prompt for any other.
func (d Setting) Change(s *state.State, host widget.Host) {
	if d.set == nil {
		d.Step(+1)
		return
	}
	file := s.File()
	tuning, amendment := s.Tuning, file.Amendment
	host.Ask(widget.Prompt{
		Label: d.Name, Example: d.Example, Accept: d.set, Current: d.Value, Step: d.Step,
		Undo: func() { s.Tuning, file.Amendment = tuning, amendment },
	})
}

// Keys returns the keys of every setting, whether or not the screen shows it.
func Keys(s *state.State, host widget.Host) []keymap.Binding {
	var keys []keymap.Binding
	general := []Setting{Delay(s), Cache(s), Algorithm(s), Prefix(s), Rate(s), Buffer(s)}
	for _, d := range append(general, OfFile(s)...) {
		b := keymap.Press(d.Key, d.Key, d.help, func() { d.Change(s, host) })
		if d.set == nil {
			b = b.Also(strings.ToUpper(d.Key), func() { d.Step(-1) })
		} else {
			b.Help = "type or step " + d.help
		}
		keys = append(keys, b)
	}
	return append(keys,
		keymap.Either("[", "]", "[ ]", "less or more cache", Cache(s).Step),
		keymap.Either("{", "}", "{ }", "less or more delay", Delay(s).Step),
	)
}
