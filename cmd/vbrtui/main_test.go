package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// An outcome is what one run of the program left behind.
type outcome struct {
	status         int
	stdout, stderr string
}

// vbrtui runs the program in this process.
func vbrtui(t testing.TB, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	status := run(t.Context(), args, &console{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr})
	return outcome{status, stdout.String(), stderr.String()}
}

// A row is one line of CSV output, by column name.
type row map[string]string

// rows runs the program for CSV, and expects it to succeed.
func rows(t testing.TB, stdin string, args ...string) []row {
	t.Helper()
	got := vbrtui(t, stdin, append(args, "--format", "csv")...)
	if got.status != exitDone {
		t.Fatalf("vbrtui %q: status %d: %s", args, got.status, got.stderr)
	}
	return parseRows(t, got.stdout)
}

func parseRows(t testing.TB, text string) []row {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) == 0 {
		t.Fatalf("not CSV (%v):\n%s", err, text)
	}
	var out []row
	for _, record := range records[1:] {
		r := row{}
		for j, name := range records[0] {
			r[name] = record[j]
		}
		out = append(out, r)
	}
	return out
}

func (r row) number(t testing.TB, column string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		t.Fatalf("column %s of %v: %v", column, r, err)
	}
	return v
}

// wantRefusal expects exit status 2 and one line of error holding each of words.
func wantRefusal(t testing.TB, got outcome, words ...string) {
	t.Helper()
	var faults []string
	for line := range strings.Lines(got.stderr) {
		if !strings.HasPrefix(line, "note: ") {
			faults = append(faults, line)
		}
	}
	if got.status != exitBadInput || len(faults) != 1 {
		t.Fatalf("want status 2 and one line, got status %d and %q", got.status, got.stderr)
	}
	for _, word := range words {
		if !strings.Contains(faults[0], word) {
			t.Errorf("%q does not mention %q", faults[0], word)
		}
	}
}

// tempFile writes a file that lasts as long as the test, and returns its path.
func tempFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
