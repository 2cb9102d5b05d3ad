package setting

import (
	"cmp"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/state"
)

func frameRate(s *state.State) unit.FrameRate {
	f := s.File()
	if f.Amendment.FrameRate != (unit.FrameRate{}) {
		return f.Amendment.FrameRate
	}
	return f.Loaded.FrameRate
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
		key: "f", name: "fps", help: "this file's frame rate, in place of its own times", example: "24, 30000/1001, auto",
		value: func() string { return notation.Number(frameRate(s).PerSecond()) },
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
		key: "u", name: "unit", help: "whether this file's sizes are bits or bytes",
		value: func() string { return string(cmp.Or(f.Amendment.Unit, f.Loaded.Unit)) },
		Step:  func(int) { f.Amendment.Unit = state.OtherUnit(cmp.Or(f.Amendment.Unit, f.Loaded.Unit)) },
	}
}

// ofFile mend how the file in view was read. A video has no unit to mend.
func ofFile(s *state.State) []Setting {
	if s.File().Loaded.Unit == "" {
		return []Setting{FrameRate(s)}
	}
	return []Setting{FrameRate(s), Unit(s)}
}
