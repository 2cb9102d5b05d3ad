package notation

import (
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// The Spell functions write a value so that parsing it gives the same value.

// SpellSize writes a size for [ParseSize].
func SpellSize(b unit.Bits) string {
	if b%unit.Byte != 0 {
		return strconv.FormatInt(int64(b), 10) + "bit"
	}
	return thousands(strconv.FormatInt(int64(b/unit.Byte), 10)) + "B"
}

// SpellRate writes a rate for [ParseRate].
func SpellRate(r unit.Rate) string {
	return thousands(strconv.FormatFloat(float64(r), 'f', -1, 64))
}

// thousands trades a whole number's trailing groups of zeros for a prefix.
func thousands(number string) string {
	prefix := ""
	for _, next := range []string{"k", "M", "G", "T"} {
		rest, ok := strings.CutSuffix(number, "000")
		if !ok {
			break
		}
		number, prefix = rest, next
	}
	return number + prefix
}

// SpellSpan writes a span that is either frames or time for [ParseSpan].
func SpellSpan(s unit.Span) string {
	if s.Frames != 0 {
		return strconv.FormatInt(s.Frames, 10) + "f"
	}
	const perSecond = 1_000_000_000
	ns := int64(s.Time)
	fraction := strconv.FormatInt(perSecond+ns%perSecond, 10)[1:]
	return trimZeros(strconv.FormatInt(ns/perSecond, 10)+"."+fraction) + "s"
}

// SpellFrameRate writes a frame rate for [ParseFrameRate].
func SpellFrameRate(r unit.FrameRate) string {
	if 1_000_000%r.Den == 0 {
		return strconv.FormatFloat(r.PerSecond(), 'f', -1, 64)
	}
	return strconv.FormatInt(r.Num, 10) + "/" + strconv.FormatInt(r.Den, 10)
}
