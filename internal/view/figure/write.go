package figure

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"io"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
)

// Format is a way of writing a table.
type Format string

// The formats.
const (
	ForPeople Format = "table"
	CSV       Format = "csv"
	JSON      Format = "json"
)

// Write writes t in the given format.
func (t Table) Write(w io.Writer, format Format) error {
	// The buffer keeps the first error, so the writers below need not check each call.
	out := bufio.NewWriterSize(w, 64<<10)
	switch format {
	case CSV:
		if err := t.writeCSV(out); err != nil {
			return err
		}
	case JSON:
		if err := t.writeJSON(out); err != nil {
			return err
		}
	case ForPeople:
		t.writeText(out)
	}
	return out.Flush()
}

func (t Table) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	record := make([]string, len(t.Columns))
	for j, c := range t.Columns {
		record[j] = notation.Inert(c.Name)
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for i := range t.Len {
		for j, cell := range t.Row(i) {
			switch {
			case cell.IsNumber:
				record[j] = notation.Plain(cell.Value)
			case t.Columns[j].Kind == KindText:
				record[j] = notation.Inert(cell.Text)
			default:
				record[j] = ""
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func (t Table) writeJSON(out *bufio.Writer) error {
	keys := make([]string, len(t.Columns))
	for j, c := range t.Columns {
		keys[j] = quoted(c.Name) + ": "
	}
	out.WriteString("[")
	for i := range t.Len {
		if i > 0 {
			out.WriteString(",")
		}
		out.WriteString("\n  {")
		for j, cell := range t.Row(i) {
			if j > 0 {
				out.WriteString(", ")
			}
			out.WriteString(keys[j])
			switch {
			case cell.IsNumber:
				out.WriteString(notation.Plain(cell.Value))
			case t.Columns[j].Kind == KindText:
				out.WriteString(quoted(cell.Text))
			default:
				out.WriteString("null")
			}
		}
		if _, err := out.WriteString("}"); err != nil {
			return err
		}
	}
	if t.Len > 0 {
		out.WriteString("\n")
	}
	_, err := out.WriteString("]\n")
	return err
}

// quoted returns s as a JSON string that a terminal can show safely.
func quoted(s string) string {
	encoded, _ := json.Marshal(s) // a string always encodes
	// JSON leaves DEL, C1 and direction controls as they are; Printable writes
	// them as \uXXXX, which is JSON too, but for DEL.
	return notation.Printable(strings.ReplaceAll(string(encoded), "\x7f", `\u007f`))
}
