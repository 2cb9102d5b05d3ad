package proxy

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// String returns the scenario as commented TOML with every key, which [Read]
// reads back. It is the default scenario's text with this one's values.
func (s *Scenario) String() string {
	printed := s.settings
	printed.Catalogue.Files = s.Files()
	for i, file := range printed.Catalogue.Files {
		if absolute, err := filepath.Abs(file); err == nil { // so that it can be saved anywhere
			printed.Catalogue.Files[i] = absolute
		}
	}
	var b strings.Builder
	root := reflect.ValueOf(printed)
	table := root
	for line := range strings.Lines(string(builtInText(Families()[0]))) {
		switch line[0] {
		case ' ', ']': // the rest of a list
			continue
		case '#', '\n', '\r':
		case '[':
			table = lookUp(root, strings.Trim(line, "[]\r\n"))
		default:
			key, _, _ := strings.Cut(line, " = ")
			line = key + " = " + spell(lookUp(table, key)) + "\n"
		}
		b.WriteString(line)
	}
	return b.String()
}

// lookUp returns the field that has a dotted key.
func lookUp(v reflect.Value, key string) reflect.Value {
	for part := range strings.SplitSeq(key, ".") {
		for field, value := range v.Fields() {
			if field.Tag.Get("toml") == part {
				v = value
				break
			}
		}
	}
	return v
}

func spell(v reflect.Value) string {
	switch x := v.Interface().(type) {
	case string:
		quoted, _ := json.Marshal(x) // unlike Go's, its escapes are all TOML's too
		return string(quoted)
	case float64:
		return strconv.FormatFloat(x, 'g', -1, 64)
	case capacity:
		return strconv.Quote(x.String())
	case time.Duration:
		return strconv.Quote(spellTime(x))
	case unit.Rate:
		return strconv.Quote(notation.SpellRate(x))
	case unit.FrameRate:
		return strconv.Quote(notation.SpellFrameRate(x))
	}
	var parts []string
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			parts = append(parts, field.Tag.Get("toml")+" = "+spell(value))
		}
		return "{ " + strings.Join(parts, ", ") + " }"
	case reflect.Slice:
		for i := range v.Len() {
			parts = append(parts, spell(v.Index(i)))
		}
		if list := strings.Join(parts, ", "); len(list) < 64 {
			return "[" + list + "]"
		}
		return "[\n  " + strings.Join(parts, ",\n  ") + ",\n]"
	default:
		return fmt.Sprint(v)
	}
}

func spellTime(d time.Duration) string {
	switch {
	case d > 0 && d%time.Hour == 0:
		return fmt.Sprintf("%dh", int64(d/time.Hour))
	case d > 0 && d%time.Minute == 0:
		return fmt.Sprintf("%dmin", int64(d/time.Minute))
	default:
		return notation.SpellSpan(unit.Span{Time: d})
	}
}
