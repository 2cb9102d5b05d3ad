package notation

import (
	"strconv"
	"strings"
)

// Plain writes v for a program to read: in full, and without an exponent.
func Plain(v float64) string {
	if v == 0 {
		return "0" // never "-0"
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

var formulaAfterSeparator = strings.NewReplacer(";=", ";'=", ";+", ";'+", ";-", ";'-", ";@", ";'@")

// Inert keeps a spreadsheet from running s as a formula, even one that splits
// cells at semicolons. A lone "-", which names standard input, is no formula.
func Inert(s string) string {
	s = formulaAfterSeparator.Replace(Printable(s))
	if start := strings.TrimSpace(s); s != "-" && start != "" && strings.ContainsAny(start[:1], "=+-@") {
		return "'" + s
	}
	return s
}
