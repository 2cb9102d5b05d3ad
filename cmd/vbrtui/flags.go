package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/internal/notation"
)

// A setting is a flag whose text is read by a function of our own.
type setting[T any] struct {
	value T
	given bool // on the command line, as opposed to left at its default

	text        string
	placeholder string
	parse       func(string) (T, error)
	isList      bool                     // so that repeating the flag adds to it
	doubt       func(text string) string // may say how a valid value was perhaps meant

	choices []string // what a shell may complete it to
	path    pathKind
}

// A pathKind says whether a flag's value names something on disk.
type pathKind int

const (
	noPath pathKind = iota
	filePath
	folderPath
)

// A completer is a flag that can say what its values may be.
type completer interface {
	completion() (choices []string, path pathKind)
}

func (s *setting[T]) completion() ([]string, pathKind) { return s.choices, s.path }

// among lists the values to complete the flag to.
func (s *setting[T]) among(choices ...string) *setting[T] {
	s.choices = choices
	return s
}

// naming says that the flag's value is a file or a folder.
func (s *setting[T]) naming(path pathKind) *setting[T] {
	s.path = path
	return s
}

// A doubter is a flag that may have a note on the value it was given.
type doubter interface{ doubts() string }

func (s *setting[T]) doubts() string {
	if s.doubt == nil {
		return ""
	}
	return s.doubt(s.text)
}

// doubting sets the function that questions the flag's value.
func (s *setting[T]) doubting(doubt func(text string) string) *setting[T] {
	s.doubt = doubt
	return s
}

// bareBuffer questions a plain number, which ffmpeg's -bufsize takes for bits.
func bareBuffer(text string) string {
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		return ""
	}
	return fmt.Sprintf("%s is read as bytes; if it is bits, as in ffmpeg's -bufsize, write %[1]sbit", text)
}

// bareBudget questions a plain number that would make more sense as a percentage.
func bareBudget(text string) string {
	for item := range strings.SplitSeq(text, ",") {
		if n, err := strconv.ParseFloat(item, 64); err == nil && n > 0 && n <= 100 {
			return fmt.Sprintf("%s is read as bytes; a share of the whole is written with %%, as in 5%%", item)
		}
	}
	return ""
}

// repeatable makes a list flag that is given twice take both.
func (s *setting[T]) repeatable() *setting[T] {
	s.isList = true
	return s
}

// option declares a flag. Its default is given as the user would type it, or
// as "" for the zero value.
func option[T any](fs *pflag.FlagSet, name, placeholder, byDefault, usage string, parse func(string) (T, error)) *setting[T] {
	s := &setting[T]{placeholder: placeholder, parse: parse}
	if byDefault != "" {
		if err := s.Set(byDefault); err != nil {
			panic("bad default for --" + name + ": " + err.Error())
		}
		s.given = false
	}
	fs.Var(s, name, usage)
	return s
}

func (s *setting[T]) Set(text string) error {
	if s.isList && s.given {
		text = s.text + "," + text
	}
	value, err := s.parse(text)
	if err != nil {
		return err
	}
	s.value, s.given, s.text = value, true, text
	return nil
}

func (s *setting[T]) String() string { return s.text }
func (s *setting[T]) Type() string   { return s.placeholder }

// listOf turns a parser of one value into a parser of a comma-separated list.
func listOf[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		var values []T
		for item := range strings.SplitSeq(text, ",") {
			value, err := parse(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			values = append(values, value)
		}
		return values, nil
	}
}

// verbatim is the parser of a flag that takes any text.
func verbatim(text string) (string, error) { return text, nil }

// parseChoice reads one of a few names, in any letter case.
func parseChoice[T ~string](what string, valid []T) func(string) (T, error) {
	return func(text string) (T, error) {
		for _, v := range valid {
			if strings.EqualFold(text, string(v)) {
				return v, nil
			}
		}
		return "", notation.Unknown(what, text, namesOf(valid))
	}
}

// choice declares a flag that takes one of a few names, which errors call what.
func choice[T ~string](fs *pflag.FlagSet, name, placeholder, byDefault, usage, what string, valid []T) *setting[T] {
	return option(fs, name, placeholder, byDefault, usage, parseChoice(what, valid)).among(namesOf(valid)...)
}

func namesOf[T ~string](values []T) []string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = string(v)
	}
	return names
}

// required returns an error that names the first of the flags that was not given.
func required(fs *pflag.FlagSet, names ...string) error {
	for _, name := range names {
		if f := fs.Lookup(name); !f.Changed {
			return fmt.Errorf("%s needs --%s %s: %s", fs.Name(), name, f.Value.Type(), f.Usage)
		}
	}
	return nil
}
