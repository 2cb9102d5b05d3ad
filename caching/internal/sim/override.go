package sim

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/vbrtui/vbrtui/internal/text"
)

// An Override is a flag that takes the place of one key of a scenario, and is
// checked as that key would be.
type Override struct {
	Flag  string // how errors name it: "--users"
	Key   string // dotted: "users.count". In a list it reaches every table, or one: "videos[2].length"
	Value string // as typed: no quotes are needed, and commas part a list
}

// typed is a value from the command line, which the field that receives it
// may read as a list.
type typed string

func (t typed) list() []any {
	text := strings.TrimSpace(string(t))
	if inner, ok := strings.CutPrefix(text, "["); ok {
		text = strings.TrimSuffix(inner, "]")
	}
	var items []any
	for item := range strings.SplitSeq(text, ",") {
		items = append(items, typed(strings.TrimSpace(item)))
	}
	return items
}

// value reads lists, tables and quoted text as TOML, so that what is pasted from
// a file means what it did there.
func (o Override) value() any {
	var document struct{ V any }
	if strings.IndexAny(o.Value, `[{"'`) == 0 && toml.Unmarshal([]byte("V = "+o.Value), &document) == nil {
		return document.V
	}
	return typed(o.Value)
}

var listIndex = text.Pattern(`\[\d+\]`)

// apply writes the override into a table of the document, where path is what
// remains of its key.
func (o Override) apply(table map[string]any, path []string) error {
	if len(path) == 1 {
		table[path[0]] = o.value()
		return nil
	}
	name := listIndex().ReplaceAllString(path[0], "")
	if table[name] == nil {
		table[name] = map[string]any{}
	}
	elements, isList := table[name].([]any)
	if !isList {
		elements = []any{table[name]}
	}
	applied := false
	for i, element := range elements {
		if t, ok := element.(map[string]any); ok && (path[0] == name || path[0] == item(name, i)) {
			if err := o.apply(t, path[1:]); err != nil {
				return err
			}
			applied = true
		}
	}
	if !applied {
		return fmt.Errorf("%s: the scenario has no table %s", o.Flag, path[0])
	}
	return nil
}

// Flag returns the flag that overrode a key or brought in a table, or "".
func (s Source) Flag(key string) string {
	for _, o := range slices.Backward(s.overrides) {
		// An index that the override lacks stands for every index.
		for _, k := range []string{key, listIndex().ReplaceAllString(key, "")} {
			if o.Key == k || strings.HasPrefix(k, o.Key+"[") || strings.HasPrefix(k, o.Key+".") || !s.Has(key) && strings.HasPrefix(o.Key, k+".") {
				return o.Flag
			}
		}
		if lone := strings.ReplaceAll(o.Key, "[1]", ""); lone == key {
			return o.Flag
		}
	}
	return ""
}
