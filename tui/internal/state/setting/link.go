package setting

import (
	"cmp"
	"fmt"
	"math"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/state"
)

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
		key: "r", name: "rate", help: "the link's rate, for Plan and scb", example: "2M, 1500k, auto",
		value: func() string {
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
		key: "b", name: "buffer", help: "the client's buffer, for Plan and scb", example: "4MB, 800kbit, auto",
		value: func() string {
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
		if p := c.Played(); p.OK() {
			rate, buffer = p.Value.Link.Rate, unit.Level(p.Value.Link.Buffer)
			if p.Value.Link.Buffer == smoothing.Unlimited {
				buffer = unit.Level(c.Trace.Whole.Total)
			}
		}
	} else if ready && c.Planner().OK() {
		rate, buffer = c.Planner().Value.PacedLink()
	}
	return cmp.Or(s.Rate, rate), cmp.Or(unit.Level(s.Buffer), buffer)
}

// Fill is how full the buffer is when playback starts. Only check starts so, and
// setting it has Plan play as check does.
func Fill(s *state.State) Setting {
	choose := func(fill float64) { s.Check.On, s.Check.Fill, s.Check.ByDelay = true, fill, false }
	return Setting{
		key: "%", name: "fill", help: "how full the buffer is at the start, for Plan as check", example: "90%, 0.5, auto",
		value: func() string {
			if s.Check.Fill == 0 {
				return "auto"
			}
			return notation.Number(100*s.Check.Fill) + "%"
		},
		set: func(text string) error {
			fill, err := orAuto(parseFill)(text)
			if err == nil {
				choose(fill)
			}
			return err
		},
		Step: func(by int) {
			const usual, steps = 0.9, 20
			choose(min(max(math.Round(cmp.Or(s.Check.Fill, usual)*steps)+float64(by), 1), steps) / steps)
		},
	}
}

func parseFill(text string) (float64, error) {
	fill, err := notation.ParseNumber(text)
	if err != nil || fill <= 0 || fill > 1 {
		return 0, fmt.Errorf("%q is not a fill: write a share above 0 and up to 1, as 0.9 or 90%%", text)
	}
	return fill, nil
}
