package playlist

import (
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
)

// A template is a segment's name with the places for its number and its time
// (ISO/IEC 23009-1, 5.3.9.4.4).
type template []piece

// A piece is text, and then perhaps a number.
type piece struct {
	text       string
	identifier string // "Number", "Time" or ""
	width      int
	base       int
}

var identifierPattern = text.Pattern(`\$(?:(RepresentationID|Number|Time|Bandwidth|SubNumber)(?:%0?(\d{0,2})([diuxo]))?)?\$`)

var bases = map[string]int{"": 10, "d": 10, "i": 10, "u": 10, "x": 16, "o": 8}

// template reads the text of one of n's attributes, and puts in what is the same for each segment.
func (r *representation) template(n *node, text string) (template, error) {
	var t template
	length := 0
	for len(text) > 0 && length <= maxReference {
		m := identifierPattern().FindStringSubmatch(text)
		if m == nil {
			m = []string{"", "end", "", ""}
		}
		p, rest := piece{text: text}, ""
		if m[0] != "" {
			p.text, rest, _ = strings.Cut(text, m[0])
		}
		if before, _, _ := strings.Cut(p.text, "?"); strings.Contains(before, "$Number") || strings.Contains(before, "$Time") {
			return nil, errorAt(n.line, "a template's number must be written as $Number$ or $Number%%05d$")
		}
		p.width, _ = strconv.Atoi(m[2])
		p.base = bases[m[3]]
		switch m[1] {
		case "":
			p.text += "$"
		case "RepresentationID":
			p.text += r.levels[0].get("id")
		case "Bandwidth":
			p.text = string(p.append([]byte(p.text), int64(rate(r.levels[0].get("bandwidth")))))
		case "SubNumber":
			return nil, errorAt(n.line, "segment sequences ($SubNumber$) are not supported")
		case "Number", "Time":
			p.identifier = m[1]
		}
		t, text, length = append(t, p), rest, length+len(p.text)+p.width+1
	}
	if length > maxReference {
		return nil, errorAt(n.line, "%w", errTooLong)
	}
	return t, nil
}

func (p piece) append(name []byte, v int64) []byte {
	digits := strconv.FormatInt(v, p.base)
	for range p.width - len(digits) {
		name = append(name, '0')
	}
	return append(name, digits...)
}

func (t template) fill(number, time int64) string {
	name := make([]byte, 0, 128)
	for _, p := range t {
		switch name = append(name, p.text...); p.identifier {
		case "Number":
			name = p.append(name, number)
		case "Time":
			name = p.append(name, time)
		}
	}
	return string(name)
}
