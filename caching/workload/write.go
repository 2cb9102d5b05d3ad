package workload

import (
	"encoding/csv"
	"io"
	"strconv"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
)

// WriteLog writes the requests as CSV, from which [Encoding.ReadLog] reads the
// same requests. Segments that nobody asked for leave no row.
func (w *Workload) WriteLog(out io.Writer) error {
	columns := accessRole + 1
	if w.Segment == 0 {
		columns = versionRole + 1
	}
	var cells [roleCount]string
	for r := range columns {
		cells[r] = r.String()
	}
	log := csv.NewWriter(out)
	if err := log.Write(cells[:columns]); err != nil {
		return err
	}
	for _, r := range w.Requests {
		cells = w.row(r)
		if err := log.Write(cells[:columns]); err != nil {
			return err
		}
	}
	log.Flush()
	return log.Error()
}

func (w *Workload) row(r Request) [roleCount]string {
	cells := [roleCount]string{
		timeRole:    plainSeconds(r.Time),
		idRole:      notation.Inert(w.Names[r.Video]),
		sizeRole:    notation.Plain(r.Size.Bytes()),
		versionRole: strconv.Itoa(int(r.Version) + 1),
	}
	if w.Segment == 0 {
		return cells
	}
	p := w.Playbacks[r.Playback]
	cells[offsetRole] = plainSeconds(w.offset(r.Video, r.Segment))
	cells[durationRole] = plainSeconds(w.Duration(r.Video, r.Segment))
	cells[sessionRole] = strconv.Itoa(int(p.Session) + 1)
	cells[lengthRole] = plainSeconds(w.Lengths[r.Video])
	cells[sourceRole] = notation.Plain(w.Size(r.Segment, 0).Bytes())
	if p.Access > 0 {
		cells[accessRole] = notation.Plain(float64(p.Access))
	}
	return cells
}

// plainSeconds avoids Duration.Seconds, which rounds twice: that shows in the last digit.
func plainSeconds(d time.Duration) string { return notation.Plain(float64(d) / float64(time.Second)) }
