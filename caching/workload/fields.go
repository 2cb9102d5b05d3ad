package workload

import (
	"bytes"
	"fmt"
	"math"
	"path"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// of returns the column's field in a row, or nil.
func (c *column) of(fields [][]byte) []byte {
	if c.at == 0 || c.at > len(fields) {
		return nil
	}
	return fields[c.at-1]
}

func misread(r role, field []byte, want string) error {
	if len(field) == 0 {
		return fmt.Errorf("the %s is missing", r)
	}
	return fmt.Errorf("the %s %s is not %s", r, text.Quote(field), want)
}

// scaled reads a number from 0 to limit, in multiples of factor.
func (lr *logReader) scaled(field []byte, factor, limit int64) (int64, bool) {
	if n, ok := text.Digits(field); ok {
		// In floating point, because dividing whole numbers is slow.
		return n * factor, float64(n)*float64(factor) <= float64(limit)
	}
	d, ok := lr.dialect.Number(field)
	if v := d.Float() * float64(factor); !ok || v < 0 || v > float64(limit) {
		return 0, false
	}
	for ; factor%10 == 0; factor /= 10 {
		d.Exp++
	}
	if factor != 1 {
		return int64(math.Round(d.Float() * float64(factor))), true
	}
	return d.Scaled(0) // exactly, for a time since 1970 has more digits than a float64
}

// optional reads a quantity that a row may leave empty, as 0.
func (lr *logReader) optional(fields [][]byte, r role, limit int64, want string) (int64, error) {
	field := lr.layout[r].of(fields)
	if len(field) == 0 {
		return 0, nil
	}
	n, ok := lr.scaled(field, lr.layout[r].factor, limit)
	if !ok {
		return 0, misread(r, field, want)
	}
	return n, nil
}

const aSize = "a number of bytes up to 1 TB"

func (lr *logReader) size(fields [][]byte) (unit.Bits, error) {
	field := lr.layout[sizeRole].of(fields)
	if at := lr.layout[sizeRole].at; lr.width > 0 && len(fields) > lr.width && at < len(fields) && len(field) <= 3 && len(fields[at]) == 3 {
		if _, isDigits := text.Digits(fields[at]); isDigits {
			return 0, fmt.Errorf("the size %s, followed by %s, could be one number or two: quote it, or save it without separators", field, fields[at])
		}
	}
	n, ok := lr.scaled(field, lr.layout[sizeRole].factor, int64(maxSize))
	if !ok && string(field) != "-" { // as web servers write 0
		return 0, misread(sizeRole, field, aSize)
	}
	if lr.dialect.MarksGuessed && !lr.dialect.DecimalComma && lr.layout[sizeRole].factor <= int64(unit.Byte) {
		if point := bytes.IndexByte(field, '.'); point > 0 && point <= 3 && point == len(field)-4 {
			lr.note("took the point in sizes like %s for a decimal one; if it marks thousands, save the log without it", field)
			lr.dialect.MarksGuessed = false // said once
		}
	}
	return unit.Bits(n), nil
}

func (lr *logReader) version(fields [][]byte) (uint8, error) {
	field := lr.layout[versionRole].of(fields)
	if len(field) == 0 {
		return 0, nil
	}
	n, ok := lr.scaled(field, 10, int64(10*len(lr.Shares)))
	if !ok || n == 0 || n%10 != 0 {
		return 0, misread(versionRole, field, fmt.Sprintf(
			"from 1 to %d, the scenario's versions; to ignore it, set --version-column none", len(lr.Shares)))
	}
	return uint8(n/10 - 1), nil
}

// video returns which of the given videos a row names. If none were given, the
// number is left for [names] to set.
func (lr *logReader) video(fields [][]byte) (int32, error) {
	id := lr.layout[idRole].of(fields)
	if len(id) == 0 {
		return 0, misread(idRole, id, "")
	}
	if len(lr.known) == 0 {
		return 0, nil
	}
	name := text.String(id)
	for _, name := range []string{name, path.Base(name)} {
		if video, ok := lr.known[name]; ok {
			return video, nil
		}
	}
	return 0, misread(idRole, id, fmt.Sprintf("the name of a video in the catalogue, such as %q", lr.options.Videos[0].Name))
}
