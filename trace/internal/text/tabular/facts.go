package tabular

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/gop"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

// facts are what a table's comments and title rows state. A line that begins
// with a key overrules a mention in passing, and otherwise the first one holds.
type facts struct {
	listing *raw.Listing
	request raw.Request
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

func (f *facts) readPreamble(preamble []note) error {
	for _, line := range preamble {
		if err := f.read(line); err != nil {
			return err
		}
	}
	return nil
}

func (f *facts) read(line note) error {
	const mostLines, longest = 1000, 1000
	if f.seen++; f.seen > mostLines || len(line.text) > longest {
		return nil
	}
	// A spreadsheet pads short rows with separators.
	s := strings.TrimSpace(strings.Trim(line.text, "\",;\t "))
	if m := titleLine().FindStringSubmatch(s); m != nil && (line.comment || !strings.ContainsAny(m[1], ",;\t")) {
		f.listing.Title = cmp.Or(f.listing.Title, m[1]+m[2])
		f.listing.Synthetic = f.listing.Synthetic || strings.Contains(strings.ToLower(s), "synthetic")
		return nil
	}
	if m := synthetic().FindStringSubmatch(s); m != nil && m[1] == "" {
		f.listing.Synthetic = true
	}
	if m := gopMention().FindStringSubmatch(s); m != nil && f.pattern == nil {
		f.pattern = gop.Parse(m[1])
	}
	if m := gopLine().FindStringSubmatch(s); m != nil && f.pattern == nil {
		f.listing.Warnf("ignored the pattern %s on line %d: write it as IBBPBB", text.Quote([]byte(m[1])), line.line)
	}
	if statistic().MatchString(s) {
		return nil
	}
	if err := f.readRate(s, line.line); err != nil {
		return err
	}
	return f.readUnit(s, line.line)
}

func (f *facts) readRate(s string, line int) error {
	key := rateLine().FindStringSubmatch(s)
	if f.request.NoTimes || f.rateKeyed || key == nil && f.listing.Rate.Num != 0 {
		return nil
	}
	for _, mention := range rateMentions {
		if m := mention().FindStringSubmatch(s); m != nil {
			if rate, err := notation.ParseFrameRate(strings.Replace(m[1], ",", ".", 1)); err == nil {
				f.listing.Rate, f.rateKeyed = rate, key != nil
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

func (f *facts) readUnit(s string, line int) error {
	key := unitLine().FindStringSubmatch(s)
	if f.unitKeyed || key == nil && f.unit.Base != 0 {
		return nil
	}
	if key != nil {
		u, ok := cell.SizeUnitOf(key[1])
		if _, isTime := cell.TimeUnitOf(key[1]); !ok && !isTime && !f.request.HasUnit {
			return text.ErrorAt(line, "%s is not a unit of size: write bits or bytes, or use --unit", text.Quote([]byte(key[1])))
		}
		f.unit, f.unitKeyed = cmp.Or(u, f.unit), ok
		return nil
	}
	for _, mention := range unitMentions {
		if m := mention().FindStringSubmatch(s); m != nil {
			f.unit, _ = cell.SizeUnitOf(m[1])
			break
		}
	}
	return nil
}
