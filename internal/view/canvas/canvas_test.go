package canvas

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"pgregory.net/rapid"
)

func TestText(t *testing.T) {
	for _, c := range []struct {
		look       Look
		text, want string
	}{
		{Look{}, "abc", "abc"},
		{Look{}, "abcdefghijk", "abcdefg…"},
		{Look{}, "映画映画映", "映画映…"},
		{Look{}, "e\u0301\x1b[", "e\u0301\\x1b["},
		{Look{ASCII: true}, "é ±1 映", "e +-1 ?"},
		{Look{ASCII: true}, "abcdefghijk", "abcde..."},
	} {
		canvas := New(8, 1, c.look)
		if canvas.Area().Text(0, 0, c.text, Plain); canvas.String() != c.want {
			t.Errorf("%q is drawn as %q, want %q", c.text, canvas.String(), c.want)
		}
	}
}

func TestOverdrawingHalfAWideCharacterBlanksTheRest(t *testing.T) {
	c := New(6, 1, Look{})
	c.Area().Text(0, 0, "映画映", Plain)
	c.Area().Set(1, 0, 'a', Plain)
	c.Area().Set(2, 0, 'b', Plain)
	if got := c.String(); got != " ab 映" {
		t.Errorf("got %q", got)
	}
}

func TestStyles(t *testing.T) {
	for look, want := range map[Look]string{
		{Colour: true}: "\x1b[31ma b\x1b[1;32mc\x1b[md",
		{}:             "a b\x1b[1mc\x1b[md",
	} {
		c := New(9, 1, look)
		c.Area().Text(0, 0, "a b", Red)
		c.Area().Text(3, 0, "c", Green|Bold)
		c.Area().Text(4, 0, "d  ", Plain)
		if got := c.String(); got != want {
			t.Errorf("%+v: got %q, want %q", look, got, want)
		}
	}
}

// Only changes of style are sent, so each cell is checked in an emulator
// against the same cell drawn alone.
func TestAStyleDoesNotDependOnTheOneBefore(t *testing.T) {
	const width = 6
	shown := func(c *Canvas) *vt.Emulator {
		e := vt.NewEmulator(width+1, 1)
		if _, err := e.WriteString(c.String() + "x"); err != nil {
			t.Fatal(err)
		}
		return e
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		look := Look{Colour: random.IntN(4) > 0}
		row := New(width, 1, look)
		var alone []*Canvas
		for x := range width {
			alone = append(alone, New(1, 1, look))
			style, painted := Style(random.IntN(7)|random.IntN(8)<<3), look.Colour && random.IntN(3) == 0
			upper, lower := Indexed(uint8(20+random.IntN(2))), RGB(1, 2, uint8(random.IntN(2)))
			for _, cell := range []Area{row.Area().Sub(x, 0, 1, 1), alone[x].Area()} {
				if cell.Set(0, 0, 'a', style); painted {
					cell.Paint(0, 0, upper, lower)
				}
			}
		}
		together := shown(row)
		for x, c := range append(alone, New(1, 1, look)) {
			if !together.CellAt(x, 0).Equal(shown(c).CellAt(0, 0)) {
				t.Fatalf("cell %d of %q differs from %q", x, row.String(), c.String())
			}
		}
	}
}

func TestNoLineIsEverTooWide(t *testing.T) {
	texts := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune("a 映🎬\u0301\u200d\ufe0f❤🇯🇵\t\n\x1b"))))
	rapid.Check(t, func(t *rapid.T) {
		const width = 12
		c := New(width, 1, Look{ASCII: rapid.Bool().Draw(t, "ascii")})
		for range 4 {
			area, text := c.Area().Sub(rapid.IntRange(-2, width).Draw(t, "x"), 0, rapid.IntRange(0, 20).Draw(t, "w"), 1), texts.Draw(t, "text")
			area.Text(0, 0, text, Plain)
			if tail := area.Tail(text, 8); ansi.StringWidth(tail) > 8 {
				t.Fatalf("the tail %q is too wide", tail)
			}
		}
		if line := c.String(); ansi.StringWidth(line) > width || strings.ContainsAny(line, "\x1b\n\t") {
			t.Fatalf("%q", line)
		}
	})
}
