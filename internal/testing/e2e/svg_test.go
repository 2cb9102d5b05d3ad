//go:build unix

package e2e

import (
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// The picture of a screen leaves only words to the browser's fonts, each
// stretched to its cells. Dots, rules and markers are shapes.
const (
	cellWidth, cellHeight, padding = 9, 18, 12
	paper, ink                     = "#16181d", "#dde1e8"
)

var theme = map[ansi.BasicColor]string{
	ansi.Red: "#f2737c", ansi.Green: "#9ad27a", ansi.Yellow: "#ebc671", ansi.Blue: "#6cb2f5",
	ansi.Magenta: "#d387e8", ansi.Cyan: "#56c7d6", ansi.BrightBlack: "#868d9a",
}

// rules and solids are paths from the middle of a cell.
var (
	rules = map[rune]string{
		'─': "m-4.5 0h9", '│': "m0-9v18", '┤': "m0-9v18m0-9h-4.5", '┬': "m-4.5 0h9m-4.5 0v6", '└': "m0-9v9h4.5",
	}
	solids = map[rune]string{'▲': "m0-5l4.5 9h-9z", '▸': "m-2.5-3.5l6 3.5l-6 3.5z"}
)

// A glyph is a cell of the screen.
type glyph struct {
	char          rune
	colour        string
	bold, reverse bool
}

func (s *session) glyphs() [][]glyph {
	s.mu.Lock()
	defer s.mu.Unlock()
	const bold, reverse = 1, 1 << 5 // the emulator's attributes
	rows := make([][]glyph, s.emulator.Height())
	for y := range rows {
		for x := range s.emulator.Width() {
			cell := s.emulator.CellAt(x, y)
			g := glyph{[]rune(cell.Content + " ")[0], ink, cell.Style.Attrs&bold != 0, cell.Style.Attrs&reverse != 0}
			if colour, ok := cell.Style.Fg.(ansi.BasicColor); ok {
				g.colour = theme[colour]
			}
			rows[y] = append(rows[y], g)
		}
	}
	return rows
}

// shape returns the attributes and the path that draw g about (x, y), or nothing for text.
func (g glyph) shape(x, y float64) (attributes, path string) {
	middle := fmt.Sprintf("M%g %g", x, y)
	switch {
	case g.reverse:
		return fmt.Sprintf(`fill="%s"`, g.colour), middle + "m-4.5-9h9v18h-9z"
	case solids[g.char] != "":
		return fmt.Sprintf(`fill="%s"`, g.colour), middle + solids[g.char]
	case rules[g.char] != "":
		return fmt.Sprintf(`stroke="%s" fill="none"`, g.colour), middle + rules[g.char]
	case g.char&^0xff != '\u2800':
		return "", ""
	}
	for bit, dot := range [8][2]float64{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {0, 3}, {1, 3}} {
		if g.char>>bit&1 != 0 {
			path += fmt.Sprintf("M%g %gh.1", x+(dot[0]-0.5)*cellWidth/2, y+(dot[1]-1.5)*cellHeight/4)
		}
	}
	return fmt.Sprintf(`stroke="%s" stroke-width="3" stroke-linecap="round"`, g.colour), path
}

func (g glyph) isText() bool {
	attributes, _ := g.shape(0, 0)
	return g.char != ' ' && (g.reverse || attributes == "")
}

// word returns the text that starts a row of glyphs, and how many it takes.
func word(row []glyph, left, top int) (element string, cells int) {
	var text []rune
	for _, g := range row {
		if !g.isText() || g.colour != row[0].colour || g.bold != row[0].bold || g.reverse != row[0].reverse {
			break
		}
		text = append(text, g.char)
	}
	fill, weight := row[0].colour, ""
	if row[0].reverse {
		fill = paper
	}
	if row[0].bold {
		weight = ` font-weight="bold"`
	}
	return fmt.Sprintf(`<text x="%d" y="%d" textLength="%d" fill="%s"%s>%s</text>`+"\n",
		left, top+cellHeight-4, len(text)*cellWidth, fill, weight, html.EscapeString(string(text))), len(text)
}

func (s *session) svg(title string) string {
	rows := s.glyphs()
	paths, words := map[string]string{}, ""
	for y, row := range rows {
		wordEnd := 0
		for x, g := range row {
			left, top := padding+x*cellWidth, padding+y*cellHeight
			if attributes, path := g.shape(float64(left)+cellWidth/2.0, float64(top)+cellHeight/2.0); path != "" {
				paths[attributes] += path
			}
			if g.isText() && x >= wordEnd {
				element, cells := word(row[x:], left, top)
				words, wordEnd = words+element, x+cells
			}
		}
	}
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img">
<title>%[3]s</title>
<rect width="%[1]d" height="%[2]d" rx="8" fill="%[4]s"/>
`, len(rows[0])*cellWidth+2*padding, len(rows)*cellHeight+2*padding, html.EscapeString(title), paper)
	for _, attributes := range slices.Sorted(maps.Keys(paths)) {
		fmt.Fprintf(&out, "<path %s d=\"%s\"/>\n", attributes, paths[attributes])
	}
	fmt.Fprintf(&out, "<g font-family=\"Menlo, 'DejaVu Sans Mono', Consolas, 'Liberation Mono', monospace\" font-size=\"15\">\n%s</g>\n</svg>\n", words)
	return out.String()
}
