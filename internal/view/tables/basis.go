package tables

import (
	"fmt"
	"strconv"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// CheckBasis says where a verdict's limits came from and how its bytes were
// counted, a sentence a line.
func CheckBasis(r *check.Result) []string {
	lines := CheckLimits(r)
	if own, from := r.OwnLimits(); !r.Passes() && (from == check.HRD || from == check.Encoder) && (own.Rate > r.Link.Rate || own.Buffer > r.Link.Buffer) {
		lines = append(lines, fmt.Sprintf("By %s, it was made for %s and %s.", source(r, from), notation.RateUp(own.Rate), notation.BitsUp(own.Buffer)))
	}
	if r.NeedsFull {
		lines = append(lines, "It would pass if playback started with a full buffer: see --fill.")
	}
	lines = append(lines, counting(r)...)
	if r.Trace.Sound && r.From == check.Flags {
		lines = append(lines, "Sound is counted too.")
	}
	if r.Link.Cache > 0 {
		lines = append(lines, "A cache of "+notation.SizeUp(r.Link.Cache)+" makes up what frames lack, until it is spent.")
	}
	return lines
}

// CheckLimits says which of a stream's own limits were taken, if any were.
func CheckLimits(r *check.Result) []string {
	switch r.From {
	case check.Flags:
		return nil
	case check.Level:
		return append([]string{"The stream states no rate, so the limits are those of " + source(r, r.From) + "."}, caveats(r)...)
	}
	return append([]string{"The limits are from " + source(r, r.From) + "."}, caveats(r)...)
}

func source(r *check.Result, from check.Origin) string {
	switch from {
	case check.HRD:
		return "the stream's HRD parameters"
	case check.Encoder:
		return r.Facts.Settings.Encoder + "'s settings message"
	}
	return r.Facts.Level.Name
}

func counting(r *check.Result) []string {
	switch {
	case r.Trace.Unit != "":
		return nil
	case r.Request.Stored:
		return []string{"Sizes are counted as stored."}
	case !r.Recounted:
		return []string{"Sizes are counted as stored, which may be a little more than the encoder did."}
	}
	lines := []string{"Sizes are counted as the encoder did, without what the container adds."}
	if r.LateStored > 0 {
		lines = append(lines, "As stored they would not fit this link: see --stored.")
	}
	if r.Excused > 0 {
		lines = append(lines, fmt.Sprintf("In %s filler runs just past the buffer, as the encoder allows it to.", notation.Plural(r.Excused, "frame")))
	}
	return lines
}

// caveats lists what makes a stream's own limits the wrong ones to hold it to.
func caveats(r *check.Result) []string {
	var lines []string
	if r.Trace.Sound {
		lines = append(lines, "Sound is counted too, though these limits are for the video alone.")
	}
	if r.Facts.Changed > 0 {
		lines = append(lines, fmt.Sprintf("The stream declares other limits from frame %d on; all is held to the first.", r.Facts.Changed))
	}
	return lines
}

// CheckFlags spells a request as the flags of a command.
func CheckFlags(q check.Request) []string {
	var words []string
	if !q.OwnLimits {
		words = append(words, "--rate", notation.SpellRate(q.Rate), "--buffer", notation.SpellSize(q.Buffer))
	}
	switch {
	case q.AutoStart:
	case q.StartFill > 0:
		words = append(words, "--fill", notation.Plain(q.StartFill))
	default:
		words = append(words, "--delay", notation.SpellSpan(q.Delay))
	}
	if q.Cache > 0 {
		words = append(words, "--cache", notation.SpellSize(q.Cache))
	}
	if q.Prefix > 0 {
		words = append(words, "--prefix", strconv.Itoa(q.Prefix))
	}
	if q.Stored {
		words = append(words, "--stored")
	}
	return words
}
