package text

import (
	"regexp"
	"strings"
	"sync"
)

// Pattern returns a regular expression that is compiled when it is first used,
// so that starting the program costs nothing for formats that it never meets.
func Pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

// Words is a list of words with spaces between them. Unlike a map it can be a constant.
type Words string

// Has reports whether word is one of the words.
func (list Words) Has(word string) bool {
	for w := range strings.FieldsSeq(string(list)) {
		if w == word {
			return true
		}
	}
	return false
}
