package notation

import (
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func checkParser[T comparable](t *testing.T, parse func(string) (T, error), good map[string]T, bad map[string]string) {
	t.Helper()
	for text, want := range good {
		if got, err := parse(text); err != nil || got != want {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
	for text, want := range bad {
		if got, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, %v; want an error with %q", text, got, err, want)
		}
	}
}

func TestSpellings(t *testing.T) {
	checkParser(t, ParseRate,
		map[string]unit.Rate{"2400": 2400, "010": 10, "1500k": 1.5e6, "2M": 2e6, "2Mbps": 2e6, "1.5 Mbit/s": 1.5e6, "300kB/s": 2.4e6, "1.2e4": 12000},
		map[string]string{"0": "above zero", "-1": "negative", "fast": "1500k", "NaN": "a rate", "2MB": "a rate", "1e99": "too large", "": "a rate"})
	checkParser(t, ParseSize,
		map[string]unit.Bits{"1500": 12000, "1500B": 12000, "4MB": 32e6, "512KiB": 512 << 13, "800kbit": 800e3, "0": 0, "1.1kB": 8800, "3 bytes": 24},
		map[string]string{"4M": "4MB or 4Mbit", "4Mb": "4MB or 4Mbit", "5%": "a size", "1e30B": "too large"})
	checkParser(t, ParseBudget,
		map[string]Budget{"2.7%": {Share: 27_000_000}, "100%": {Share: 100 * Percent}, "0%": {}, "4MB": {Size: 32e6}},
		map[string]string{"101%": "more than 100%", "-1%": "negative", "4M": "4MB or 4Mbit", "4k%": "a cache budget"})
	checkParser(t, ParseSpan,
		map[string]unit.Span{"1s": {Time: time.Second}, "500ms": {Time: 5e8}, "5f": {Frames: 5}, "0": {}, "0.3": {Time: 3e8}, "1:33": {Time: 93e9}, "1:02:03.5": {Time: 3723.5e9}},
		map[string]string{"1.5f": "whole number", "soon": "a duration", "1:75": "a time", "1e20s": "too large"})
	checkParser(t, ParseFrameRate,
		map[string]unit.FrameRate{"25": {Num: 25, Den: 1}, "29.97": {Num: 2997, Den: 100}, "30000/1001": {Num: 30000, Den: 1001}, "50/2": {Num: 25, Den: 1}},
		map[string]string{"0": "between", "1/0": "a frame rate", "25x": "a frame rate"})
}

func TestASharesSizeIsExact(t *testing.T) {
	for total, want := range map[unit.Bits]unit.Bits{1000: 27, 999: 26, 1e15: 27e12} {
		if got := (Budget{Share: 27 * Percent / 10}).Of(total); got != want {
			t.Errorf("2.7%% of %d is %d, want %d", total, got, want)
		}
	}
}

func TestSpelledValuesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		n := random.Int64N(100_000) * []int64{1, 8, 1000, 8e6}[random.IntN(4)]
		rate, span, fps := unit.Rate(n)/[]unit.Rate{1, 1000, 3}[random.IntN(3)], unit.Span{Time: time.Duration(n)}, unit.FrameRate{Num: 30000, Den: 1001}
		checkParser(t, ParseSize, map[string]unit.Bits{SpellSize(unit.Bits(n)): unit.Bits(n)}, nil)
		checkParser(t, ParseRateOrZero, map[string]unit.Rate{SpellRate(rate): rate}, nil)
		checkParser(t, ParseSpan, map[string]unit.Span{SpellSpan(span): span}, nil)
		checkParser(t, ParseFrameRate, map[string]unit.FrameRate{SpellFrameRate(fps): fps}, nil)
	}
}

func TestRoundingUpNeverUnderstates(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 5000 {
		n := 1 + random.Int64N(1<<(1+random.IntN(40)))
		size, sizeErr := ParseSize(SizeUp(unit.Bits(n)))
		rate, rateErr := ParseRate(RateUp(unit.Rate(n) / 7))
		span, spanErr := ParseSpan(DurationUp(unit.Seconds(n) / 1e6))
		if sizeErr != nil || rateErr != nil || spanErr != nil || size < unit.Bits(n) || rate < unit.Rate(n)/7 || span.Time < time.Duration(n)*time.Microsecond {
			t.Fatalf("%d comes back as %v, %v and %v (%v, %v, %v)", n, size, rate, span, sizeErr, rateErr, spanErr)
		}
		if float64(size) > 1.002*float64(n)+8 {
			t.Fatalf("%d is rounded up to %v", n, size)
		}
	}
}

func TestFormatting(t *testing.T) {
	for _, pair := range [][2]string{
		{Rate(441_840), "441.8 kbit/s"}, {Rate(999_999), "1 Mbit/s"}, {Rate(0), "0 bit/s"},
		{Size(unit.Bits(8 * 4_167_005)), "4.167 MB"}, {Size(unit.Level(4)), "0.5 B"},
		{Clock(93.4, 0), "1:33"}, {Clock(3599.999, 2), "1:00:00.00"}, {Clock(-1.5, 1), "-0:01.5"},
		{Duration(0.04), "40 ms"}, {Duration(750), "12:30"}, {Count(-174136), "-174,136"}, {Percentage(-1e-9, 2), "0.00%"},
		{Printable("a\x1b[2J\u009b\u202e\xff映"), `a\x1b[2J\u009b\u202e\xff映`},
		{Unknown("film", "starwar", []string{"starwars", "up"}).Error(), `unknown film "starwar" (did you mean starwars?): use one of starwars, up`},
	} {
		if pair[0] != pair[1] {
			t.Errorf("got %q, want %q", pair[0], pair[1])
		}
	}
}

func TestAShellReadsAWordBackUnchanged(t *testing.T) {
	bash := testenv.Program(t, "bash")
	for _, text := range []string{"plain.mp4", "", "it's $(a) `b` *", "~", "line\nbreak \x1b 'and' \\", "映画"} {
		word := ShellWord(text)
		got, err := exec.Command(bash, "-c", "printf %s "+word).Output()
		if err != nil || string(got) != text || Printable(word) != word {
			t.Errorf("%q as %s comes back as %q (%v)", text, word, got, err)
		}
	}
}
