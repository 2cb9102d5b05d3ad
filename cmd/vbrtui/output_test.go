package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnExtensionNeverGetsATableInSilence(t *testing.T) {
	for _, c := range []struct {
		name    string
		flags   []string
		written bool
		says    string
	}{
		{"x.svg", nil, false, "no .svg file"},
		{"x.PNG", nil, false, "no .png file"},
		{"x.xlsx", nil, false, "use .csv, .json or .txt"},
		{"x.csv.gz", nil, false, "no .gz file"},
		{"master.m3u8", nil, false, "no .m3u8 file"},
		{"x.tsv", nil, true, "plain text for people"},
		{"x.xls", []string{"--format", "csv"}, true, ""},
		{"x.txt", nil, true, ""},
		{"x.CSV", nil, true, ""},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		got := vbrtui(t, "900\n100\n400\n", append([]string{"analyze", "-", "--fps", "25", "--unit", "bytes", "-o", path}, c.flags...)...)
		_, err := os.Stat(path)
		if (err == nil) != c.written || (got.status == exitDone) != c.written || !strings.Contains(got.stderr, c.says) || c.says == "" && got.stderr != "" {
			t.Errorf("%s: status %d, %v, and it says %q", c.name, got.status, err, got.stderr)
		}
	}
}
