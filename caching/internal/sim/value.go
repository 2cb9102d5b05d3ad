package sim

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/unit"
)

var bareWord = text.Pattern(`^[\w.][\w./: ]*[A-Za-z%]$`)

// isBareWord reports whether TOML would take a value if it were in quotes.
func isBareWord(value string) bool { return bareWord().MatchString(value) }

// A spelling reads text into a value of the type that it is filed under.
type spelling func(text string) (reflect.Value, error)

var spellings = map[reflect.Type]spelling{
	reflect.TypeFor[unit.Bits]():      spelled(notation.ParseSize),
	reflect.TypeFor[unit.Rate]():      spelled(notation.ParseRateOrZero),
	reflect.TypeFor[unit.FrameRate](): spelled(notation.ParseFrameRate),
	reflect.TypeFor[time.Duration]():  spelled(parseDuration),
	reflect.TypeFor[unit.Seconds](): spelled(func(text string) (unit.Seconds, error) {
		d, err := parseDuration(text)
		return unit.Seconds(d.Seconds()), err
	}),
}

func spelled[T any](parse func(string) (T, error)) spelling {
	return func(text string) (reflect.Value, error) {
		v, err := parse(text)
		return reflect.ValueOf(v), err
	}
}

func parseDuration(text string) (time.Duration, error) {
	span, err := notation.ParseSpan(text)
	if span.Frames != 0 {
		return 0, fmt.Errorf("%q counts frames: write a time, such as 30s or 2min", text)
	}
	return span.Time, err
}

func assignScalar(field reflect.Value, value any, tag reflect.StructTag) error {
	var text string
	switch v := value.(type) {
	case string:
		text = v
	case bool, int64, typed:
		text = fmt.Sprint(v)
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return errors.New("must be a finite number")
		}
		text = strconv.FormatFloat(v, 'f', -1, 64)
	default:
		return fmt.Errorf("must be a number or a text in quotes, not %s", describe(value))
	}
	if err := setText(field, text); err != nil {
		return err
	}
	if choices := strings.Fields(tag.Get("oneof")); len(choices) > 0 && !slices.Contains(choices, text) {
		return notation.Unknown("value", text, choices)
	}
	return checkBounds(field, text, tag)
}

func setText(field reflect.Value, text string) error {
	if custom, ok := field.Addr().Interface().(encoding.TextUnmarshaler); ok {
		return custom.UnmarshalText([]byte(text))
	}
	parse := spellings[field.Type()]
	switch {
	case parse != nil:
	case field.CanInt() || field.CanUint():
		parse = spelled(notation.ParseCount)
	case field.CanFloat():
		parse = spelled(notation.ParseNumber)
	case field.Kind() == reflect.Bool:
		parse = spelled(parseBool)
	default:
		field.SetString(text)
		return nil
	}
	v, err := parse(text)
	if err != nil {
		return err
	}
	field.Set(v.Convert(field.Type()))
	if !field.Convert(v.Type()).Equal(v) {
		return fmt.Errorf("%q is too large", text)
	}
	return nil
}

func parseBool(text string) (bool, error) {
	if text != "true" && text != "false" {
		return false, fmt.Errorf("%q is not true or false", text)
	}
	return text == "true", nil
}

func checkBounds(field reflect.Value, text string, tag reflect.StructTag) error {
	for _, bound := range []struct {
		tag, words string
		holds      func(v, limit float64) bool
	}{
		{"above", "above", func(v, limit float64) bool { return v > limit }},
		{"min", "at least", func(v, limit float64) bool { return v >= limit }},
		{"max", "at most", func(v, limit float64) bool { return v <= limit }},
	} {
		spelt, ok := tag.Lookup(bound.tag)
		if !ok {
			continue
		}
		limit := reflect.New(field.Type()).Elem()
		if err := setText(limit, spelt); err != nil {
			panic("bad tag " + string(tag) + ": " + err.Error())
		}
		float := reflect.TypeFor[float64]()
		if !bound.holds(field.Convert(float).Float(), limit.Convert(float).Float()) {
			return fmt.Errorf("must be %s %s, not %s", bound.words, spelt, text)
		}
	}
	return nil
}

func describe(value any) string {
	switch value.(type) {
	case map[string]any:
		return "a table"
	case []any:
		return "a list"
	case string, bool, int64, float64, typed:
		return "a single value"
	default:
		return "a date or a time of day"
	}
}
