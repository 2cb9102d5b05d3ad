package main

import (
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/analysis/inputs"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// spelledCommand returns the command that is running, as a shell would take it,
// but for its secrets.
func spelledCommand(fs *pflag.FlagSet, operands []string) string {
	words := []string{"vbrtui", fs.Name()}
	for _, name := range safeNames(operands) {
		words = append(words, operand(name))
	}
	fs.Visit(func(f *pflag.Flag) { words = append(words, spelledFlag(f)...) })
	return strings.Join(words, " ")
}

// spelledFlag returns a flag that was given, as words of a shell command.
func spelledFlag(f *pflag.Flag) []string {
	name, value := "--"+f.Name, f.Value.String()
	if _, secret := f.Value.(headers); secret {
		return []string{name, `"$HEADER"`}
	}
	switch f.NoOptDefVal {
	case "":
		return []string{name, notation.ShellWord(value)}
	case value:
		return []string{name}
	}
	return []string{name + "=" + notation.ShellWord(value)}
}

// operand spells an input's name as a word of a shell command that cannot pass for a flag.
func operand(name string) string {
	if name != "-" && strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	return notation.ShellWord(name)
}

// safeNames returns the operands without the secrets that a URL may hold.
func safeNames(operands []string) []string {
	names := make([]string, len(operands))
	for i, text := range operands {
		names[i] = inputs.SafeName(text)
	}
	return names
}
