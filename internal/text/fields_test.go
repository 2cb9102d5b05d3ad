package text

import (
	"bytes"
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"
)

func TestSplit(t *testing.T) {
	for _, c := range []struct {
		separator  byte
		line, want string
	}{
		{',', ` a , "b,c" ,,'d',,`, "a¦b,c¦¦d"},
		{',', `"say ""x""",it's,"open`, `say ""x""¦it's¦"open`},
		{',', ",, ,", ""},
		{'\t', "a b\t\t c\u00a0", "a b¦¦c"},
		{Blanks, "  1\t\t\"a b\"  2 ", "1¦a b¦2"},
		{Whole, " 12,609 ", "12,609"},
	} {
		if got := bytes.Join(Dialect{Separator: c.separator}.Split(nil, []byte(c.line)), []byte("¦")); string(got) != c.want {
			t.Errorf("%q: got %q, want %q", c.line, got, c.want)
		}
	}
}

func TestNumber(t *testing.T) {
	swap := strings.NewReplacer(".", ",", ",", ".")
	for field, want := range map[string]float64{
		"0": 0, "010": 10, "-2.5": -2.5, "−2": -2, "+7": 7, "1.2e4": 12000, "1.2E-02": 0.012, "0.03336666666666667": 0.03336666666666667,
		"1,234,567.5": 1234567.5, "12 609": 12609, "12\u202f609": 12609, "12'609": 12609, "12\xa0609": 12609,
	} {
		byPoint, pointOK := Dialect{}.Number([]byte(field))
		byComma, commaOK := Dialect{DecimalComma: true}.Number([]byte(swap.Replace(field)))
		if !pointOK || !commaOK || byPoint != byComma || math.Abs(byPoint.Float()-want) > 1e-15*math.Abs(want) {
			t.Errorf("%q: got %v and %v", field, byPoint, byComma)
		}
	}
	for _, field := range []string{"", "-", ".", "e5", "1e", "1e999", "NaN", "inf", "0x10", "1,5", "0,500", "1234,567", "1,234 567", "1.2.3", "12 B"} {
		if n, ok := (Dialect{}).Number([]byte(field)); ok {
			t.Errorf("%q: got %v", field, n)
		}
	}
}

func TestScaled(t *testing.T) {
	for n, want := range map[Decimal]int64{{15, -4}: 2, {-15, -4}: -2, {14, -4}: 1, {7, 2}: 700_000, {7, -200}: 0} {
		if got, fits := n.Scaled(3); got != want || !fits {
			t.Errorf("%v: got %d", n, got)
		}
	}
	if got, fits := (Decimal{1, 16}).Scaled(3); fits {
		t.Errorf("1e19 fits as %d", got)
	}
}

func sniff(input string) (Dialect, error) {
	return Sniff(&Lines{r: strings.NewReader(input)})
}

func TestSniff(t *testing.T) {
	for input, want := range map[string]Dialect{
		"1\n2\n":                          {Separator: Blanks},
		"a b,c\n1,2\n":                    {Separator: ','},
		"1, x, 2.5\n2, y, 3.5\n":          {Separator: ','},
		"0,5;1,25\n0,6;1,75\n":            {Separator: ';', DecimalComma: true},
		"0,5 1,25\n0,6 1,75\n":            {Separator: Blanks, DecimalComma: true},
		"0,5\t7\n0,6\t8\n":                {Separator: '\t', DecimalComma: true},
		"1\t\t2\n3\t\t4\n":                {Separator: Blanks},
		"a\tb\tc\n1\t\t2\n":               {Separator: '\t'},
		"1\t\t2\n3\t5\t4\n":               {Separator: '\t'},
		"1|2\n":                           {Separator: '|'},
		"# a, b; c\n1 2\n":                {Separator: Blanks},
		"sep=;\n1\n":                      {Separator: ';'},
		"1,234\n56\n":                     {Separator: Whole, MarksGuessed: true},
		"123456\t53,117\n98765\t50,546\n": {Separator: '\t', DecimalComma: true, MarksGuessed: true},
	} {
		if got, err := sniff(input); got != want || err != nil {
			t.Errorf("%q: got %+v, %v", input, got, err)
		}
	}
	for _, input := range []string{"12,609\n47,311\n", "12 609\n47 311\n"} {
		if got, err := sniff(input); !errors.Is(err, ErrOneOrTwo) || got.Separator != input[2] {
			t.Errorf("%q: got %+v, %v", input, got, err)
		}
	}
}

func TestRowsAllocateNothing(t *testing.T) {
	d, line := Dialect{Separator: ','}, []byte(`12.5, "1,234",word,7`)
	fields := d.Split(nil, line)
	if n := testing.AllocsPerRun(10, func() {
		Comment(line)
		for _, field := range d.Split(fields, line) {
			d.Number(field)
		}
	}); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

// Whatever both read, Number and strconv agree on.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.5e3", "-0.001", "123456789012345678901234.5", "1,234"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, field string) {
		n, ok := Dialect{}.Number([]byte(field))
		want, err := strconv.ParseFloat(field, 64)
		if ok && (math.IsInf(n.Float(), 0) || err == nil && math.Abs(n.Float()-want) > 1e-14*math.Abs(want)) {
			t.Errorf("%q: got %v, want %v", field, n.Float(), want)
		}
	})
}
