package main

import (
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/pflag"
)

const helpWidth = 80

func (c command) writeHelp(w io.Writer, fs *pflag.FlagSet) error {
	var b strings.Builder
	if c.name == "" {
		fmt.Fprintf(&b, "vbrtui: %s\n\nUsage:\n  vbrtui %s [flags]\n  vbrtui COMMAND ... [flags]\n", c.summary, c.operands)
	} else {
		usage := strings.TrimSpace(c.name + " " + c.operands)
		fmt.Fprintf(&b, "vbrtui %s: %s\n\nUsage:\n  vbrtui %s [flags]\n", c.name, c.summary, usage)
	}
	fmt.Fprintf(&b, "\n%s\n", c.about)
	if c.name == "" {
		b.WriteString("\nCommands (each has its own --help):\n")
		for _, sub := range commands {
			fmt.Fprintf(&b, "  %-9s %s\n", sub.name, sub.summary)
		}
	}
	fmt.Fprintf(&b, "\nExamples:\n  %s\n", strings.Join(c.examples, "\n  "))
	b.WriteString("\nFlags:\n")
	fs.VisitAll(func(f *pflag.Flag) {
		if !f.Hidden {
			b.WriteString(flagHelp(f))
		}
	})
	_, err := io.WriteString(w, b.String())
	return err
}

// flagHelp describes one flag. The library's own listing spells out
// "[=true|false]" after each switch, which leaves little room for the text.
func flagHelp(f *pflag.Flag) string {
	const margin = 22
	name, usage := "  --"+f.Name, f.Usage
	if f.Shorthand != "" {
		name = "  -" + f.Shorthand + ", --" + f.Name
	}
	if f.NoOptDefVal == "" {
		name += " " + f.Value.Type()
		if f.DefValue != "" && f.DefValue != "[]" {
			usage += " (default " + f.DefValue + ")"
		}
	}
	indent := "\n" + strings.Repeat(" ", margin)
	return fmt.Sprintf("%-*s %s\n", margin-1, name, strings.ReplaceAll(ansi.Wordwrap(usage, helpWidth-margin, ""), "\n", indent))
}

// version returns the module version that the Go tool stamped into the binary.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "0.1.0-dev"
}
