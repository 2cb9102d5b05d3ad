package tables

import (
	"fmt"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// CheckHeadline gives the verdict in a line, with whatever narrows it.
func CheckHeadline(r *check.Result) string {
	word, outcome := "PASS", "no frame is late"
	if !r.Passes() {
		word, outcome = "FAIL", notation.Plural(len(r.Late), "late frame")+" in "+notation.Plural(len(r.Stalls), "stall")
	}
	line := fmt.Sprintf("%s%s: %s at %s with a buffer of %s.", word, scope(r), outcome, notation.RateUp(r.Link.Rate), bufferSize(r, r.Link.Buffer))
	if r.LateAsBits > 0 {
		line += fmt.Sprintf(" But if that number is bits, as in ffmpeg, it fails with %s: write --bufsize %s.",
			notation.Plural(r.LateAsBits, "late frame"), notation.Plain(r.Link.Buffer.Bytes()))
	}
	return line
}

// scope says what a verdict rests on, where that is less than a whole file as it is.
func scope(r *check.Result) string {
	t, words := r.Trace, ""
	switch {
	case t.Damaged:
		words = fmt.Sprintf(" on part of a cut-off or damaged file (%s)", stretch(t.Time(0), t.Time(t.Len())))
	case t.IsPart():
		words = fmt.Sprintf(" on part of the file (%s)", stretch(t.Time(0), t.Time(t.Len())))
	}
	if check.AssumesRate(t) {
		words += " at an assumed " + notation.Number(t.FrameRate.PerSecond()) + " fps"
	}
	return words
}

// bufferSize gives a video's buffer in bits too, as its encoder had it.
func bufferSize(r *check.Result, buffer unit.Bits) string {
	if r.Trace.Unit != "" {
		return notation.SizeUp(buffer)
	}
	return notation.SizeUp(buffer) + " (" + notation.BitsUp(buffer) + ")"
}

// CheckStart says how playback starts.
func CheckStart(r *check.Result) string {
	var how []string
	if r.Link.StartFill == 0 || r.Link.Rate > 0 { // an idle link never fills the buffer
		how = append(how, "after "+notation.DurationUp(r.Link.Wait(r.Trace)))
	}
	if r.Link.StartFill > 0 {
		how = append(how, "with the buffer "+notation.Number(100*r.Link.StartFill)+"% full")
	}
	if r.HRDStart {
		how = append(how, "by the HRD's delay")
	}
	return "Playback starts " + strings.Join(how, ", ") + "."
}

// CheckMargins says how near a verdict was, or what a pass would take.
func CheckMargins(r *check.Result, least check.Least) []string {
	var lines []string
	if t := r.Trace; r.Passes() {
		lines = append(lines, fmt.Sprintf("The lowest fill is %s, after frame %d at %s.",
			notation.Size(r.Lowest), t.Number(r.LowestFrame), notation.Clock(t.Time(r.LowestFrame), 2)))
	}
	switch {
	case !least.HasRate:
		lines = append(lines, "No rate would pass with this buffer.")
	case least.Rate == 0:
		lines = append(lines, "Any rate passes with this buffer: the whole video is there at the start.")
	default:
		lines = append(lines, "The least rate that passes with this buffer is "+notation.RateUp(least.Rate)+".")
	}
	if !least.HasBuffer {
		return append(lines, "No buffer would pass with this rate.")
	}
	return append(lines, "The least buffer that passes with this rate is "+bufferSize(r, least.Buffer)+".")
}

// Stalls returns a row for each stall. It ends when its last late frame does.
func Stalls(r *check.Result) figure.Table {
	t := r.Trace
	return rowsOf(r.Stalls, []figure.Column{
		{Name: "stall", Label: "stall", Kind: figure.KindIndex},
		{Name: "start_s", Label: "from", Kind: figure.KindClock},
		{Name: "end_s", Label: "to", Kind: figure.KindClock},
		{Name: "first_frame", Label: "first frame", Kind: figure.KindIndex},
		{Name: "late_frames", Label: "late frames", Kind: figure.KindCount},
		{Name: "short_bytes", Label: "short by", Kind: figure.KindBytes},
	}, func(i int, s check.Stall) []figure.Cell {
		return []figure.Cell{
			figure.Number(i + 1), figure.Number(t.Time(s.First)), figure.Number(t.Time(s.Last + 1)),
			figure.Number(t.Number(s.First)), figure.Number(s.Late), figure.Bytes(s.Short),
		}
	})
}

// Check returns a verdict for people: the headline, the first stalls, and then
// what it would take and what the verdict rests on.
func Check(r *check.Result, least check.Least) figure.Table {
	const screenful = 12
	t := Stalls(r)
	t.Title = CheckHeadline(r)
	if t.Len > screenful {
		t.Remarks = []string{fmt.Sprintf("These are the first %d stalls; the CSV lists every late frame.", screenful)}
		t.Len = screenful
	}
	t.Remarks = append(append(append(t.Remarks, CheckMargins(r, least)...), CheckStart(r)), CheckBasis(r)...)
	return t
}
