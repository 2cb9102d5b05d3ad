package terminal

import "testing"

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
		if got := Colour(); got != c.want {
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
		{"C", "UTF-8", "en_GB.UTF-8", false}, {"", "", "ja_JP.eucJP", false}, {"", "", "", unicodeByDefault},
	} {
		t.Setenv("LC_ALL", c.all)
		t.Setenv("LC_CTYPE", c.ctype)
		t.Setenv("LANG", c.lang)
		if got := Unicode(); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestTheLargestCopyStaysWithinTheLimit(t *testing.T) {
	if n := len(Copy(string(make([]byte, MaxCopy)))().(copyMsg)); n != 100_000 {
		t.Errorf("the sequence has %d bytes", n)
	}
}
