package figure

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func written(t *testing.T, table Table, format Format) string {
	t.Helper()
	var b strings.Builder
	if err := table.Write(&b, format); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestOneTableInThreeFormats(t *testing.T) {
	table := NewTable([]Column{
		{Name: "file", Label: "file"}, {Name: "cbr_bps", Label: "rate", Kind: KindRate}, {Name: "gap", Label: "gap", Kind: KindFraction, Minor: true},
	}, [][]Cell{
		{Text("映画, 1"), Number(1e6 / 3), Number(-0.25)},
		{Text("b"), Number(2e6), Number(math.Inf(1))},
	})
	table.Title, table.Remarks = "Title", []string{"Remark."}
	for format, want := range map[Format]string{
		CSV: "file,cbr_bps,gap\n\"映画, 1\",333333.3333333333,-0.25\nb,2000000,\n",
		JSON: `[
  {"file": "映画, 1", "cbr_bps": 333333.3333333333, "gap": -0.25},
  {"file": "b", "cbr_bps": 2000000, "gap": null}
]
`,
		ForPeople: "Title\nfile              rate\n映画, 1   333.3 kbit/s\nb        2000.0 kbit/s\n\nRemark.\n",
	} {
		if got := written(t, table, format); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
	if got := written(t, NewTable(table.Columns, nil), JSON); got != "[]\n" {
		t.Errorf("no rows: %q", got)
	}
}

func TestTextFromOutsideStaysText(t *testing.T) {
	for _, text := range []string{"=1+1", "+1", "-1", "@SUM(A1)", "  =1", "\t=1", "a;=1", "\x1b]0;title\a", "a\rb\u009b\x7f\u202e"} {
		table := NewTable([]Column{{Name: "file"}}, [][]Cell{{Text(text)}})
		table.Title, table.Remarks = text, []string{text}
		for _, format := range []Format{CSV, JSON, ForPeople} {
			if got := written(t, table, format); strings.ContainsAny(got, "\x1b\a\r\t\x7f\u009b\u202e") {
				t.Errorf("%s: %q", format, got)
			}
		}
		records, err := csv.NewReader(strings.NewReader(written(t, table, CSV))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for cell := range strings.SplitSeq(records[1][0], ";") {
			if strings.ContainsAny(strings.TrimSpace(cell)[:1], "=+-@") {
				t.Errorf("%q would run as a formula", cell)
			}
		}
		var objects []map[string]string
		if err := json.Unmarshal([]byte(written(t, table, JSON)), &objects); err != nil || objects[0]["file"] != text {
			t.Errorf("JSON gives %q back as %q (%v)", text, objects, err)
		}
	}
}
