package canvas

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// glyphs holds the stand-in for each character that the program draws.
var glyphs = map[rune]rune{
	'─': '-', '│': '|', '╭': '.', '╮': '.', '╰': '\'', '╯': '\'', '╴': '-', '╶': '-',
	'┤': '+', '└': '+', '┬': '+', '╌': '~', '┊': ':', '·': '.',
	'█': '#', '▇': '#', '▆': '#', '▅': '#', '▄': '=', '▃': '=', '▂': '_', '▁': '_', '▒': '%', '░': ':',
	'▲': '^', '▼': 'v', '●': 'O', '◆': '*', '×': 'x', '▸': '>',
	'←': '<', '→': '>', '↑': '^', '↓': 'v', '–': '-',
	'━': '=', '┄': '~', '▀': '"', '▓': '#', '•': 'o', '÷': '/', '✓': '+', '✗': 'x', '—': '-',
}

// phrases are stand-ins that take several cells, and so serve in text alone.
var phrases = strings.NewReplacer("…", "...", "±", "+-", "≥", ">=", "≤", "<=", "←→", "h/l", "↑↓", "j/k")

func foldGlyph(r rune) rune {
	if r <= unicode.MaxASCII {
		return r
	}
	if plain, ok := glyphs[r]; ok {
		return plain
	}
	return '?'
}

// fold returns text in ASCII. Letters lose their accents.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return foldGlyph(r)
	}, norm.NFD.String(phrases.Replace(text)))
}
