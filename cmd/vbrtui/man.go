package main

import (
	"context"
	"strings"

	"github.com/spf13/pflag"
)

func init() {
	register(command{
		name: "man", rank: 160,
		summary:  "print the manual page",
		about:    "It has every command's help, in the source form that man reads.",
		examples: []string{"vbrtui man | man -l -", "vbrtui man > ~/.local/share/man/man1/vbrtui.1"},
		setup: func(*pflag.FlagSet) action {
			return func(_ context.Context, con *console, _ []string) error { return generate(con.stdout, "man") }
		},
	})
}

// roff turns help text into man's source. A line that is indented stays as it is laid out.
func roff(text string) string {
	escape := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "~", `\(ti`, "±", `\(+-`)
	var lines []string
	for line := range strings.SplitSeq(escape.Replace(text), "\n") {
		switch {
		case line == "":
			line = ".PP"
		case line[0] == ' ':
			line = ".nf\n" + line + "\n.fi"
		case line[0] == '.':
			line = `\&` + line
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}
