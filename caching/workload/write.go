package workload

import (
	"io"

	"github.com/vbrtui/vbrtui/internal/report"
)

// WriteLog writes the requests as CSV, from which [Encoding.ReadLog] reads the
// same requests. Segments that nobody asked for leave no row.
func (w *Workload) WriteLog(out io.Writer) error {
	last := roleCount - 1
	if w.Segment == 0 {
		last = versionRole
	}
	t := report.Table{Len: len(w.Requests), Row: func(i int) []report.Cell { return w.row(w.Requests[i]) }}
	for r := timeRole; r <= last; r++ {
		t.Columns = append(t.Columns, report.Column{Name: r.String(), Kind: report.KindNumber})
	}
	t.Columns[idRole].Kind = report.KindText
	return t.Write(out, report.CSV)
}

func (w *Workload) row(r Request) []report.Cell {
	// Duration.Seconds rounds twice, which shows in the last digit.
	const second = 1e9
	cells := [roleCount]report.Cell{
		timeRole:    report.Number(float64(r.Time) / second),
		idRole:      report.Text(w.Names[r.Video]),
		sizeRole:    report.Bytes(r.Size),
		versionRole: report.Number(int(r.Version) + 1),
	}
	if w.Segment == 0 {
		return cells[:versionRole+1]
	}
	p := w.Playbacks[r.Playback]
	cells[offsetRole] = report.Number(float64(w.offset(r.Video, r.Segment)) / second)
	cells[durationRole] = report.Number(float64(w.Duration(r.Video, r.Segment)) / second)
	cells[sessionRole] = report.Number(int(p.Session) + 1)
	cells[lengthRole] = report.Number(float64(w.Lengths[r.Video]) / second)
	cells[sourceRole] = report.Bytes(w.Size(r.Segment, 0))
	if p.Access > 0 {
		cells[accessRole] = report.Number(p.Access)
	}
	return cells[:]
}
