package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

var rewriteDocs = flag.Bool("rewrite-docs", false, "put today's output into the manual's transcripts")

var transcript = regexp.MustCompile("(?s)```console\n(.*?)```")

// The pages' transcripts are run from the top of the repository.
func TestTranscriptsInTheManual(t *testing.T) {
	t.Chdir(filepath.Join("..", ".."))
	pages, _ := filepath.Glob("docs/*.md")
	if len(pages) == 0 {
		t.Fatal("found no manual")
	}
	for _, path := range append(pages, "README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if !transcript.Match(text) {
			continue
		}
		t.Run(path, func(t *testing.T) {
			current := transcript.ReplaceAllStringFunc(string(text), func(block string) string {
				want := transcript.FindStringSubmatch(block)[1]
				got := replay(t, want)
				if got != want && !*rewriteDocs {
					t.Errorf("the page has\n%s\nbut the program gives\n%s", want, got)
				}
				return "```console\n" + got + "```"
			})
			if *rewriteDocs {
				if err := os.WriteFile(path, []byte(current), 0o600); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

// replay runs a transcript's commands and returns it with their standard output.
// It knows "echo $?", "| tail -n N", and "head -n N FILE |" as input.
func replay(t *testing.T, script string) string {
	t.Helper()
	shape := regexp.MustCompile(`^\$ (?:head -n (\d+) \$VBRTUI_TRACES/(\S+) \| )?vbrtui (.*?)(?: \| tail -n (\d+))?\n$`)
	var out strings.Builder
	status := 0
	for line := range strings.Lines(script) {
		if !strings.HasPrefix(line, "$ ") {
			continue
		}
		out.WriteString(line)
		if line == "$ echo $?\n" {
			out.WriteString(strconv.Itoa(status) + "\n")
			continue
		}
		parts := shape.FindStringSubmatch(line)
		if parts == nil {
			t.Fatalf("cannot run %q", line)
		}
		stdin := ""
		if n, err := strconv.Atoi(parts[1]); err == nil {
			whole, err := os.ReadFile(testenv.RealTrace(t, parts[2]))
			if err != nil {
				t.Fatal(err)
			}
			stdin = strings.Join(strings.SplitAfter(string(whole), "\n")[:n], "")
		}
		args := strings.Fields(parts[3])
		for i, arg := range args {
			if name, ok := strings.CutPrefix(arg, "$VBRTUI_TRACES/"); ok {
				args[i] = testenv.RealTrace(t, name)
			}
		}
		got := vbrtui(t, stdin, args...)
		if status = got.status; status == exitBadInput {
			t.Fatalf("%s%s", line, got.stderr)
		}
		lines := strings.SplitAfter(got.stdout, "\n")
		if n, err := strconv.Atoi(parts[4]); err == nil {
			lines = lines[max(len(lines)-1-n, 0):]
		}
		out.WriteString(strings.Join(lines, ""))
	}
	return out.String()
}
