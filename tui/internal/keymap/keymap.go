// Package keymap declares each key once, with what it does, so that the line of
// keys and the help are made from the keys that work.
package keymap

import (
	"strings"
)

// A Binding declares keys once; the hints and the help are made from it.
type Binding struct {
	Label string // the keys, for people
	Help  string // "" leaves it out of the help
	Hint  string // a word or two for the last line; "" leaves it out
	Value string // after the hint: what the key is set to
	Acts  map[string]func()
}

// A Group is a heading of the help, and its keys.
type Group struct {
	Title    string
	Bindings []Binding
}

// Press binds keys, named as bubbletea does and separated by spaces.
func Press(keys, label, help string, do func()) Binding {
	return Binding{Label: label, Help: help, Acts: map[string]func(){}}.Also(keys, do)
}

// Either binds keys for two directions: -1 and +1.
func Either(back, forth, label, help string, do func(by int)) Binding {
	return Press(back, label, help, func() { do(-1) }).Also(forth, func() { do(+1) })
}

// Also binds more keys under the same label.
func (b Binding) Also(keys string, do func()) Binding {
	for key := range strings.FieldsSeq(keys) {
		b.Acts[key] = do
	}
	return b
}

// Hinted offers the binding on the line of keys.
func (b Binding) Hinted(hint string) Binding {
	b.Hint = hint
	return b
}

// LeftRight binds the left and right arrows, and h and l.
func LeftRight(help string, do func(by int)) Binding {
	return Either("left h", "right l", "←→", help, do)
}

// UpDown binds the up and down arrows, and k and j.
func UpDown(help string, do func(by int)) Binding {
	return Either("up k", "down j", "↑↓", help, do)
}

// Ends binds the keys for the first and the last.
func Ends(help string, do func(by int)) Binding { return Either("g home", "G end", "g G", help, do) }

// Flatten returns the bindings of every group, in order.
func Flatten(groups []Group) []Binding {
	var all []Binding
	for _, g := range groups {
		all = append(all, g.Bindings...)
	}
	return all
}

// Dispatch runs the first binding that has the key.
func Dispatch(key string, bindings []Binding) {
	for _, b := range bindings {
		if act, ok := b.Acts[key]; ok {
			act()
			return
		}
	}
}
