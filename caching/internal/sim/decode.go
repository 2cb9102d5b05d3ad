package sim

import (
	"bytes"
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
)

const maxScenarioBytes = 4 << 20

// unpaste undoes what a web page or a word processor does to spaces and quotes.
var unpaste = strings.NewReplacer("\u00a0", " ", "“", `"`, "”", `"`)

// Decode reads a TOML scenario over the defaults that into already holds. It
// stops at the first unknown key or bad value, with one line that names the
// file, the line and the key.
//
// Only fields with a `toml:"name"` tag can be set. A field may be:
//
//   - unit.Bits, unit.Rate, unit.Seconds, time.Duration or unit.FrameRate,
//     spelled as on the command line;
//   - a bool, a string, a whole number or a float64 (which may be "2.5%");
//   - an [encoding.TextUnmarshaler];
//   - a struct, whose unmentioned fields keep their values;
//   - a slice or a map by string of these, which is replaced whole. A lone
//     value stands for a list of one;
//   - a pointer to one of these, which stays nil unless it is mentioned.
//
// No number may be negative or infinite. The tags `above:"0"`, `min:"1"` and
// `max:"24h"` bound a number, or each of a list, and `oneof:"a b"` a string.
func Decode[S any](name string, r io.Reader, into *S, overrides ...Override) (Source, error) {
	source := Source{name: name, overrides: overrides}
	data, err := readText(r)
	if err != nil {
		return source, text.InFile(name, err)
	}
	document := map[string]any{}
	if toml.Unmarshal(data, &document) != nil {
		data, document = []byte(unpaste.Replace(string(data))), map[string]any{}
		if err := toml.Unmarshal(data, &document); err != nil {
			return source, syntaxError(name, data, err)
		}
	}
	source.lines = keyLines(data)
	for _, o := range overrides {
		if err := o.apply(document, strings.Split(o.Key, ".")); err != nil {
			return source, err
		}
	}
	return source, source.Locate(source.assign(reflect.ValueOf(into).Elem(), document, "", ""))
}

// readText returns the text of r as UTF-8 with LF line ends.
func readText(r io.Reader) ([]byte, error) {
	lines, err := text.NewLines(r)
	if err != nil {
		return nil, err
	}
	var data []byte
	for lines.Next() {
		data = append(append(data, text.String(text.Trim(lines.Bytes()))...), '\n')
		if len(data) > maxScenarioBytes {
			return nil, errors.New("too large to be a scenario, which is a short TOML file")
		}
	}
	return data, lines.Err()
}

func syntaxError(name string, data []byte, err error) error {
	bad, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return fmt.Errorf("%s: not TOML: %w", name, err)
	}
	row, _ := bad.Position()
	line := string(bytes.Split(data, []byte("\n"))[row-1])
	line, _, _ = strings.Cut(line, "#")
	// The commonest slip is to write 8MB as on the command line.
	if key, value, ok := strings.Cut(line, "="); ok {
		if value = strings.TrimSpace(value); isBareWord(value) {
			return fmt.Errorf("%s:%d: %s: put the value in quotes: %q", name, row, strings.TrimSpace(key), value)
		}
	}
	return fmt.Errorf("%s:%d: not TOML: %s", name, row, strings.TrimPrefix(bad.Error(), "toml: "))
}

// assign stores a value of the document, found at key, in a field.
func (s Source) assign(field reflect.Value, value any, key string, tag reflect.StructTag) error {
	_, custom := field.Addr().Interface().(encoding.TextUnmarshaler)
	switch kind := field.Kind(); {
	case custom || spellings[field.Type()] != nil:
	case kind == reflect.Pointer:
		fresh := reflect.New(field.Type().Elem())
		if !field.IsNil() {
			fresh.Elem().Set(field.Elem())
		}
		field.Set(fresh)
		return s.assign(field.Elem(), value, key, tag)
	case kind == reflect.Slice:
		return s.assignList(field, value, key, tag)
	case kind == reflect.Struct || kind == reflect.Map:
		table, ok := value.(map[string]any)
		if !ok {
			return Refuse(key, "must be a table, as in [%s], not %s", key, describe(value))
		}
		if kind == reflect.Map {
			return s.assignMap(field, table, key, tag)
		}
		return s.assignStruct(field, table, key)
	}
	if err := assignScalar(field, value, tag); err != nil {
		return &fault{key, err}
	}
	return nil
}

func (s Source) assignList(field reflect.Value, value any, key string, tag reflect.StructTag) error {
	values, isList := value.([]any)
	if t, ok := value.(typed); ok {
		if field.Type().Elem().Kind() == reflect.Slice {
			return Refuse(key, `write a list of lists as in a file: [["a", "b"], ["c"]]`)
		}
		values, isList = t.list(), true
	} else if !isList {
		values = []any{value}
	}
	field.Set(reflect.MakeSlice(field.Type(), len(values), len(values)))
	for i, v := range values {
		at := key
		if isList {
			at = item(key, i)
		}
		if err := s.assign(field.Index(i), v, at, tag); err != nil {
			return err
		}
	}
	return nil
}

func (s Source) assignMap(field reflect.Value, table map[string]any, key string, tag reflect.StructTag) error {
	field.Set(reflect.MakeMap(field.Type()))
	for _, name := range s.inOrder(table, key) {
		element := reflect.New(field.Type().Elem()).Elem()
		if err := s.assign(element, table[name], join(key, name), tag); err != nil {
			return err
		}
		field.SetMapIndex(reflect.ValueOf(name).Convert(field.Type().Key()), element)
	}
	return nil
}

func (s Source) assignStruct(field reflect.Value, table map[string]any, key string) error {
	fields, names := keysOf(field.Type())
	for _, name := range s.inOrder(table, key) {
		i := slices.Index(names, name)
		if i < 0 {
			return unknownKey(join(key, name), name, field.Type())
		}
		if err := s.assign(field.FieldByIndex(fields[i].Index), table[name], join(key, name), fields[i].Tag); err != nil {
			return err
		}
	}
	return nil
}

func keysOf(t reflect.Type) (fields []reflect.StructField, names []string) {
	for _, f := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(f.Tag.Get("toml"), ","); name != "" && name != "-" {
			fields, names = append(fields, f), append(names, name)
		}
	}
	return fields, names
}

func unknownKey(key, name string, table reflect.Type) error {
	fields, valid := keysOf(table)
	var homes []string
	for i, f := range fields {
		if f.Type.Kind() == reflect.Struct {
			if _, inner := keysOf(f.Type); slices.Contains(inner, name) {
				homes = append(homes, join(valid[i], name))
			}
		}
	}
	if len(homes) > 0 {
		return Refuse(key, "unknown key: did you mean %s?", strings.Join(homes, " or "))
	}
	if near := notation.Nearest(name, valid); near != "" {
		return Refuse(key, "unknown key: did you mean %s?", near)
	}
	return Refuse(key, "unknown key: use one of %s", strings.Join(valid, ", "))
}

// inOrder returns a table's keys as the file has them, so that the first fault
// is the one reported.
func (s Source) inOrder(table map[string]any, key string) []string {
	return slices.SortedFunc(maps.Keys(table), func(a, b string) int {
		return cmp.Or(cmp.Compare(s.lines[join(key, a)], s.lines[join(key, b)]), cmp.Compare(a, b))
	})
}
