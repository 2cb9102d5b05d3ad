package caching

import (
	"math"

	"github.com/vbrtui/vbrtui/caching/internal/margin"
	"github.com/vbrtui/vbrtui/internal/cbr"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// defaultBuffer is how much of the link's output the client holds unless told otherwise.
const defaultBuffer unit.Seconds = 30

// scbOrder takes the first frame that was missing when the buffer was last full
// before the smallest margin.
func scbOrder(p *Planner) func() int { return margin.NewOrder(p.sent, p.line.Due, p.pacedLink()).Next }

// PacedLink returns the link on which [SCB] works and margins are measured, with
// any defaults filled in.
func (p *Planner) PacedLink() (rate unit.Rate, buffer unit.Level) {
	rate, buffer = p.options.Rate, unit.Level(p.options.Buffer)
	if rate == 0 {
		rate = p.stats.MeanRate
	}
	if buffer == 0 {
		buffer = max(unit.Level(rate)*unit.Level(defaultBuffer), unit.Level(p.stats.Max))
	}
	return rate, buffer
}

func (p *Planner) pacedLink() margin.Link {
	rate, buffer := p.PacedLink()
	return margin.Link{PerTick: float64(rate) / p.line.PerSecond, Buffer: float64(buffer), Tolerance: cbr.Tolerance(p.stats.Total)}
}

func (p *Planner) smallestMargin(sent []int64) unit.Seconds {
	ticks := margin.Smallest(sent, p.line.Due, p.pacedLink())
	if ticks == margin.Never {
		return unit.Seconds(math.Inf(1))
	}
	return p.line.Seconds(ticks)
}
