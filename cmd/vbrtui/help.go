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
			fmt.Fprintf(&b, "  %-10s %s\n", sub.name, sub.summary)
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
	name := "  --" + f.Name
	if f.Shorthand != "" {
		name = "  -" + f.Shorthand + ", --" + f.Name
	}
	placeholder, usage := describe(f)
	if placeholder != "" {
		name += " " + placeholder
	}
	indent := "\n" + strings.Repeat(" ", margin)
	return fmt.Sprintf("%-*s %s\n", margin-1, name, strings.ReplaceAll(ansi.Wordwrap(usage, helpWidth-margin, ""), "\n", indent))
}

// describe returns what stands for a flag's value, or "" for a switch, and what the flag does.
func describe(f *pflag.Flag) (placeholder, usage string) {
	switch {
	case f.NoOptDefVal != "":
		return "", f.Usage
	case f.DefValue != "" && f.DefValue != "[]":
		return f.Value.Type(), f.Usage + " (default " + f.DefValue + ")"
	}
	return f.Value.Type(), f.Usage
}

// releaseVersion is set by the linker when a release is built.
var releaseVersion string

// version returns that of the release, or else the one that the Go tool stamped into the binary.
func version() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "0.1.0-dev"
}
