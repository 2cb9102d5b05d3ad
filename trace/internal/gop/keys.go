package gop

import (
	"iter"

	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// MarkReordered turns into B each P frame that is shown before a frame which
// precedes it. It completes types that come from a key flag.
func MarkReordered(types []byte, shown iter.Seq2[int, unit.Ticks]) {
	latest := raw.NoTime
	for k, t := range shown {
		switch {
		case t == raw.NoTime:
		case t < latest && types[k] == 'P':
			types[k] = 'B'
		default:
			latest = t
		}
	}
}
