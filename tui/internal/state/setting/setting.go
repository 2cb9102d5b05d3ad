// Package setting is each setting as the user meets it: its key, its value in
// words, and how it is stepped or typed.
package setting

import (
	"strings"

	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// A Setting is a setting as the user meets it: stepped, or typed in the command
// line's spellings.
type Setting struct {
	key, name string
	help      string
	value     func() string
	Step      func(by int)

	example string
	set     func(text string) error // nil if the key just steps it
}

// parseInto returns a setting's set function.
func parseInto[T any](target *T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		if err == nil {
			*target = value
		}
		return err
	}
}

// orAuto lets the word "auto" stand for the zero value.
func orAuto[T any](parse func(string) (T, error)) func(string) (T, error) {
	return func(text string) (zero T, _ error) {
		if strings.EqualFold(text, "auto") {
			return zero, nil
		}
		return parse(text)
	}
}

// change steps a setting that cannot be typed, and opens a prompt for any other.
func (d Setting) change(s *state.State, host widget.Host) {
	if d.set == nil {
		d.Step(+1)
		return
	}
	file := s.File()
	tuning, amendment := s.Tuning, file.Amendment
	host.Ask(widget.Prompt{
		Label: d.name, Example: d.example, Accept: d.set, Current: d.value, Step: d.Step,
		Undo: func() { s.Tuning, file.Amendment = tuning, amendment },
	})
}

// Keys returns the keys of every setting, whether or not the screen shows it.
func Keys(s *state.State, host widget.Host) []keymap.Binding {
	var keys []keymap.Binding
	general := []Setting{Delay(s), Cache(s), Algorithm(s), Prefix(s), Rate(s), Buffer(s), Fill(s)}
	for _, d := range append(general, ofFile(s)...) {
		b := keymap.Press(d.key, d.key, d.help, func() { d.change(s, host) })
		if d.set == nil {
			b = b.Also(strings.ToUpper(d.key), func() { d.Step(-1) })
		} else {
			b.Help = "type or step " + d.help
		}
		keys = append(keys, b)
	}
	return append(keys,
		keymap.Either("[", "]", "[ ]", "less or more cache", Cache(s).Step),
		keymap.Either("{", "}", "{ }", "less or more delay", Delay(s).Step),
	)
}

// Hint returns the setting for the line of keys, with its value.
func (d Setting) Hint(s *state.State, host widget.Host) keymap.Binding {
	b := keymap.Press(d.key, d.key, "", func() { d.change(s, host) }).Hinted(d.name)
	b.Value = d.value()
	return b
}
