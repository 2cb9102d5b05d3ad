package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/trace/internal/cell"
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
	wordPattern  = regexp.MustCompile(`[kKMG]i?B\b|(?i:[km](?:bits?|bytes?|bps))|\p{Lu}+\p{Ll}*|\p{Ll}+`)
	perSomething = regexp.MustCompile(`(?i)(/|\bper[ _])\s*s(ec|econd)?\b`)

	sizeWords   = strings.Fields("size sizes length len framesize framesizes framelength pktsize framebits framebytes nbytes nbits größe groesse taille tamaño")
	timeWords   = strings.Fields("time times timestamp ts t pts dts frametime zeit temps tiempo")
	fillerWords = strings.Fields("frame frames f pkt packet picture pic video burst coded encoded compressed in of per the display decode send stamp")

	// The first role with a word in the name is the name's.
	roleWords = []struct {
		role  role
		words []string
	}{
		{otherRole, strings.Fields(`cumulative cum cumsum total sum buffer vbv avg average mean max min rate bitrate bps kbps mbps
			throughput bandwidth slope held cached budget short offset pos position gop psnr ssim vmaf vqm mse qp q
			width height latency delay packets fps`)},
		{durationRole, strings.Fields("duration dur gap interval delta next iat interarrival dt")},
		{mediumRole, strings.Fields("codec media")},
		{keyRole, strings.Fields("key keyframe iskey iskeyframe iframe isiframe flag flags")},
		{typeRole, strings.Fields("type frametype slicetype picttype typ")},
		{timeRole, timeWords},
		{sizeRole, sizeWords},
	}
	indexWords = strings.Fields("frame nframe frameno no nr num number index idx id")
)

func newName(heading string) name {
	n := name{text: strings.TrimSpace(heading), plain: true}
	for _, word := range wordPattern.FindAllString(strings.ReplaceAll(heading, "_", " "), 64) {
		lower := strings.ToLower(word)
		n.words = append(n.words, lower)
		if u, ok := cell.SizeUnitOf(word); ok {
			n.sizeUnit = u
		} else if u, ok := cell.TimeUnitOf(word); ok {
			n.timeUnit = u
		} else if !slices.Contains(sizeWords, lower) && !slices.Contains(timeWords, lower) && !slices.Contains(fillerWords, lower) {
			n.plain = false
		}
	}
	n.role = n.findRole()
	return n
}

func (n name) findRole() role {
	if perSomething.MatchString(n.text) {
		return otherRole
	}
	for _, r := range roleWords {
		if n.has(r.words...) {
			return r.role
		}
	}
	switch {
	case n.sizeUnit.Base != 0:
		return sizeRole
	case n.timeUnit.Name != "" && n.plain:
		return timeRole
	case len(n.words) > 0 && !slices.ContainsFunc(n.words, func(w string) bool { return !slices.Contains(indexWords, w) }):
		return indexRole
	}
	return unknownRole
}

func (n name) has(words ...string) bool {
	return slices.ContainsFunc(n.words, func(w string) bool { return slices.Contains(words, w) })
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
func anyNamed(names []name, squashed ...string) bool {
	return slices.ContainsFunc(names, func(n name) bool { return slices.Contains(squashed, n.squashed()) })
}
