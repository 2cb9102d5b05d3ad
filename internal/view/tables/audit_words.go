package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/internal/analysis/audit"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/notation"
)

const (
	apple = "Apple HLS authoring "
	iso   = "ISO/IEC 23009-1"
)

// findingText says what is wrong, and by whose rule.
func findingText(f audit.Finding) string {
	text, source := findingWords(f)
	if source != "" {
		text += " (" + source + ")"
	}
	return text
}

func findingWords(f audit.Finding) (text, source string) {
	by := func(hls, dash string) string {
		if f.Format == playlist.DASH {
			return iso + dash
		}
		return apple + hls
	}
	file := f.File
	if f.Init {
		file = "the initialisation section " + file
	}
	if f.Count > 1 && (f.Rule == audit.Unread || f.Rule == audit.Unfetched) {
		file += " and " + notation.Count(f.Count-1) + " more"
	}
	switch f.Rule {
	case audit.Bandwidth, audit.AverageBandwidth:
		return bandwidthWords(f)
	case audit.TargetDuration:
		if !f.IsSegment() {
			return "there is no EXT-X-TARGETDURATION; it should be " + notation.Plain(f.Measured), "RFC 8216, 4.3.3.1"
		}
		return fmt.Sprintf("%s has an EXTINF of %s, which rounds to more than the target duration of %s",
			file, exactSeconds(f.Measured), exactSeconds(f.Declared)), "RFC 8216, 4.3.3.1"
	case audit.Missing:
		if f.Count > 1 {
			return fmt.Sprintf("%s is missing, as are the next %s", file, notation.Count(f.Count-1)), ""
		}
		if f.Cause != "" {
			return file + " cannot be read: " + f.Cause, ""
		}
		return file + " is missing", ""
	case audit.Empty:
		return file + " is empty", ""
	case audit.Short:
		if f.Cause != "" {
			return file + " is cut off or damaged: " + f.Cause, ""
		}
		return fmt.Sprintf("%s is shorter than its byte range: it has %s of those %s bytes", file, wholeNumber(f.Measured), wholeNumber(f.Declared)), ""
	case audit.Unlisted:
		return "its segments cannot be listed: " + f.Cause, ""
	case audit.NoSegments:
		return "it has no segments, or none of them exists", ""
	case audit.NoGroup:
		return fmt.Sprintf("no EXT-X-MEDIA tag defines its group %q", f.Other), "RFC 8216, 4.3.4.2"
	case audit.NoAverage:
		return "there is no AVERAGE-BANDWIDTH", apple + "9.14"
	case audit.Burst:
		return fmt.Sprintf("the peak is %.0f%% of the average, which is over 200%%", math.Ceil(100*f.Measured/f.Declared)), apple + "1.30"
	case audit.KeyFrame:
		return file + " does not start with a key frame", by("7.4", ", @startWithSAP")
	case audit.Boundaries:
		return fmt.Sprintf("its segment boundaries differ from those of %s, here first and at %s in all",
			f.Other, notation.Plural(f.Count, "place")), by("8.22", ", @segmentAlignment")
	case audit.Drift:
		if f.Count > 1 {
			file = fmt.Sprintf("the run of %s from %s", notation.Plural(f.Count, "segment"), file)
		}
		return fmt.Sprintf("%s is declared to last %s, and its media lasts %s", file, exactSeconds(f.Declared), exactSeconds(f.Measured)), by("8.1", "")
	case audit.Ragged:
		return file + " ends inside a transport packet, so it may be cut off", ""
	case audit.Unread:
		return fmt.Sprintf("only the size is known of %s: %s", file, f.Cause), ""
	case audit.Unfetched:
		return fmt.Sprintf("%s could not be fetched: %s", cmp.Or(file, "it"), f.Cause), ""
	}
	return "its bandwidth cannot be measured: " + f.Cause, ""
}

func bandwidthWords(f audit.Finding) (text, source string) {
	attribute, measure, source := "BANDWIDTH", "the peak is", apple+"1.27"
	switch average := f.Rule == audit.AverageBandwidth; {
	case f.Format == playlist.DASH:
		f.Measured = math.Ceil(f.Measured) // there is no margin
		attribute, measure, source = "@bandwidth", "playing from here needs", iso+", 5.3.5.2"
	case average && f.Live:
		attribute, measure, source = "AVERAGE-BANDWIDTH", "the average is", apple+"1.28"
	case average:
		attribute, measure, source = "AVERAGE-BANDWIDTH", "the average is", apple+"1.26"
	case f.Declared == 0:
		source = "RFC 8216, 4.3.4.2"
	case f.Live:
		source = apple + "1.29"
	}
	if f.Declared == 0 {
		return "there is no " + attribute + " above 0", source
	}
	if f.Partial {
		measure += " at least"
	}
	way := "under"
	if f.Declared > f.Measured {
		way = "over"
	}
	off := notation.Percentage(math.Abs(f.Declared-f.Measured)/f.Measured, 1)
	if off == "0.0%" {
		off = "just"
	}
	return fmt.Sprintf("%s is %s, but %s %s bit/s: %s %s", attribute, wholeNumber(f.Declared), measure, wholeNumber(f.Measured), off, way), source
}

// wholeNumber writes every digit of v, as a manifest has it.
func wholeNumber(v float64) string { return notation.Count(int(math.Round(v))) }

func exactSeconds(v float64) string {
	return strconv.FormatFloat(math.Round(v*1000)/1000, 'f', -1, 64) + " s"
}

// AuditNotes says what an audit leaves out, though nothing is wrong with it.
func AuditNotes(result *audit.Result) []string {
	notes := noteLines(result.Notes)
	var partial []string
	for _, r := range result.Renditions {
		if r.Partial && r.Measured > 0 {
			partial = append(partial, r.Name)
		}
	}
	if partial != nil {
		notes = append(notes, "What could not be read is left out of the figures of "+strings.Join(partial, ", ")+".")
	}
	if slices.ContainsFunc(result.Renditions, func(r audit.Rendition) bool { return r.Live }) {
		notes = append(notes, "It is live, or unfinished: the figures are those of the segments that it has now.")
	}
	return notes
}

// FixNotes says what a fixed manifest leaves as it was.
func FixNotes(undone []audit.Finding) []string { return noteLines(undone) }

func noteLines(notes []audit.Finding) []string {
	lines := make([]string, len(notes))
	for i, n := range notes {
		segments := notation.Plural(n.Count, "segment")
		lines[i] = map[audit.Rule]string{
			audit.Gaps:            "the figures leave out " + segments + " marked EXT-X-GAP.",
			audit.Sealed:          "key frames and durations are not checked in " + segments + " encrypted whole.",
			audit.Absent:          "the figures leave out " + segments + " that the MPD lists, but that do not exist yet or any more.",
			audit.Outside:         "the figures leave out " + segments + " that a period lists but does not play.",
			audit.IFramePlaylists: "Not audited: " + notation.Plural(n.Count, "I-frame playlist") + ".",
			audit.RemoteElements:  "Not audited: " + notation.Plural(n.Count, "remote element") + " (xlink:href).",
			audit.NothingDeclared: "a media playlist declares no bandwidth, so the copy is unchanged; fix the multivariant playlist.",
			audit.InNames:         "@bandwidth is left as it was, since the segments' names hold it ($Bandwidth$).",
			audit.NotFixed:        "its figures are left as they were, since it could not be measured.",
			audit.OnlyRaised:      "its figures are raised where too low, but never lowered, since not all that they cover was measured.",
		}[n.Rule]
		if n.Rendition != "" {
			lines[i] = n.Rendition + ": " + lines[i]
		}
	}
	return lines
}
