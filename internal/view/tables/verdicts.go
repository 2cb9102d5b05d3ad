package tables

import (
	"fmt"
	"strings"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// NoSolution says why no amount of a resource is enough, and what would be.
func NoSolution(t *trace.Trace, given smoothing.Link, none *smoothing.NoSolutionError) string {
	var why string
	switch {
	case none.Oversize != nil:
		why = TooLarge(t, none.Oversize, given.Buffer)
	case none.Wanted == smoothing.Rate:
		why = "with no delay, the first frame is due before anything is sent"
	case none.Wanted == smoothing.Delay:
		why = "even from a full buffer, the link falls behind"
	default:
		why = "even with room for everything, the link falls behind"
	}
	var remedies []string
	for _, r := range smoothing.Resources() {
		if link, ok := none.Remedies[r]; ok {
			remedies = append(remedies, fmt.Sprintf("a %s of %s", r, Amount(t, link, r)))
		}
	}
	return fmt.Sprintf("%v: %s; it would take %s", none, why, strings.Join(remedies, ", or "))
}

// TooLarge names the frame that a buffer cannot hold.
func TooLarge(t *trace.Trace, e *smoothing.BufferTooSmallError, buffer unit.Bits) string {
	what := fmt.Sprintf("frame %d", t.Number(e.Frame))
	if e.Size > t.Sizes[e.Frame] {
		what += ", with those that share its time,"
	}
	return fmt.Sprintf("%s is %s, larger than the buffer of %s", what, notation.SizeUp(e.Size), notation.SizeUp(buffer))
}

// SelectionRemarks says what a selection caches, and what is then needed.
func SelectionRemarks(s *caching.Selection) []string {
	return []string{
		fmt.Sprintf("%s caches %s in %s, of a budget of %s.",
			s.Algorithm, notation.Size(s.Cached), notation.Plural(s.Frames, "frame"), notation.Size(s.Budget)),
		fmt.Sprintf("The link then needs %s, and the client %s.", notation.RateUp(s.Rate), notation.SizeUp(s.Buffer)),
	}
}
