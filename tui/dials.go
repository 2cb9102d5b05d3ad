package tui

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
)

// A dial is a setting as the user meets it: stepped, or typed in the command
// line's spellings.
type dial struct {
	key, name string
	help      string
	value     func() string
	step      func(by int)

	example string
	set     func(text string) error // nil if the key just steps it
}

// parseInto returns a dial's set function.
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

func (v *viewer) frameRate() unit.FrameRate {
	d := v.document()
	if d.amendment.frameRate != (unit.FrameRate{}) {
		return d.amendment.frameRate
	}
	return d.loaded.FrameRate
}

func (v *viewer) delayDial() dial {
	return dial{
		key: "d", name: "delay", help: "the start-up delay", example: "1s, 500ms, 5f",
		value: func() string { return notation.SpellSpan(v.model.Delay) },
		set:   parseInto(&v.model.Delay, notation.ParseSpan),
		step: func(by int) {
			var steps []unit.Span
			for _, tenths := range []time.Duration{0, 1, 2, 5, 10, 20, 30, 50, 100, 200, 300, 600, 1200, 3000, 6000} {
				steps = append(steps, unit.Span{Time: tenths * time.Second / 10})
			}
			v.model.Delay = stepAlong(steps, v.model.Delay, by, func(s unit.Span) float64 { return float64(s.Seconds(v.frameRate())) })
		},
	}
}

func (v *viewer) cacheDial() dial {
	inUse := func() notation.Budget {
		if v.planning() {
			return v.plannedBudget()
		}
		return v.budget
	}
	return dial{
		key: "c", name: "cache", help: "the proxy's cache budget", example: "2.7%, 4MB",
		value: func() string { return inUse().String() },
		set: func(text string) error {
			budget, err := notation.ParseBudget(text)
			if err == nil {
				v.chooseBudget(budget)
			}
			return err
		},
		step: func(by int) {
			if f := v.film(); f != nil {
				v.budget = inUse()
				v.stepBudget(f.whole.Total, by)
			}
		},
	}
}

func (v *viewer) algorithmDial() dial {
	return dial{
		key: "a", name: "algorithm", help: "the next caching algorithm; A the one before",
		value: func() string { return string(v.algorithm()) },
		step:  func(by int) { v.chooseAlgorithm(v.algorithms.chosen + by) },
	}
}

