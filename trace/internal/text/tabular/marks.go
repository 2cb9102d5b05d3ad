package tabular

import (
	"bytes"
	"slices"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// settleMarks returns the dialect for the sizes. Where nothing in the file
// shows what the mark in 12.609 means, it is the reading that gives whole bits,
// given some other sign that these are sizes.
func (p *picker) settleMarks(d text.Dialect, size int, u cell.SizeUnit, vouched bool) text.Dialect {
	other := text.Dialect{Separator: d.Separator, DecimalComma: !d.DecimalComma}
	var example []byte
	for _, row := range p.rows {
		field := cell.At(row, size)
		a, _, err := cell.Size(d, field, u)
		b, _, otherErr := cell.Size(other, field, u)
		twoWays := d.MarksGuessed && err == nil && otherErr == nil && a != b && (u.Multiple <= 1 || slices.Contains(field, ','))
		if example == nil && err == nil && (twoWays || d.Separator == text.Whole && bytes.ContainsAny(field, ", ")) {
			example = field
		}
		vouched = vouched || !twoWays && err == nil // as 919 does
	}
	if example == nil {
		return d
	}
	if d.MarksGuessed && (vouched && p.fractions(d, size, u) > 0 && p.fractions(other, size, u) == 0 || u.Multiple > 1 && !d.DecimalComma) {
		d = other
	}
	n, _, _ := cell.Quantity(d, example)
	p.listing.Warnf("read %s and the like as one number (%.12g); the file does not rule out another reading", text.Quote(example), n.Float())
	return d
}

// fractions counts the values of column i that are no whole number of bits.
func (p *picker) fractions(d text.Dialect, i int, u cell.SizeUnit) (n int) {
	for _, row := range p.rows {
		if _, exact, err := cell.Size(d, cell.At(row, i), u); err == nil && !exact {
			n++
		}
	}
	return n
}
