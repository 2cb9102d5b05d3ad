package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// A picker settles the columns' roles.
type picker struct {
	sample
	names   []name // one for each column; empty where there is no heading
	listing *raw.Listing
}

// ofKind returns the columns of one kind.
func (p *picker) ofKind(kind cell.Kind) []int {
	return p.where(func(_ name, c cell.Column) bool { return c.Kind == kind })
}

func (p *picker) where(test func(name, cell.Column) bool) (found []int) {
	for i, c := range p.columns {
		if test(p.names[i], c) {
			found = append(found, i)
		}
	}
	return found
}

// first is where for a role that only one column can have. It is -1 for none.
func (p *picker) first(test func(name, cell.Column) bool) int {
	return append(p.where(test), -1)[0]
}

// label returns how messages call column i.
func (p *picker) label(i int) string {
	if p.names[i].text == "" {
		return strconv.Itoa(i + 1)
	}
	return fmt.Sprintf("%d %s", i+1, text.Quote([]byte(p.names[i].text)))
}

func (p *picker) list(columns ...int) string {
	const most = 8
	var items []string
	for _, i := range columns[:min(most, len(columns))] {
		if items = append(items, p.label(i)); p.columns[i].Numeric() {
			items[len(items)-1] += " (" + p.columns[i].Examples() + ")"
		}
	}
	if len(columns) > most {
		items = append(items, "…")
	}
	return strings.Join(items, ", ")
}

func (p *picker) everything() string {
	return p.list(p.where(func(name, cell.Column) bool { return true })...)
}

// size returns the column of sizes: the one asked for, or the one so named, or
// the only one without a name whose values could be sizes.
func (p *picker) size(asked string) (int, error) {
	if asked != "" {
		return p.find(asked)
	}
	found := p.sizeByName()
	if len(found) == 2 && p.areTwins(found[0], found[1]) {
		return found[0], nil
	}
	if found == nil {
		found = p.sizeByValues()
	}
	switch {
	case len(found) == 1:
		p.doubtSize(found[0])
		return found[0], nil
	case len(found) > 1:
		return 0, fmt.Errorf("cannot tell which column is the size; choose with --column: %s", p.list(found...))
	case p.names[0].text == "" && (p.isProse() || !slices.ContainsFunc(p.columns, cell.Column.Numeric)):
		return 0, errNoRows
	}
	seems := ""
	if p.first(holdsRates) >= 0 {
		seems = ", which lists rates"
	} else if len(p.columns) == 1 && p.names[0].role == timeRole {
		seems = ", which lists times"
	}
	return 0, fmt.Errorf("found no size column in this table%s: %s, or choose with --column among %s", seems, openVideo, p.everything())
}

// sizeByName prefers "size" to "total size", and that to "header size". The last
// may be only a part, so any column that looks like sizes stands beside it.
func (p *picker) sizeByName() []int {
	named := func(n name, c cell.Column) bool { return n.role == sizeRole && c.Kind == cell.Number }
	if found := p.where(func(n name, c cell.Column) bool { return named(n, c) && n.plain && c.Distinct > 1 }); found != nil {
		return found
	}
	// A total that falls now and then is of one frame's parts, and no running sum.
	if found := p.where(func(n name, c cell.Column) bool {
		return n.isTotalSize() && c.Kind == cell.Number && c.LooksLikeSizes()
	}); found != nil || p.first(named) < 0 {
		return found
	}
	return p.where(func(n name, c cell.Column) bool {
		return named(n, c) || n.role == unknownRole && c.Kind == cell.Number && c.LooksLikeSizes()
	})
}

func (p *picker) sizeByValues() []int {
	eligible := func(i int) bool { return p.names[i].saysNothing() || len(p.columns) == 1 && p.mayBeTitle() }
	switch numeric := p.ofKind(cell.Number); {
	case p.first(func(n name, _ cell.Column) bool { return n.isPlainSize() }) >= 0, p.isProse():
		return nil
	case len(numeric) == 1 && eligible(numeric[0]):
		return numeric
	}
	return cell.SizeCandidates(p.columns, eligible)
}

// mayFollowThousands reports whether the column before the sizes could be
// their thousands, cut off by a comma.
func (p *picker) mayFollowThousands(size int) bool {
	if size == 0 || p.names[size].text != "" {
		return false
	}
	c := p.columns[size-1]
	return c.Kind == cell.Number && c.Whole && c.Min() >= 1 && c.Max() <= 999 && !c.Rising()
}

// areTwins reports whether two columns are the same sizes in bits and in bytes.
func (p *picker) areTwins(i, j int) bool {
	a, b := p.names[i].sizeUnit, p.names[j].sizeUnit
	return a.Base != 0 && b.Base != 0 && slices.EqualFunc(p.columns[i].Values, p.columns[j].Values, func(x, y float64) bool {
		return x*float64(a.Base)*float64(a.Multiple) == y*float64(b.Base)*float64(b.Multiple)
	})
}

// find returns the column with the given name or number.
func (p *picker) find(asked string) (int, error) {
	if n, err := strconv.Atoi(strings.TrimSpace(asked)); err == nil {
		if n < 1 || n > len(p.columns) {
			return 0, fmt.Errorf("no column %d for --column: there are %s", n, p.everything())
		}
		return n - 1, nil
	}
	want := newName(asked)
	found := p.where(func(n name, _ cell.Column) bool { return strings.EqualFold(n.text, want.text) })
	if last := len(want.words); found == nil && last > 0 && !strings.ContainsAny(asked, "0123456789") {
		// The unit may be left off, but digits tell columns apart.
		found = p.where(func(n name, _ cell.Column) bool { return slices.Equal(n.words[:min(last, len(n.words))], want.words) })
	}
	switch len(found) {
	case 0:
		return 0, fmt.Errorf("no column %s for --column: there are %s", text.Quote([]byte(asked)), p.everything())
	case 1:
		return found[0], nil
	}
	return 0, fmt.Errorf("--column %s could be %s: give its number", text.Quote([]byte(asked)), p.list(found...))
}

// sizeUnit returns the unit that is stated nearest to the sizes, and the
// column that repeats it on each row, or -1.
func (p *picker) sizeUnit(size int, stated cell.SizeUnit) (u cell.SizeUnit, column int) {
	inCell, _ := cell.SizeUnitOf(p.columns[size].UnitWord)
	var beside, ofFormat cell.SizeUnit
	if column = -1; size+1 < len(p.columns) && p.columns[size+1].Kind == cell.Unit {
		column = size + 1
		beside = unitIn(cell.At(p.rows[0], column))
	}
	if anyNamed(p.names, "picttype pktsize ptstime dtstime") {
		ofFormat = cell.Bytes // ffprobe's names, which plotbitrate keeps
	}
	return cmp.Or(inCell, beside, p.names[size].sizeUnit, stated, ofFormat), column
}

func unitIn(field []byte) cell.SizeUnit {
	u, _ := cell.SizeUnitOf(strings.Trim(string(field), "[]()"))
	return u
}
