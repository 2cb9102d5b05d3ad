// Package glossary explains the terms on screen in plain words, for the help.
package glossary

import (
	"regexp"
	"slices"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// tabs matches the line that names the screens, whose words are on all of them.
var tabs = text.Pattern(`(?m)^.*\b1 Trace\b.*$`)

// Terms explains the words of a screen, given as plain text, and then after an
// empty entry all the others.
func Terms(onScreen string) []widget.Entry {
	text := tabs().ReplaceAllString(onScreen, "")
	here, elsewhere := []widget.Entry{{Term: "On this screen"}}, []widget.Entry{{}, {Term: "Other terms"}}
	for _, t := range slices.Concat(terms, algorithms()) {
		if entry := (widget.Entry{Term: t.name, Text: t.meaning}); t.occursIn(text) {
			here = append(here, entry)
		} else {
			elsewhere = append(elsewhere, entry)
		}
	}
	if len(here) == 1 {
		return elsewhere
	}
	return append(here, elsewhere...)
}

// A term is a word or two, and what they mean.
type term struct {
	name, meaning string
	pattern       string // how it is written on screen, if not just as its name
}

func (t term) occursIn(text string) bool {
	pattern := t.pattern
	if pattern == "" {
		pattern = regexp.QuoteMeta(t.name)
	}
	return regexp.MustCompile(`(?i)\b(` + pattern + `)s?\b`).MatchString(text)
}

func algorithms() []term {
	var all []term
	for _, a := range caching.Algorithms() {
		all = append(all, term{name: string(a), meaning: "a way to cache: " + a.Summary()})
	}
	return all
}
