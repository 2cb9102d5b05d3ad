package main

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// A reference is the table of commands as the templates of completion and of the
// manual page read it.
type reference struct {
	Version  string
	Open     commandEntry // what runs when no command is named
	Commands []commandEntry
	Common   []flagEntry // the flags that many commands share word for word
}

type commandEntry struct {
	Name, Operands, Summary, About string
	Examples                       []string
	Choices                        []string // for its operand
	Files                          bool     // its operand may be a file
	Flags                          []flagEntry
}

type flagEntry struct {
	Name, Short string
	Placeholder string // empty for a switch
	Usage       string
	Choices     []string
	List        bool // its choices may be joined by commas
	File        bool
	Folder      bool
	Common      bool
}

// All returns the commands, and last the one with no name.
func (r reference) All() []commandEntry { return append(slices.Clone(r.Commands), r.Open) }

func newReference() reference {
	const many = 5
	r := reference{Version: version(), Open: openCommand.entry()}
	for _, c := range commands {
		r.Commands = append(r.Commands, c.entry())
	}
	uses := map[[2]string]int{}
	for _, c := range r.All() {
		for _, f := range c.Flags {
			if uses[f.wording()]++; uses[f.wording()] == many {
				r.Common = append(r.Common, f)
			}
		}
	}
	for _, c := range r.All() {
		for i, f := range c.Flags {
			c.Flags[i].Common = uses[f.wording()] >= many
		}
	}
	return r
}

func (f flagEntry) wording() [2]string { return [2]string{f.Name, f.Usage} }

func (c command) entry() commandEntry {
	e := commandEntry{
		Name: c.name, Operands: c.operands, Summary: c.summary, About: c.about, Examples: c.examples,
		Choices: c.operandChoices, Files: c.operands != "" && c.operands != "SHELL",
	}
	fs, _ := c.flags()
	fs.VisitAll(func(f *pflag.Flag) {
		if f.Hidden {
			return
		}
		flag := flagEntry{Name: f.Name, Short: f.Shorthand}
		flag.Placeholder, flag.Usage = describe(f)
		if value, ok := f.Value.(completer); ok {
			choices, path := value.completion()
			flag.Choices, flag.File, flag.Folder = choices, path == filePath, path == folderPath
			flag.List = len(choices) > 0 && (flag.Placeholder == "LIST" || strings.Contains(flag.Placeholder, ","))
		}
		e.Flags = append(e.Flags, flag)
	})
	return e
}
