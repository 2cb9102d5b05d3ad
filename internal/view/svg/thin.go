package svg

import (
	"math"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

// A spot is a place within the axes, each of which runs from 0 to 1.
type spot struct{ x, y float64 }

// columns is about one for each point of the axes' width.
const columns = 400

// A thinner reduces a line to four spots a column: where it enters, its lowest,
// its highest and where it leaves. Drawn a column wide, that looks the same.
type thinner struct {
	runs [][]spot // broken at gaps
	run  []spot

	open                   bool
	first, low, high, last spot
	highComesLater         bool
}

func (t *thinner) add(s spot) {
	if t.open && int(s.x*columns) != int(t.first.x*columns) {
		t.closeColumn()
	}
	switch {
	case !t.open:
		t.open, t.first, t.low, t.high = true, s, s, s
	case s.y < t.low.y:
		t.low, t.highComesLater = s, false
	case s.y > t.high.y:
		t.high, t.highComesLater = s, true
	}
	t.last = s
}

func (t *thinner) closeColumn() {
	spots := []spot{t.first, t.high, t.low, t.last}
	if t.highComesLater {
		spots[1], spots[2] = t.low, t.high
	}
	for _, s := range spots {
		if len(t.run) == 0 || s != t.run[len(t.run)-1] {
			t.run = append(t.run, s)
		}
	}
	t.open = false
}

func (t *thinner) gap() {
	if t.open {
		t.closeColumn()
		t.runs, t.run = append(t.runs, t.run), nil
	}
}

// thinLine returns the unbroken runs of a line or of steps.
func thinLine(s figure.Series, x, y axis) [][]spot {
	var t thinner
	for i := range s.Len {
		px, py := s.At(i)
		if s.Style == figure.Steps && t.open && finite(px) {
			t.add(spot{x.place(px), t.last.y})
		}
		if finite(px) && finite(py) {
			t.add(spot{x.place(px), y.place(py)})
		} else {
			t.gap()
		}
	}
	t.gap()
	return t.runs
}

// travel returns how far runs go up and down in all, in heights of the axes.
func travel(runs [][]spot) float64 {
	sum := 0.0
	for _, run := range runs {
		for i := 1; i < len(run); i++ {
			sum += math.Abs(run[i].y - run[i-1].y)
		}
	}
	return sum
}

// A cloud counts the points in each cell of a grid over the axes.
type cloud [cloudColumns][cloudRows]int32

// A cell is about 1.3 points square.
const cloudColumns, cloudRows = 320, 140

func (c *cloud) add(s spot) {
	c[min(int(s.x*cloudColumns), cloudColumns-1)][min(max(int(s.y*cloudRows), 0), cloudRows-1)]++
}

// contest leaves each cell to whichever cloud has more points in it. Were one
// drawn over the other, a long film would show nothing of its B frames.
func (c *cloud) contest(other *cloud) {
	for column := range c {
		for row, count := range c[column] {
			if count >= other[column][row] {
				other[column][row] = 0
			} else {
				c[column][row] = 0
			}
		}
	}
}

// stretches calls visit for each run of full cells up a column.
func (c *cloud) stretches(visit func(column, from, to int)) {
	for column := range c {
		for row := 0; row < cloudRows; row++ {
			from := row
			for row < cloudRows && c[column][row] > 0 {
				row++
			}
			if row > from {
				visit(column, from, row)
			}
		}
	}
}
