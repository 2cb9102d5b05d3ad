package rendition

import (
	"fmt"
	"slices"
	"sync"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// A loss is a segment that could not be read whole.
type loss struct {
	segment int
	why     string // a predicate, such as "is missing"
}

func (t *track) lose(segment int, why string) { t.losses = append(t.losses, loss{segment, why}) }

func describe(s playlist.Segment) string {
	return fmt.Sprintf("segment %d (%s, at %s)", s.Number, s.Location.Base(), notation.Clock(s.Start, 2))
}

// lossText names the first loss, and counts the rest.
func (t *track) lossText() string {
	first := slices.MinFunc(t.losses, func(a, b loss) int { return a.segment - b.segment })
	text := describe(t.segments[first.segment]) + " " + first.why
	if len(t.losses) > 1 {
		text += fmt.Sprintf(", and %d of the %d segments cannot be read whole", len(t.losses), len(t.segments))
	}
	return text
}

// warn tells frames what the track lacks. Each warning starts with lead.
func (t *track) warn(frames *media.Frames, lead string) {
	if len(t.losses) > 0 {
		frames.Damaged = true
		frames.Warnings = append(frames.Warnings, lead+t.lossText()+"; the rest is used, each part at its own time")
	}
	if t.live {
		frames.Warnings = append(frames.Warnings, "it is live, so this is only the "+notation.Plural(len(t.segments), "segment")+" that it has now")
	}
	if t.gaps > 0 {
		frames.Warnings = append(frames.Warnings, lead+"the playlist marks a gap of "+notation.Plural(t.gaps, "segment"))
	}
}

// A meter counts steps for a progress report, which it calls one at a time.
type meter struct {
	mu          sync.Mutex
	done, total int64
	report      func(done, total int64)
}

func (m *meter) expect(steps int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.total += int64(steps)
}

func (m *meter) advance(steps int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.done += int64(steps); m.report != nil && steps > 0 {
		m.report(m.done, m.total)
	}
}
