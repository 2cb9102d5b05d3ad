package playlist

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/vbrtui/vbrtui/internal/text"
)

const byteOrderMark = "\uFEFF"

// decode returns data as UTF-8, and its encoding if that was UTF-16, as some
// Windows tools write. A byte-order mark is kept.
func decode(data []byte) ([]byte, encoding.Encoding) {
	var order unicode.Endianness
	switch start := string(data[:min(len(data), 2)]); start {
	case "\xFF\xFE", "#\x00", "<\x00":
		order = unicode.LittleEndian
	case "\xFE\xFF", "\x00#", "\x00<":
		order = unicode.BigEndian
	default:
		return data, nil
	}
	wide := unicode.UTF16(order, unicode.IgnoreBOM)
	text, _ := wide.NewDecoder().Bytes(data) // what is invalid is replaced, not refused
	return text, wide
}

var (
	// A list of songs also starts with #EXTM3U, and is refused later, with a reason.
	hlsStart = text.Pattern(`^\x{FEFF}?(\s*#.*\n)*?\s*#EXT(M3U|-X-)`)
	mpdStart = text.Pattern(`^\x{FEFF}?(?s:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*<([\w.-]+:)?MPD[\s>/]`)
)

func formatOf(text []byte) Format {
	// Every input comes here, and few need a pattern compiled.
	switch head := text[:min(len(text), 64<<10)]; {
	case bytes.Contains(head, []byte("#EXT")) && hlsStart().Match(head):
		return HLS
	case bytes.Contains(head, []byte("MPD")) && mpdStart().Match(head):
		return DASH
	}
	return ""
}

// Recognise reports whether head starts an HLS playlist or a DASH MPD.
func Recognise(head []byte) bool {
	text, _ := decode(head)
	return formatOf(text) != ""
}

// A place is where a figure stands in a manifest's text. For one that is
// absent it is empty, with the words to put around the figure.
type place struct {
	from, to      int
	before, after string
}

// Figures are what a claim should be, in bits a second. Zero changes nothing.
type Figures struct{ Bandwidth, Average int64 }

// Rewrite returns the manifest with other figures, and every other byte as it was.
func (p *Package) Rewrite(figures map[*Claim]Figures) ([]byte, error) {
	type edit struct {
		place
		value int64
	}
	var edits []edit
	for _, r := range p.Renditions {
		for _, c := range r.Claims {
			edits = append(edits, edit{c.bandwidth, figures[c].Bandwidth}, edit{c.average, figures[c].Average})
		}
	}
	edits = slices.DeleteFunc(edits, func(e edit) bool { return e.value <= 0 || e.to == 0 })
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(a.from, b.from) })
	var out bytes.Buffer
	done := 0
	for _, e := range edits {
		out.Write(p.text[done:e.from])
		out.WriteString(e.before + strconv.FormatInt(e.value, 10) + e.after)
		done = e.to
	}
	out.Write(p.text[done:])
	if p.encoding != nil {
		return p.encoding.NewEncoder().Bytes(out.Bytes())
	}
	return out.Bytes(), nil
}

// number reads a number from 0 to limit, and nothing else.
func number(text string, limit float64) (float64, bool) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(v >= 0 && v <= limit) {
		return 0, false
	}
	return v, true
}

// whole reads a whole number that leaves room to add another to it.
func whole(text string) (int64, bool) {
	v, err := strconv.ParseInt(strings.TrimSpace(text), 10, 63)
	if err != nil || v < 0 {
		return 0, false
	}
	return v, true
}
