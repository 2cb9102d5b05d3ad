package canvas

import (
	"runtime"
	"testing"
)

func TestColour(t *testing.T) {
	for _, c := range []struct {
		term, noColor string
		want          bool
	}{
		{"xterm-256color", "", true}, {"screen", "", true}, {"vte-256color", "", true}, {"", "", true},
		{"xterm-256color", "0", false}, {"dumb", "", false}, {"vt100", "", false}, {"xterm-mono", "", false},
	} {
		t.Setenv("TERM", c.term)
		t.Setenv("NO_COLOR", c.noColor)
		if got := Detect().Colour; got != c.want {
			t.Errorf("TERM=%s NO_COLOR=%s: got %v", c.term, c.noColor, got)
		}
	}
}

func TestUnicodeFollowsTheLocaleThatWins(t *testing.T) {
	for _, c := range []struct {
		all, ctype, lang string
		want             bool
	}{
		{"", "", "en_GB.UTF-8", true}, {"", "", "de_DE.utf8@euro", true}, {"", "UTF-8", "C", true},
		{"C", "UTF-8", "en_GB.UTF-8", false}, {"", "", "ja_JP.eucJP", false}, {"", "", "", runtime.GOOS == "windows"},
	} {
		t.Setenv("LC_ALL", c.all)
		t.Setenv("LC_CTYPE", c.ctype)
		t.Setenv("LANG", c.lang)
		if got := !Detect().ASCII; got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestPaletteAndLines(t *testing.T) {
	t.Setenv("STY", "")
	t.Setenv("WT_SESSION", "")
	for _, c := range []struct {
		term, colorterm string
		palette         Palette
		lines           bool
	}{
		{"xterm", "", Colours16, false}, {"linux", "", Colours16, true}, {"tmux-256color", "", Colours256, false},
		{"xterm-256color", "truecolor", TrueColour, false}, {"xterm-kitty", "", TrueColour, false},
	} {
		t.Setenv("TERM", c.term)
		t.Setenv("COLORTERM", c.colorterm)
		if got := Detect(); got.Palette != c.palette || got.Lines != c.lines {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}
