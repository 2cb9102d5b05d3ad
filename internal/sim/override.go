package sim

import (
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// An Override is a flag that takes the place of one key of a scenario, and is
// checked as that key would be.
type Override struct {
	Flag  string // how errors name it: "--users"
	Key   string // dotted: "users.count". It reaches every table of a list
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

func (o Override) apply(table map[string]any, path []string) {
	if len(path) == 1 {
		table[path[0]] = o.value()
		return
	}
	inner, isList := table[path[0]].([]any)
	if !isList {
		inner = []any{table[path[0]]}
	}
	applied := false
	for _, element := range inner {
		if t, ok := element.(map[string]any); ok {
			o.apply(t, path[1:])
			applied = true
		}
	}
	if !applied {
		table[path[0]] = map[string]any{}
		o.apply(table, path)
	}
}

var listIndex = regexp.MustCompile(`\[\d+\]`)

// Flag returns the flag that overrode a key or brought in a table, or "".
func (s Source) Flag(key string) string {
	bare := listIndex.ReplaceAllString(key, "")
	for _, o := range slices.Backward(s.overrides) {
		if o.Key == bare || !s.Has(key) && (strings.HasPrefix(o.Key, bare+".") || strings.HasPrefix(o.Key, key+".")) {
			return o.Flag
		}
	}
	return ""
}
