package canvas

import (
	"cmp"
	"os"
	"runtime"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
)

// Look is what the terminal can show. The zero value is Unicode with no colour.
type Look struct {
	Colour  bool
	ASCII   bool
	Lines   bool    // curves are lines of box characters, not braille; ASCII implies it
	Palette Palette // for pictures, if there is Colour; all else keeps to the theme's
}

// A Palette is how many colours a terminal has.
type Palette int

// The palettes.
const (
	Colours16 Palette = iota
	Colours256
	TrueColour
)

// Braille reports whether curves are drawn in braille dots.
func (l Look) Braille() bool { return !l.Lines && !l.ASCII }

// Detect reads the look from the environment. The terminal itself is never
// asked, since it need not answer.
func Detect() Look {
	term := os.Getenv("TERM")
	monochrome := term == "dumb" || strings.HasPrefix(term, "vt") && !strings.HasPrefix(term, "vte") ||
		strings.HasSuffix(term, "-mono") || strings.HasSuffix(term, "-m")
	return Look{
		Colour:  os.Getenv("NO_COLOR") == "" && !monochrome,
		ASCII:   !localeIsUTF8(),
		Lines:   strings.HasPrefix(term, "linux"), // the console's fonts have no braille
		Palette: detectPalette(term),
	}
}

func localeIsUTF8() bool {
	locale := strings.ToLower(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG")))
	if locale == "" {
		// Go writes UTF-16 to a Windows console. Elsewhere, no locale is the C locale.
		return runtime.GOOS == "windows"
	}
	return strings.Contains(locale, "utf-8") || strings.Contains(locale, "utf8")
}

// detectPalette also goes by the terminal's name, as SSH does not pass COLORTERM on.
func detectPalette(term string) Palette {
	named := func(words ...string) bool {
		for _, word := range words {
			if strings.Contains(term, word) {
				return true
			}
		}
		return false
	}
	stated := strings.ToLower(os.Getenv("COLORTERM"))
	// GNU screen inherits COLORTERM, but not the colours.
	if (stated == "truecolor" || stated == "24bit") && os.Getenv("STY") == "" || os.Getenv("WT_SESSION") != "" ||
		named("direct", "truecolor", "kitty", "alacritty", "wezterm", "ghostty", "foot") {
		return TrueColour
	}
	if named("256") {
		return Colours256
	}
	return Colours16
}

// shown returns text as it will appear.
func (l Look) shown(text string) string {
	text = notation.Printable(text)
	if l.ASCII {
		return fold(text)
	}
	return text
}
