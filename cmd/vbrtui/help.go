package main

import (
	"fmt"
	"io"
	"runtime/debug"
	"strings"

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
	fmt.Fprintf(&b, "\nFlags:\n%s", fs.FlagUsagesWrapped(helpWidth))
	_, err := io.WriteString(w, b.String())
	return err
}

// version returns the module version that the Go tool stamped into the binary.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "0.1.0-dev"
}
