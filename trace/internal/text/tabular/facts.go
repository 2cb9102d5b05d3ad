package tabular

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/gop"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// facts are what a table's comments and title rows state. A line that begins
// with a key overrules a mention in passing, and otherwise the first one holds.
type facts struct {
	unit    cell.SizeUnit
	pattern []byte

	rateKeyed, unitKeyed bool
	seen                 int
}

const (
	rateKey = `(?:fps|frames?[ _-]?rate|frames[ _-]per[ _-]second)(?:\s*[\[(][^\])]*[\])])?`
	unitKey = `(?:(?:frame[ _-]?)?sizes?[ _-]?)?units?`
	gopKey  = `(?:gop(?:[ _-]?(?:pattern|structure))?|(?:frame[ _-]?)?pattern)`
	is      = `"?\s*[:=,;|\s][\s:=,;|"]*`
	number  = `(\d+(?:[.,]\d+)?(?:\s*/\s*\d+)?)`
	sizeIn  = `([km]i?b|(?:kilo|[km]i?)?(?:bit|byte|octet)s?)\b`
)

var (
	titleLine = text.Pattern(`(?i)^(?:title|name|sequence|movie|film|video|application)"?(?:\s*[:=,;\t]|\s+[:=])[\s",;]*(.*)|^title\s+(.*)`)
	rateLine  = text.Pattern(`(?i)^` + rateKey + `(?:"?\s*[:=][\s,;"]*(\S*)|` + is + `(-?\d\S*))`)
	unitLine  = text.Pattern(`(?i)^` + unitKey + `"?\s*[:=][\s,;"]*([\pL/]+)$`)
	gopLine   = text.Pattern(`(?i)^` + gopKey + `\s*[:=]\s*(\pL+)$`)

	rateMentions = [...]func() *regexp.Regexp{
		text.Pattern(`(?i)(?:^|[^\w.])` + number + ` ?fps[,;] `), // not the 500 of "25 fps, 500 kb/s"
		text.Pattern(`(?i)\b` + rateKey + is + number + `(?:$|[^\w.]|fps|hz|\.(?:\s|$))`),
		text.Pattern(`(?i)(?:^|[^\w.])` + number + `[\s,;"]*[\[(]?(?:fps\b|frames?\s*(?:/|per)\s*s)`),
	}
	unitMentions = [...]func() *regexp.Regexp{
		text.Pattern(`(?i)\b` + unitKey + is + sizeIn + `(?:$|[^/])`),
		text.Pattern(`(?i)\b(?:sizes?|lengths?|values|numbers)\b[^\d:=]*?\b(?:in|are)\s+` + sizeIn + `\s*(?:$|[^/\s:=\d]|\s\pL)`),
		text.Pattern(`(?i)^(?:frame[ _])?(?:sizes?|lengths?)\s*[:=\[(]\s*` + sizeIn + `[\])]?$`),
		text.Pattern(`(?i)(?:^|,\s*|\bin\s+)` + sizeIn + `(?:\s*(?:/|per)\s*frame\b|\s*,|$)`),
	}
	gopMention = text.Pattern(`(?i)\b` + gopKey + is + `(G\d+B\d+|N=\d+[ ,]*M=\d+|[IPB]+(?:[ -][IPB]+)*)\b`)
	statistic  = text.Pattern(`(?i)^(?:min|max|mean|av|total|peak|var|std|encoded \d)`)
	synthetic  = text.Pattern(`(?i)^synthetic\b(?:\s*[:=]\s*(no|false|0)$)?`)
)

func (s *reader) readFacts(line note) error {
	const mostLines, longest = 1000, 1000
	if s.stated.seen++; s.stated.seen > mostLines || len(line.text) > longest {
		return nil
	}
	// A spreadsheet pads short rows with separators.
	words := strings.TrimSpace(strings.Trim(line.text, "\",;\t "))
	if m := titleLine().FindStringSubmatch(words); m != nil && (line.comment || !strings.ContainsAny(m[1], ",;\t")) {
		s.listing.Title = cmp.Or(s.listing.Title, m[1]+m[2])
		s.listing.Synthetic = s.listing.Synthetic || strings.Contains(strings.ToLower(words), "synthetic")
		return nil
	}
	if m := synthetic().FindStringSubmatch(words); m != nil && m[1] == "" {
		s.listing.Synthetic = true
	}
	if m := gopMention().FindStringSubmatch(words); m != nil && s.stated.pattern == nil {
		s.stated.pattern = gop.Parse(m[1])
	}
	if m := gopLine().FindStringSubmatch(words); m != nil && s.stated.pattern == nil {
		s.listing.Warnf("ignored the pattern %s on line %d: write it as IBBPBB", text.Quote([]byte(m[1])), line.line)
	}
	if statistic().MatchString(words) {
		return nil
	}
	if err := s.readRate(words, line.line); err != nil {
		return err
	}
	return s.readUnit(words, line.line)
}

func (s *reader) readRate(words string, line int) error {
	key := rateLine().FindStringSubmatch(words)
	if s.request.NoTimes || s.stated.rateKeyed || key == nil && s.listing.Rate.Num != 0 {
		return nil
	}
	for _, mention := range rateMentions {
		if m := mention().FindStringSubmatch(words); m != nil {
			if rate, err := notation.ParseFrameRate(strings.Replace(m[1], ",", ".", 1)); err == nil {
				s.listing.Rate, s.stated.rateKeyed = rate, key != nil
				return nil
			}
		}
	}
	if key == nil {
		return nil
	}
	value := []byte(key[1] + key[2])
	if cell.IsMissing(value) || slices.Contains([]string{"unknown", "variable", "vfr", "?"}, strings.ToLower(string(value))) {
		return nil
	}
	return text.ErrorAt(line, "%s is not a frame rate: write it as 25, 29.97 or 30000/1001, or use --fps", text.Quote(value))
}

func (s *reader) readUnit(words string, line int) error {
	key := unitLine().FindStringSubmatch(words)
	if s.stated.unitKeyed || key == nil && s.stated.unit.Base != 0 {
		return nil
	}
	if key != nil {
		u, ok := cell.SizeUnitOf(key[1])
		if _, isTime := cell.TimeUnitOf(key[1]); !ok && !isTime && !s.request.HasUnit {
			return text.ErrorAt(line, "%s is not a unit of size: write bits or bytes, or use --unit", text.Quote([]byte(key[1])))
		}
		s.stated.unit, s.stated.unitKeyed = cmp.Or(u, s.stated.unit), ok
		return nil
	}
	for _, mention := range unitMentions {
		if m := mention().FindStringSubmatch(words); m != nil {
			s.stated.unit, _ = cell.SizeUnitOf(m[1])
			break
		}
	}
	return nil
}
