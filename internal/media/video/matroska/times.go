package matroska

import (
	"fmt"
	"math"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const (
	idTags        = 0x1254C367
	idTag         = 0x7373
	idTargets     = 0x63C0
	idTagTrackUID = 0x63C5
	idSimpleTag   = 0x67C8
	idTagName     = 0x45A3
	idTagLanguage = 0x447A
	idTagString   = 0x4487
)

// frameRate returns the simplest rate whose interval is the given nanoseconds,
// but for rounding.
func frameRate(interval int64) unit.FrameRate {
	const ntsc = 1001
	try := func(den int64) (unit.FrameRate, bool) {
		num := math.Round(nanosecondsPerSecond * float64(den) / float64(interval))
		return unit.FrameRate{Num: int64(num), Den: den}, math.Abs(nanosecondsPerSecond*float64(den)/num-float64(interval)) < 1
	}
	for i := range int64(ntsc) {
		den := i
		if i <= 1 {
			den = [...]int64{1, ntsc}[i]
		}
		if rate, ok := try(den); ok {
			return rate
		}
	}
	return unit.FrameRate{Num: nanosecondsPerSecond, Den: interval}
}

// lastLength returns for how many ticks t's last frame is shown, or 0.
func (r *reader) lastLength(t *track, whole bool) int64 {
	// ffmpeg before 6.1 gives no video block a length of its own.
	if t.latestLength == 0 && whole && r.byFFmpeg && t.latest != demux.NoTime && r.ticks(t.end) > max(0, t.latest) {
		return r.ticks(t.end) - t.latest
	}
	if t.latestLength > 0 {
		return t.latestLength
	}
	return r.ticks(t.duration)
}

// tag reads the time at which a track ends. Tags with a language were copied
// from some other file, and may be stale.
func (r *reader) tag(tag element) error {
	if tag.id != idTag {
		return nil
	}
	var uid uint64
	return r.children(tag, func(e element) error {
		if e.id != idTargets && e.id != idSimpleTag {
			return nil
		}
		texts := map[uint32]string{idTagLanguage: "und"}
		err := r.children(e, func(e element) error {
			switch e.id {
			case idTagTrackUID:
				uid = bigEndian(r.head(e, 8))
			case idTagName, idTagLanguage, idTagString:
				texts[e.id] = r.text(e)
			}
			return nil
		})
		if texts[idTagName] == "DURATION" && texts[idTagLanguage] == "und" {
			r.endTrack(uid, texts[idTagString])
		}
		return err
	})
}

func (r *reader) endTrack(uid uint64, clock string) {
	var hours, minutes uint16
	var seconds float64
	if _, err := fmt.Sscanf(clock, "%d:%d:%f", &hours, &minutes, &seconds); err != nil || !(0 <= seconds && seconds < 60) {
		return
	}
	for _, t := range r.tracks {
		if t.uid == uid {
			t.end = (int64(hours)*3600+int64(minutes)*60)*nanosecondsPerSecond + int64(math.Round(seconds*nanosecondsPerSecond))
		}
	}
}
