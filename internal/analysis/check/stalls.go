package check

import (
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Stall is a run of late frames that are less than a second apart.
type Stall struct {
	First, Last int        // its first and last late frames
	Late        int        // how many are late
	Short       unit.Level // what they lack in all
}

// Stalls groups the late frames of t.
func Stalls(t *trace.Trace, late []smoothing.Late) []Stall {
	var stalls []Stall
	for i, l := range late {
		if i == 0 || int64(t.Times[l.Frame]-t.Times[late[i-1].Frame]) >= t.TicksPerSecond {
			stalls = append(stalls, Stall{First: l.Frame})
		}
		s := &stalls[len(stalls)-1]
		s.Last, s.Late, s.Short = l.Frame, s.Late+1, s.Short+l.Short
	}
	return stalls
}
