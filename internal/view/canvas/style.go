package canvas

import "strconv"

// A Style is at most one colour, and any attributes.
type Style uint8

// The colours are those of the terminal's own theme, since its background is
// unknown. Black and white are left out, as one of them is always illegible.
const (
	Plain Style = iota
	Red
	Green
	Yellow
	Blue
	Magenta
	Cyan
	grey

	colours Style = 7
)

// The attributes, which also show without colour.
const (
	Bold  Style = 8 << iota
	Faint       // with no colour of its own it is grey, which more terminals show than dimness
	Reverse
)

// An Ink is a colour of a picture, beyond the theme's. The zero value is none.
type Ink uint32

const (
	indexed Ink = 1 << (24 + iota)
	direct
)

// Indexed returns one of the 256 colours.
func Indexed(n uint8) Ink { return indexed | Ink(n) }

// RGB returns a true colour.
func RGB(r, g, b uint8) Ink { return direct | Ink(r)<<16 | Ink(g)<<8 | Ink(b) }

// A finish is all that an escape sequence sets.
type finish struct {
	style       Style
	fore, paper Ink
}

// in returns f as a terminal with the given look is to show it.
func (f finish) in(look Look) finish {
	switch {
	case !look.Colour:
		return finish{style: f.style &^ colours}
	case f.style&(colours|Faint) == Faint:
		f.style = f.style&^Faint | grey
	}
	return f
}

func (f finish) coloured() bool { return f.style&colours != Plain || f.fore != 0 }

// showsWhenBlank reports whether a space in this finish can be seen.
func (f finish) showsWhenBlank() bool { return f.style&Reverse != 0 || f.paper != 0 }

// appendChange appends the one sequence that switches from f to next, naming
// only what differs.
func (f finish) appendChange(out []byte, next finish) []byte {
	out = append(out, "\x1b["...)
	if next == (finish{}) {
		return append(out, 'm')
	}
	if f.style&^colours&^next.style != 0 || f.coloured() && !next.coloured() || f.paper != 0 && next.paper == 0 {
		out, f = appendCodes(out, 0), finish{}
	}
	for _, a := range [...]struct {
		attribute Style
		code      uint8
	}{{Bold, 1}, {Faint, 2}, {Reverse, 7}} {
		if next.style&^f.style&a.attribute != 0 {
			out = appendCodes(out, a.code)
		}
	}
	switch colour := next.style & colours; colour {
	case f.style & colours, Plain:
	case grey:
		out = appendCodes(out, 90)
	default:
		out = appendCodes(out, 30+uint8(colour))
	}
	if next.fore != f.fore {
		out = next.fore.appendCodes(out, 38)
	}
	if next.paper != f.paper {
		out = next.paper.appendCodes(out, 48)
	}
	out[len(out)-1] = 'm'
	return out
}

func (i Ink) appendCodes(out []byte, ground uint8) []byte {
	switch {
	case i&direct != 0:
		return appendCodes(out, ground, 2, uint8(i>>16), uint8(i>>8), uint8(i))
	case i&indexed != 0:
		return appendCodes(out, ground, 5, uint8(i))
	}
	return out
}

func appendCodes(out []byte, codes ...uint8) []byte {
	for _, code := range codes {
		out = append(strconv.AppendUint(out, uint64(code), 10), ';')
	}
	return out
}
