package tables

import (
	"fmt"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A Checked is one file's row of a summary. It does not hold the trace.
type Checked struct {
	Passes bool
	Notes  []string // what the row cannot say of its verdict, each with the file's name

	cells []figure.Cell
}

// CheckRow sums up the verdict on one file.
func CheckRow(file string, r *check.Result, least check.Least) Checked {
	verdict := "pass"
	if !r.Passes() {
		verdict = "fail"
	}
	var notes []string
	if scope(r) != "" || r.LateAsBits > 0 {
		notes = append(notes, CheckHeadline(r))
	}
	if r.From != check.Flags {
		notes = append(notes, caveats(r)...)
	}
	for i, note := range notes {
		notes[i] = notation.InputName(file) + ": " + note
	}
	var rate, buffer figure.Cell
	if least.HasRate {
		rate = neededRate(least.Rate)
	}
	if least.HasBuffer {
		buffer = neededSize(least.Buffer)
	}
	return Checked{r.Passes(), notes, []figure.Cell{
		figure.Text(file), figure.Text(verdict), neededRate(r.Link.Rate), neededSize(r.Link.Buffer), figure.Text(string(r.From)),
		figure.Number(len(r.Late)), figure.Number(len(r.Stalls)), rate, buffer,
	}}
}

// Checks returns a row for each file, under a verdict on them all. Some more
// may have gone unchecked.
func Checks(files []Checked, unchecked int) figure.Table {
	t := rowsOf(files, []figure.Column{
		{Name: "file", Label: "file"},
		{Name: "verdict", Label: "verdict"},
		{Name: "rate_bps", Label: "rate", Kind: figure.KindRate},
		{Name: "buffer_bytes", Label: "buffer", Kind: figure.KindBytes},
		{Name: "limits_from", Label: "from"},
		{Name: "late_frames", Label: "late", Kind: figure.KindCount},
		{Name: "stalls", Label: "stalls", Kind: figure.KindCount},
		{Name: "least_rate_bps", Label: "least rate", Kind: figure.KindRate},
		{Name: "least_buffer_bytes", Label: "least buffer", Kind: figure.KindBytes},
	}, func(_ int, c Checked) []figure.Cell { return c.cells })
	failed, noted := 0, 0
	for _, c := range files {
		if !c.Passes {
			failed++
		}
		if len(c.Notes) > 0 {
			noted++
		}
		t.Remarks = append(t.Remarks, c.Notes...)
	}
	all := notation.Plural(len(files), "file")
	switch {
	case failed > 0:
		t.Title = fmt.Sprintf("FAIL: frames are late in %s of %s", notation.Count(failed), all)
	case unchecked > 0:
		t.Title = "No frame is late in " + all
	default:
		t.Title = "PASS: no frame is late in " + all
	}
	if unchecked > 0 {
		t.Title += fmt.Sprintf("; %s more could not be checked", notation.Count(unchecked))
	}
	if noted > 0 {
		t.Title += "; see the notes on " + notation.Count(noted)
	}
	t.Title += "."
	return t
}
