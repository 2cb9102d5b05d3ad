package gop

import (
	"iter"
	"slices"

	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// FromKeys returns the types of frames with the given key flags and, if known, display times.
func FromKeys(keys []bool, shown []unit.Ticks) []byte {
	types := make([]byte, len(keys))
	for k, isKey := range keys {
		if types[k] = 'P'; isKey {
			types[k] = 'I'
		}
	}
	MarkReordered(types, slices.All(shown))
	return types
}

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
