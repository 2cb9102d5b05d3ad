package plot

import (
	"cmp"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
)

// A label is text in a style.
type label struct {
	text  string
	style canvas.Style
}

func (p Plot) named() bool { return !p.NoLegend && len(p.Layers) > 1 }

// MarginIn returns how many columns on the right of area p keeps for names.
func (p Plot) MarginIn(area canvas.Area) int {
	const most = 28
	layers := make([]gathered, len(p.Layers))
	for i, l := range p.Layers {
		layers[i].Layer = l
		layers[i].Stroke = l.Stroke.in(area.Look())
	}
	chooseLetters(layers, area.Look())
	width, curves := 0, 0
	for i, name := range names(layers) {
		if layers[i].Stroke <= Filled && name != "" {
			width, curves = max(width, 1+area.Width(name)), curves+1
		}
	}
	if !p.named() || curves < 2 {
		width = 0
	}
	// A label on a level would have to cover an area, so it gets a word here.
	for _, m := range p.Marks {
		if m.isLevel() && m.Label != "" && p.standing() {
			width = max(width, 1+area.Width(m.word()))
		}
	}
	return max(min(width, area.W/3, most), p.Margin)
}

// Align gives one margin to plots that are stacked in area, so that their x axes agree.
func Align(area canvas.Area, plots ...*Plot) {
	width := 0
	for _, p := range plots {
		width = max(width, p.MarginIn(area))
	}
	for _, p := range plots {
		p.Margin = width
	}
}

// names puts each line's letter before its name, unless all names start with theirs.
func names(layers []gathered) []string {
	plain := !slices.ContainsFunc(layers, func(l gathered) bool {
		return l.Letter != 0 && !strings.HasPrefix(l.Name, string(l.Letter))
	})
	names := make([]string, len(layers))
	for i, l := range layers {
		if names[i] = l.Name; !plain && l.Letter != 0 {
			names[i] = string(l.Letter) + " " + l.Name
		}
	}
	return names
}

// An ending is a name, and the height at which its curve leaves the field.
type ending struct {
	label
	y float64
}

// drawNames names each curve at its end. Bars, crosses and any curve that
// has no room near its end get a key in the heading.
func (d *drawing) drawNames() {
	const narrowest = 5
	var keys []label
	for i, name := range slices.Backward(names(d.layers)) {
		l := d.layers[i]
		x, y := d.end(l)
		width := d.Field.Width(name)
		near := slices.DeleteFunc(d.after(x, d.row(y), width), func(s spot) bool { return !d.isFree(s) })
		switch {
		case x < 0 || name == "":
		case l.Stroke <= Filled && len(near) > 0:
			d.write(near[0], label{name, l.Colour})
		case l.Stroke <= Filled && x >= d.Field.W*3/4 && d.hasMarginFor(min(width, narrowest)):
			d.endings = append(d.endings, ending{label{shortened(d.margin, name), l.Colour}, y})
		default:
			keys = append(keys, label{l.Legend(d.Field.Look()) + " " + l.Name, l.Colour})
		}
	}
	slices.Reverse(keys)
	d.keys = append(d.keys, keys...)
}

// after lists the spots that follow a cell, the nearest first.
func (d *drawing) after(x, row, width int) []spot {
	return []spot{{x + 2, row, width}, {x + 2, row - 1, width}, {x + 2, row + 1, width}}
}

func (d *drawing) hasMarginFor(width int) bool {
	return d.margin.W >= width && len(d.endings) < d.margin.H
}

func (d *drawing) drawEndings() {
	margin, endings := d.margin, d.endings
	slices.SortStableFunc(endings, func(a, b ending) int { return cmp.Compare(b.y, a.y) })
	rows := make([]int, len(endings))
	for i, e := range endings {
		rows[i] = d.row(e.y)
	}
	for i, row := range spread(rows, margin.H) {
		margin.Text(0, row, endings[i].text, endings[i].style)
	}
}

// end returns the last column of a layer and its value there; x is -1 if it has none.
func (d *drawing) end(l gathered) (x int, y float64) {
	for x = d.Field.W - 1; x >= 0; x-- {
		if y, ok := l.at(x); ok && d.y.holds(y) {
			return x, y
		}
	}
	return -1, 0
}

// shortened drops the middle of a name that is too long, since names that start
// alike tend to differ at the end.
func shortened(area canvas.Area, name string) string {
	shown := area.Tail(name, 1<<20)
	if area.Width(shown) <= area.W {
		return shown
	}
	head := ansi.Truncate(shown, area.W/3, "")
	return head + area.Tail(shown, area.W-area.Width(head))
}

// spread moves ascending rows as little as it can, so that no two are the same
// and all are below height. Rows that collide form a block about their mean.
func spread(rows []int, height int) []int {
	type block struct{ sum, n int } // sum is of where each member would have the block start
	start := func(b block) int { return min(max((2*b.sum+b.n)/(2*b.n), 0), height-b.n) }
	var blocks []block
	for _, row := range rows {
		b := block{row, 1}
		for len(blocks) > 0 {
			above := blocks[len(blocks)-1]
			if start(above)+above.n <= start(b) {
				break
			}
			b, blocks = block{above.sum + b.sum - above.n*b.n, above.n + b.n}, blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	var apart []int
	for _, b := range blocks {
		for i := range b.n {
			apart = append(apart, start(b)+i)
		}
	}
	return apart
}
