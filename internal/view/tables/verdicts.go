package tables

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// CheckVerdict says in a line whether a link plays a video.
func CheckVerdict(link smoothing.Link, played *smoothing.Playback) string {
	verdict := "PASS: no frame is late"
	if n := len(played.Late); n > 0 {
		verdict = "FAIL: " + notation.Plural(n, "late frame")
	}
	return fmt.Sprintf("%s at %s with a buffer of %s.", verdict, notation.Rate(link.Rate), notation.Size(link.Buffer))
}

// CheckRemarks gives the verdict, and the least rate and buffer that would pass.
func CheckRemarks(ctx context.Context, t *trace.Trace, link smoothing.Link, played *smoothing.Playback) ([]string, error) {
	var start []string
	if link.StartFill > 0 {
		start = append(start, fmt.Sprintf("with the buffer %s%% full (--fill)", notation.Number(100*link.StartFill)))
	}
	if link.StartFill == 0 || link.Rate > 0 { // an idle link never fills the buffer
		start = append(start, "after "+notation.Duration(link.Wait(t)))
	}
	lines := []string{
		CheckVerdict(link, played),
		"Playback starts " + strings.Join(start, ", ") + ".",
		fmt.Sprintf("The lowest fill is %s, after frame %d at %s.",
			notation.Size(played.Lowest), played.LowestFrame, notation.Clock(t.Time(played.LowestFrame), 2)),
	}
	for _, pair := range [][2]smoothing.Resource{{smoothing.Rate, smoothing.Buffer}, {smoothing.Buffer, smoothing.Rate}} {
		wanted, kept := pair[0], pair[1]
		least, err := link.Solve(ctx, t, wanted)
		_, none := errors.AsType[*smoothing.NoSolutionError](err)
		switch {
		case none:
			lines = append(lines, fmt.Sprintf("No %s would pass with this %s.", wanted, kept))
		case err != nil:
			return nil, err
		case wanted == smoothing.Rate && least.Rate == 0:
			lines = append(lines, "Any rate passes with this buffer: the whole video is there at the start.")
		default:
			lines = append(lines, fmt.Sprintf("The least %s that passes with this %s is %s.", wanted, kept, Amount(t, least, wanted)))
		}
	}
	return lines, nil
}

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
	what := fmt.Sprintf("frame %d", e.Frame)
	if e.Size > t.Sizes[e.Frame] {
		what += ", with those that share its time,"
	}
	return fmt.Sprintf("%s is %s, larger than the buffer of %s", what, notation.SizeUp(e.Size), notation.Size(buffer))
}

// AnalysisRecord returns the analysis of one file, with its verdict.
func AnalysisRecord(path string, t *trace.Trace, m smoothing.Model) (figure.Table, error) {
	a, err := smoothing.Analyze(t, m, nil)
	if err != nil {
		return figure.Table{}, err
	}
	table := Analysis([][]figure.Cell{AnalysisRow(path, t, a.Needs)})
	table.Title, table.Remarks = Heading(t, m), Verdict(t, a.Needs)
	return table, nil
}

// SelectionRemarks says what a selection caches, and what is then needed.
func SelectionRemarks(s *caching.Selection) []string {
	return []string{
		fmt.Sprintf("%s caches %s in %s, of a budget of %s.",
			s.Algorithm, notation.Size(s.Cached), notation.Plural(s.Frames, "frame"), notation.Size(s.Budget)),
		fmt.Sprintf("The link then needs %s, and the client %s.", notation.RateUp(s.Rate), notation.SizeUp(s.Buffer)),
	}
}
