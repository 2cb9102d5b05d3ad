package mpegts

import (
	"encoding/binary"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// An ending is how the file ends.
type ending struct {
	cut     bool // inside a transport packet
	growing bool // so that it is no fault to end anywhere
	size    int64
}

// finish adds to a fork of the file the last picture, if it is whole, and
// reports what was wrong.
func (e *pesStream) finish(file *demux.File, end ending) error {
	s, ended := file.Streams[e.index], e.ended()
	cut := !ended && (end.cut || e.left > 0)
	switch {
	case ended || end.growing:
	case cut:
		file.CutOff(end.size)
	case e.pictures != nil && !file.Listing():
		// One whole picture in 184 fills its last packet exactly.
		file.Flawf("the file may be cut off: nothing marks the end of its last frame, which is kept")
	}
	if e.scrambled {
		file.Damagedf("stream %s is scrambled, and scrambled frames cannot be read", s)
	}
	if e.breaks > 0 && e.pictures != nil {
		file.Flawf("packets are missing at %s; frames there are too small or missing", notation.Plural(e.breaks, "place"))
	} else if e.breaks > 0 {
		file.Flawf("packets of sound are missing at %s", notation.Plural(e.breaks, "place"))
	}
	// A listing may be of a segment's first bytes, for the sake of its first times.
	whole := !cut || file.Listing()
	if e.pictures == nil {
		return e.sound.Fork(s).Flush(whole)
	}
	return e.pictures.Fork(s).Flush(whole)
}

// pass notes how much is still to come of a PES packet that is not being read.
func (e *pesStream) pass(p packet) {
	const beforeBody = 6
	b := p.payload()
	if e.owed -= len(b); p.starts() {
		e.owed = 0
		if len(b) >= beforeBody && !p.scrambled() {
			e.owed = int(binary.BigEndian.Uint16(b[4:])) + beforeBody - len(b)
		}
	}
}

// endsInsideSound reports whether the file is cut off between two pictures,
// which only the stated length of a packet of sound can show.
func (r *reader) endsInsideSound() bool {
	return !r.file.Listing() && slices.ContainsFunc(r.channels[1:], func(c *channel) bool {
		return c.stream != nil && c.stream.Kind == demux.Audio && c.stream.owed > 0
	})
}
