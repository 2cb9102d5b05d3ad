package tabular

import (
	"slices"
	"strings"
	"sync"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// A role is what a column's name says that it holds.
type role int

const (
	unknownRole role = iota
	sizeRole
	timeRole
	durationRole
	typeRole
	keyRole
	mediumRole
	indexRole
	otherRole // known, and none of those
)

// A name is a column's heading.
type name struct {
	text     string
	words    []string // in lower case
	role     role
	plain    bool // nothing qualifies it: "frame size", and not "texture bits"
	sizeUnit cell.SizeUnit
	timeUnit cell.TimeUnit
}

var (
	wordPattern  = text.Pattern(`[kKMG]i?B\b|(?i:[km](?:bits?|bytes?|bps))|\p{Lu}+\p{Ll}*|\p{Ll}+`)
	perSomething = text.Pattern(`(?i)(/|\bper[ _])\s*s(ec|econd)?\b`)
)

const (
	sizeWords     text.Words = "size sizes sz length len nbytes nbits größe groesse taille tamaño"
	timeWords     text.Words = "time times timestamp timestamps timecode timecodes ts t pts dts zeit temps tiempo"
	durationWords text.Words = "duration durations dur gap interval delta next iat interarrival dt"
	rateWords     text.Words = "rate rates bitrate bitrates bps kbps mbps throughput bandwidth"
	indexWords    text.Words = "frame nframe no nr num number index idx id"
	chunkWords    text.Words = "chunk chunks segment segments seg fragment"
	// These leave a name plain.
	fillerWords text.Words = `is to slice pict frame frames f pkt packet picture pic au video burst coded encoded compressed in of per the
		display decode send stamp presentation play playback capture arrival start relative sample rtp unix epoch best effort inter`
	// What programs call a column that has no name.
	placeholders text.Words = "col column field var value values data unnamed"
)

// The first role with a word in the name is the name's.
var roleWords = [...]struct {
	role  role
	words text.Words
}{
	{otherRole, rateWords + ` cumulative cum cumsum total sum buffer vbv avg average mean max min slope held cached budget short
		offset pos position gop psnr snr ssim vmaf vqm mse qp q width height latency delay packets fps`},
	{unknownRole, "series"}, // a "time series" is no list of times
	{durationRole, durationWords},
	{mediumRole, "codec media"},
	{keyRole, "key iframe flag flags"},
	{typeRole, "type typ"},
	{timeRole, timeWords},
	{sizeRole, sizeWords},
}

func newName(heading string) name {
	n := name{text: strings.TrimSpace(heading), plain: true}
	for _, word := range wordsOf(heading) {
		lower := strings.ToLower(word)
		n.words = append(n.words, lower)
		if u, ok := cell.SizeUnitOf(word); ok {
			n.sizeUnit = u
		} else if lower == "kb" {
			n.sizeUnit.Multiple = 1000 // of bits or of bytes
		} else if u, ok := cell.TimeUnitOf(word); ok {
			n.timeUnit = u
		} else if !(sizeWords + " " + timeWords + " " + durationWords + " " + fillerWords).Has(lower) {
			n.plain = false
		}
	}
	n.role = n.findRole()
	return n
}

// wordsOf cuts a heading at punctuation, at changes of case, and between known
// words that run together, as in FRAMESIZE.
func wordsOf(heading string) (words []string) {
	const most = 64
	for _, word := range wordPattern().FindAllString(heading, most) {
		if parts := knownParts(strings.ToLower(word)); len(parts) > 1 {
			words = append(words, parts...)
		} else {
			words = append(words, word)
		}
	}
	return words
}

var vocabulary = sync.OnceValue(func() map[string]bool {
	words := fillerWords + " " + indexWords + " " + chunkWords + " bit bits byte bytes ms sec second seconds"
	for _, r := range roleWords {
		words += " " + r.words
	}
	known := map[string]bool{}
	for word := range strings.FieldsSeq(string(words)) {
		known[word] = len(word) > 1
	}
	return known
})

func isKnown(word string) bool { return vocabulary()[word] || newName(word).isUnit() }

// knownParts returns the known words that make up all of word, or nil.
func knownParts(word string) []string {
	const longest = 32
	if vocabulary()[word] {
		return []string{word}
	}
	for cut := len(word) - 1; cut > 0 && len(word) <= longest; cut-- {
		if !vocabulary()[word[:cut]] {
			continue
		}
		if rest := knownParts(word[cut:]); rest != nil {
			return append([]string{word[:cut]}, rest...)
		}
	}
	return nil
}

func (n name) findRole() role {
	if perSomething().MatchString(n.text) {
		return otherRole
	}
	for _, r := range roleWords {
		if n.has(r.words) {
			return r.role
		}
	}
	switch {
	case n.sizeUnit.Base != 0, n.squashed() == "payload":
		return sizeRole
	case n.timeUnit.Name != "" && n.plain:
		return timeRole
	case n.isAll(indexWords.Has):
		return indexRole
	}
	return unknownRole
}

func (n name) has(words text.Words) bool { return slices.ContainsFunc(n.words, words.Has) }

// isAll reports whether the name has words, and all pass the test.
func (n name) isAll(test func(word string) bool) bool {
	return len(n.words) > 0 && !slices.ContainsFunc(n.words, func(w string) bool { return !test(w) })
}

// saysNothing reports whether the column has no name, or one like V1 or "Column 2".
func (n name) saysNothing() bool {
	return n.role == unknownRole && (len(n.squashed()) <= 1 || n.isAll(placeholders.Has))
}

func (n name) isPlainSize() bool { return n.role == sizeRole && n.plain }

// isTotalSize reports whether the name is "total" and a plain name for sizes.
func (n name) isTotalSize() bool {
	return n.has("total") && newName(strings.ReplaceAll(strings.Join(n.words, " "), "total", "")).isPlainSize()
}

// squashed returns the name's letters alone, in lower case.
func (n name) squashed() string { return strings.Join(n.words, "") }

// isUnit reports whether the name is a unit and nothing else.
func (n name) isUnit() bool {
	return len(n.words) == 1 && (n.sizeUnit.Base != 0 || n.timeUnit.Name != "")
}

func newNames(headings []string) []name {
	names := make([]name, len(headings))
	for i, heading := range headings {
		names[i] = newName(heading)
	}
	return names
}

// anyNamed reports whether one of names is, but for case and punctuation, one
// of the given words.
func anyNamed(names []name, squashed text.Words) bool {
	return slices.ContainsFunc(names, func(n name) bool { return squashed.Has(n.squashed()) })
}