func (v *viewer) prefixDial() dial {
	return dial{
		key: "P", name: "prefix", help: "how many frames at the start are always cached", example: "a number of frames",
		value: func() string { return strconv.Itoa(v.model.Prefix) },
		set:   parseInto(&v.model.Prefix, notation.ParseCount),
		step:  func(by int) { v.model.Prefix = max(v.model.Prefix+by, 0) },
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

func (v *viewer) rateDial() dial {
	return dial{
		key: "r", name: "rate", help: "the link's rate, for Plan and scb", example: "2M, 1500k, auto",
		value: func() string {
			if v.rate == 0 {
				return "auto"
			}
			return notation.RateUp(v.rate)
		},
		set: parseInto(&v.rate, orAuto(notation.ParseRate)),
		step: func(by int) {
			if rate, _ := v.linkInUse(); rate > 0 {
				v.rate = unit.Rate(stepRound(float64(rate), 1.005, by))
			}
		},
	}
}

func (v *viewer) bufferDial() dial {
	return dial{
		key: "b", name: "buffer", help: "the client's buffer, for Plan and scb", example: "4MB, 800kbit, auto",
		value: func() string {
			if v.buffer == 0 {
				return "auto"
			}
			return notation.SizeUp(v.buffer)
		},
		set: parseInto(&v.buffer, orAuto(notation.ParseBuffer)),
		step: func(by int) {
			if _, buffer := v.linkInUse(); buffer > 0 {
				v.buffer = unit.Bits(stepRound(buffer.Bytes(), 1.2, by)) * unit.Byte
			}
		},
	}
}

// linkInUse returns the rate and buffer with "auto" worked out, as the screen
// in view works it out, so that a step starts from what the user sees. What is
// not yet known is zero.
func (v *viewer) linkInUse() (rate unit.Rate, buffer unit.Level) {
	if f := v.film(); f != nil && v.planning() {
		link := v.plan.played(f).Value.link
		rate, buffer = link.Rate, unit.Level(min(link.Buffer, f.whole.Total))
	} else if f != nil && v.planner(f).OK() {
		rate, buffer = v.planner(f).Value.PacedLink()
	}
	return cmp.Or(v.rate, rate), cmp.Or(unit.Level(v.buffer), buffer)
}

var usualFrameRates = []unit.FrameRate{
	{Num: 1, Den: 1}, {Num: 5, Den: 1}, {Num: 10, Den: 1}, {Num: 12, Den: 1}, {Num: 15, Den: 1}, {Num: 20, Den: 1},
	{Num: 24000, Den: 1001}, {Num: 24, Den: 1}, {Num: 25, Den: 1}, {Num: 30000, Den: 1001}, {Num: 30, Den: 1},
	{Num: 48, Den: 1}, {Num: 50, Den: 1}, {Num: 60000, Den: 1001}, {Num: 60, Den: 1}, {Num: 90, Den: 1}, {Num: 120, Den: 1},
}

func (v *viewer) fpsDial() dial {
	amend := &v.document().amendment
	return dial{
		key: "f", name: "fps", help: "this file's frame rate, in place of its own times", example: "24, 30000/1001, auto",
		value: func() string { return notation.Number(v.frameRate().PerSecond()) },
		set:   parseInto(&amend.frameRate, orAuto(notation.ParseFrameRate)),
		step: func(by int) {
			amend.frameRate = stepAlong(usualFrameRates, v.frameRate(), by, unit.FrameRate.PerSecond)
		},
	}
}

func (v *viewer) unitDial() dial {
	d := v.document()
	return dial{
		key: "u", name: "unit", help: "whether this file's sizes are bits or bytes",
		value: func() string { return string(cmp.Or(d.amendment.unit, d.loaded.Unit)) },
		step:  func(int) { d.amendment.unit = otherUnit(cmp.Or(d.amendment.unit, d.loaded.Unit)) },
	}
}

// fileDials mend how the file in view was read. A video has no unit to mend.
func (v *viewer) fileDials() []dial {
	if v.document().loaded.Unit == "" {
		return []dial{v.fpsDial()}
	}
	return []dial{v.fpsDial(), v.unitDial()}
}

// turn steps a dial that cannot be typed, and opens a prompt for any other.
func (v *viewer) turn(d dial) {
	if d.set == nil {
		d.step(+1)
		return
	}
	file := v.document()
	tuning, amendment := v.tuning, file.amendment
	v.ask(prompt{
		label: d.name, example: d.example, accept: d.set, current: d.value, step: d.step,
		undo: func() { v.tuning, file.amendment = tuning, amendment },
	})
}

func (v *viewer) settingKeys() []binding {
	var keys []binding
	general := []dial{v.delayDial(), v.cacheDial(), v.algorithmDial(), v.prefixDial(), v.rateDial(), v.bufferDial()}
	for _, d := range append(general, v.fileDials()...) {
		b := press(d.key, d.key, d.help, func() { v.turn(d) })
		if d.set == nil {
			b = b.also(strings.ToUpper(d.key), func() { d.step(-1) })
		} else {
			b.help = "type or step " + d.help
		}
		keys = append(keys, b)
	}
	return append(keys,
		either("[", "]", "[ ]", "less or more cache", v.cacheDial().step),
		either("{", "}", "{ }", "less or more delay", v.delayDial().step),
	)
}

func (v *viewer) drawDials(line canvas.Area) {
	for _, d := range append(v.screens[v.active].dials(), v.fileDials()...) {
		if width := keyWidth(line, d.key, d.name+" "+d.value()); width <= line.W {
			at := line.Left(width + 2)
			drawKey(at, d.key, d.name)
			at.Text(keyWidth(at, d.key, d.name)+1, 0, d.value(), canvas.Bold)
			v.onClick(at, func() { v.turn(d) })
		}
	}
}
