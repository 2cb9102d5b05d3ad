package check

import (
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/trace"
)

// AssumesRate reports whether t's frame rate is a guess.
func AssumesRate(t *trace.Trace) bool {
	return slices.ContainsFunc(t.Notes, func(n trace.Note) bool { return n.Topic == trace.GuessedFrameRate })
}

// Unreliable returns why a verdict on t could not be relied on, or nil.
func Unreliable(t *trace.Trace) error {
	switch {
	case t.Damaged:
		return errors.New("the file is cut off or damaged")
	case AssumesRate(t):
		return errors.New("the frame rate is assumed; set it with --fps")
	}
	return nil
}
