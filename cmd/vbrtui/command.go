package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// A command is one thing the program does. Its file registers it, and help
// and error messages follow from that.
type command struct {
	name     string
	rank     int      // its place in the list of commands
	operands string   // as help shows them: "FILE", "FILE...", "[SCENARIO]" or ""
	summary  string   // one line, lower case, no full stop
	about    string   // paragraphs for its own help, within 80 columns
	examples []string // whole command lines
	oneDash  []string // long flags that also work with one dash, as ffmpeg spells them

	operandChoices []string // words to complete an operand to, besides files

	// several, if set, advises a user who gave several operands in place of one.
	several func(operands []string) string

	// setup declares the flags and returns what to do once they are parsed.
	setup func(fs *pflag.FlagSet) action
}

// An action is called with a number of operands that fits the command.
type action func(ctx context.Context, con *console, operands []string) error

var commands []command

func register(c command) {
	commands = append(commands, c)
	slices.SortFunc(commands, func(a, b command) int { return cmp.Compare(a.rank, b.rank) })
}

func commandNames() []string {
	names := make([]string, len(commands))
	for i, c := range commands {
		names[i] = c.name
	}
	return names
}

// dispatch runs the command that args name, or else opens them as files.
func dispatch(ctx context.Context, args []string, con *console) error {
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	if len(args) == 0 {
		return openCommand.execute(ctx, args, con)
	}
	if args[0] == "version" {
		args = []string{"--version"}
	}
	if i := slices.Index(commandNames(), args[0]); i >= 0 {
		return commands[i].execute(ctx, args[1:], con)
	}
	for i, arg := range args[1:] {
		if _, err := os.Lstat(arg); err != nil && slices.Contains(commandNames(), arg) && args[i] != "--column" && args[i] != "--rendition" {
			return fmt.Errorf("put the command first, right after vbrtui: %s", arg)
		}
	}
	// A bare word that names no file was more likely meant as a command.
	if _, err := os.Lstat(args[0]); err != nil && args[0] != "" && args[0][0] != '-' && !strings.ContainsAny(args[0], `./\`) {
		return notation.Unknown("file or command", args[0], commandNames())
	}
	return openCommand.execute(ctx, args, con)
}

// flags declares the command's flags, and returns what to do once they are parsed.
func (c command) flags() (*pflag.FlagSet, action) {
	fs := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	fs.SetOutput(io.Discard)
	fs.SortFlags = false
	act := c.setup(fs)
	fs.BoolP("help", "h", false, "show this help")
	fs.Bool("version", false, "show the version")
	return fs, act
}

func (c command) execute(ctx context.Context, args []string, con *console) error {
	fs, act := c.flags()
	if err := fs.Parse(c.withTwoDashes(args)); err != nil {
		return flagError(fs, err)
	}
	switch isOn := func(name string) bool { return fs.Lookup(name).Value.String() == "true" }; {
	case isOn("help"):
		return c.writeHelp(con.stdout, fs)
	case isOn("version"):
		_, err := fmt.Fprintln(con.stdout, "vbrtui", version())
		return err
	}
	if err := c.checkOperands(safeNames(fs.Args())); err != nil {
		return err
	}
	fs.Visit(func(f *pflag.Flag) {
		if d, ok := f.Value.(doubter); ok && d.doubts() != "" {
			con.note("--%s %s", f.Name, d.doubts())
		}
	})
	if fs.Changed("header") && !slices.ContainsFunc(fs.Args(), fetch.IsURL) {
		con.note("--header is not sent: it goes only to the host of a URL that you name")
	}
	return act(ctx, con, fs.Args())
}

// withTwoDashes respells the command's oneDash flags, and those that would else
// be read as -h and more letters.
func (c command) withTwoDashes(args []string) []string {
	long := append([]string{"help", "header", "headers"}, c.oneDash...)
	args = slices.Clone(args)
	for i, arg := range args {
		if arg == "--" {
			break
		}
		if name, _, _ := strings.Cut(arg, "="); strings.HasPrefix(name, "-") && slices.Contains(long, name[1:]) {
			args[i] = "-" + arg
		}
	}
	return args
}

func (c command) checkOperands(operands []string) error {
	noun := strings.Trim(c.operands, "[].")
	switch {
	case noun == "" && len(operands) > 0:
		return fmt.Errorf("%s takes only flags, but got %q", c.name, operands[0])
	case noun != "" && len(operands) == 0 && !strings.HasPrefix(c.operands, "["):
		return fmt.Errorf("%s needs a %s, as in: %s", c.name, noun, c.examples[0])
	case len(operands) > 1 && c.several != nil:
		return fmt.Errorf("%s takes one %s: %s", c.name, noun, c.several(operands))
	case len(operands) > 1 && !strings.Contains(c.operands, "..."):
		return fmt.Errorf("%s takes one %s, but got %d: %q", c.name, noun, len(operands), operands)
	}
	return nil
}

// flagError rewords the flag library's errors to say what would be right.
func flagError(fs *pflag.FlagSet, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var valid []string
		fs.VisitAll(func(f *pflag.Flag) {
			if !f.Hidden {
				valid = append(valid, "--"+f.Name)
			}
		})
		name := "--" + unknown.GetSpecifiedName()
		if short := unknown.GetSpecifiedShortnames(); short != "" {
			name, _, _ = strings.Cut("-"+short, "=") // the value may be a secret
		}
		return notation.Unknown("flag", name, valid)
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fmt.Errorf("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap())
	}
	if bad, ok := errors.AsType[*pflag.InvalidSyntaxError](err); ok {
		name, _, _ := strings.Cut(bad.GetSpecifiedFlag(), "=")
		return fmt.Errorf("%q is no flag: write one as --name or --name=value", name)
	}
	return err
}
