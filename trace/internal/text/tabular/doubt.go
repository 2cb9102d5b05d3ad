package tabular

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
)

const openVideo = "open the video itself or the output of ffprobe -show_packets"

// checkRowsAreFrames looks for the marks of tables whose rows are something else.
// If the user insists, a refusal becomes a warning.
func (p *picker) checkRowsAreFrames(insist bool) error {
	numbered := p.first(func(n name, c cell.Column) bool { return n.role == indexRole && n.has("frame nframe") && c.Numeric() })
	chunked := p.chunks()
	streams := p.first(func(n name, c cell.Column) bool {
		return n.has("stream layer lid") && n.role != sizeRole && !n.has("temporal") && c.Distinct > 1
	})
	var cause, advice string
	switch {
	case anyNamed(p.names, "qid nal naltype nalunittype nalutype") || p.withValue("SliceData") >= 0:
		cause, advice = "the rows are NAL units of a stream's layers, and not frames", "add up each frame's units"
	case anyNamed(p.names, "lbn lba op url uri objid objectid object"):
		p.listing.Warnf("the rows look like requests, and not frames; vbrtui proxy --log reads those")
	case anyNamed(p.names, "frames") && anyNamed(p.names, "starts bps"), anyNamed(p.names, "heldbytes cachebytes"):
		p.listing.Warnf("the rows look like results, and not a video's frames; vbrtui frames writes those")
	case anyNamed(p.names, "protocol ipsrc frametimerelative frametimeepoch"), p.withValue("udp") >= 0:
		p.listing.Warnf("the rows look like a network's packets; each is read as a frame")
	case chunked >= 0 && numbered < 0 && p.first(holdsTypes) < 0:
		cause, advice = "the rows are sizes or rates of chunks, and not of frames, going by column "+p.label(chunked), openVideo
	case len(p.columns) == 1 && p.columns[0].Kind == cell.Number && p.columns[0].Interleaves() && !insist:
		cause, advice = "every few lines have a value that only rises, as if each frame's fields were on lines of their own", "give ffprobe -of csv"
	case numbered >= 0 && p.columns[numbered].CountsInRuns():
		p.listing.Warnf("column %s repeats, so the rows may be layers or packets; each is read as a frame", p.label(numbered))
	case numbered < 0 && p.first(holdsRates) >= 0 && p.first(func(n name, c cell.Column) bool { return holdsTypes(n, c) || n.role == timeRole }) < 0:
		p.listing.Warnf("the rows have rates, and no frame numbers, types or times, so they may be whole encodes; each is read as a frame")
	case streams >= 0 && p.medium() < 0:
		p.listing.Warnf("column %s varies, so the rows may mix streams or layers; each is read as a frame", p.label(streams))
	}
	if cause != "" && !insist {
		return errors.New(cause + ": " + advice + ", or use --column to read them as they are")
	} else if cause != "" {
		p.listing.Warnf("%s", cause)
	}
	return nil
}

// chunks returns a column which shows that each row is many frames, or -1.
func (p *picker) chunks() int {
	for i, c := range p.columns {
		n, first, last := p.names[i], string(cell.At(p.rows[0], i)), string(cell.At(p.rows[len(p.rows)-1], i))
		switch {
		case n.has(chunkWords) && (n.role != unknownRole || !c.Numeric() || c.Distinct == c.Present),
			n.squashed() == "gop" && c.Numeric() && c.Counts() && c.Distinct == c.Present,
			n.has("frames") && n.role == unknownRole && c.Numeric() && c.Median() > 1 && !c.Counts() && len(p.columns) > 1,
			first != last && text.Words(".ts .m4s .mp4 .webm").Has(path.Ext(first)):
			return i
		}
	}
	return -1
}

// isExport reports whether the table is one that vbrtui frames wrote.
func (p *picker) isExport() bool {
	return anyNamed(p.names, "sizebytes") && anyNamed(p.names, "cumulativebytes")
}

func holdsRates(n name, _ cell.Column) bool {
	return n.has(rateWords) && !n.has("frame") || perSomething().MatchString(n.text)
}

// isProse reports whether the rows are a program's messages, whose numbers could be anything.
func (p *picker) isProse() bool { return len(p.ofKind(cell.Word)) > 2 && p.ofKind(cell.Unit) == nil }

// mayBeTitle reports whether a line above one column could be other than its name.
func (p *picker) mayBeTitle() bool {
	n := p.names[0]
	known := len(slices.DeleteFunc(slices.Clone(n.words), func(w string) bool { return !vocabulary()[w] }))
	return n.role == unknownRole || n.role == indexRole && !p.columns[0].Counts() || strings.Contains(n.text, " ") && known*2 < len(n.words)
}

// doubtSize warns if neither the name nor the values vouch for column i.
func (p *picker) doubtSize(i int) {
	const tooManyForChance, many = 8, 30
	n, c := p.names[i], p.columns[i]
	vouched := n.isPlainSize() || n.isTotalSize()
	rivals := p.where(func(_ name, c cell.Column) bool { return c.Kind == cell.Number && !c.Rising() })
	switch {
	case p.isExport():
	case c.Rising() && (!vouched || slices.IsSorted(c.Values)) && (len(c.Values) >= tooManyForChance || !vouched && c.Even() && (len(c.Values) > 3 || c.Min() == 0 && len(c.Values) == 3)):
		p.listing.Warnf("took column %s for the sizes, though it only rises, as timestamps and running totals do", p.list(i))
	case vouched:
	case len(n.words) > 0, !c.LooksLikeSizes() && (len(rivals) > 1 || len(c.Values) > many && (c.Distinct > 1 || len(p.columns) > 1)):
		p.listing.Warnf("took column %s for the sizes, though nothing says that it is; --column picks one", p.list(i))
	}
}
