package cdn

import (
	_ "embed" // for the template
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

//go:embed scenario.tmpl
var scenarioTemplate string

// String returns the scenario as commented TOML with every key, which [Read]
// reads back. Rates that came from a trace are written out.
func (s *Scenario) String() string {
	t := template.Must(template.New("").Funcs(template.FuncMap{
		"time":        func(d time.Duration) string { return strconv.Quote(spellTime(d)) },
		"size":        func(b unit.Bits) string { return strconv.Quote(spellSize(b)) },
		"rate":        quotedRate,
		"number":      spellNumber,
		"percent":     func(v float64) string { return strconv.Quote(shifted(v, -2) + "%") },
		"rates":       listOf(quotedRate),
		"counts":      listOf(strconv.Itoa),
		"numbers":     listOf(spellNumber),
		"words":       listOf(strconv.Quote),
		"printable":   notation.Printable,
		"placeholder": videoSettings.hasPlaceholderPSNR,
	}).Parse(scenarioTemplate))
	var b strings.Builder
	if err := t.Execute(&b, s.settings); err != nil {
		panic(err) // the template does not fit the settings
	}
	return b.String()
}

func listOf[T any](spell func(T) string) func([]T) string {
	return func(values []T) string {
		texts := make([]string, len(values))
		for i, v := range values {
			texts[i] = spell(v)
		}
		return "[" + strings.Join(texts, ", ") + "]"
	}
}

func spellNumber(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

func spellTime(d time.Duration) string { return notation.SpellSpan(unit.Span{Time: d}) }

// shifted writes v over a power of ten, by moving the point rather than dividing.
func shifted(v float64, power int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	e, _ := strconv.Atoi(exponent)
	r, _ := new(big.Rat).SetString(fmt.Sprintf("%se%d", mantissa, e-power))
	digits, _ := r.FloatPrec()
	return r.FloatString(digits)
}

// spellRate writes "183.1k" where notation.SpellRate would write "183100".
func spellRate(r unit.Rate) string {
	if r >= 1e6 {
		return shifted(float64(r), 6) + "M"
	}
	return shifted(float64(r), 3) + "k"
}

func quotedRate(r unit.Rate) string { return strconv.Quote(spellRate(r)) }

func spellSize(b unit.Bits) string {
	if b%(1000*unit.Byte) == 0 && b < 8e9 {
		return shifted(b.Bytes(), 6) + "MB"
	}
	return notation.SpellSize(b)
}

func (v videoSettings) hasPlaceholderPSNR() bool { return slices.Equal(v.PSNR, placeholderPSNR) }

func (s *settings) lacksPSNR() bool {
	return slices.ContainsFunc(s.Videos, func(v videoSettings) bool { return len(v.PSNR) == 0 })
}

// PlaceholderPSNR reports whether the PSNR of results rests on this package's
// stand-ins for the values that the paper does not give.
func (s *Scenario) PlaceholderPSNR() bool {
	return !s.settings.lacksPSNR() && slices.ContainsFunc(s.settings.Videos, videoSettings.hasPlaceholderPSNR)
}

// Assumptions lists the parameters that bear on the results, that the paper does
// not give, and that the scenario leaves at this package's default.
func (s *Scenario) Assumptions() []string {
	got, ours := &s.settings, defaultSettings()
	places := slices.Contains(got.Mechanisms, "place") || slices.Contains(got.Mechanisms, "all")
	var list []string
	add := func(applies bool, text string) {
		if applies {
			list = append(list, text)
		}
	}
	add(slices.Equal(got.Users.Count, ours.Users.Count), "the user counts")
	add(got.Users.Retry == ours.Users.Retry, "retry "+spellTime(ours.Users.Retry))
	add(len(s.catalogue.videos) > 1 && got.Users.Zipf == ours.Users.Zipf, "zipf "+spellNumber(ours.Users.Zipf))
	add(got.Edges.Placement == ours.Edges.Placement, ours.Edges.Placement+" placement")
	add(places && got.Adding.CopyRate == ours.Adding.CopyRate, "copy_rate "+spellRate(ours.Adding.CopyRate))
	add(places && got.Adding.Handover == ours.Adding.Handover, "handover "+spellTime(ours.Adding.Handover))
	add(places && got.Deleting.Interval == ours.Deleting.Interval, "deleting interval "+spellTime(ours.Deleting.Interval))
	return list
}
