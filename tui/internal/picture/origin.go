package picture

import (
	"context"
	"math"
	"os"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/vbrtui/vbrtui/internal/text"
)

// An origin is where a file's video starts, on its own clock.
type origin struct {
	file   os.FileInfo
	stream string

	// A recording that starts between key frames has packets that cannot be decoded.
	packet, decoded time.Duration
}

// lastOrigin saves a run of ffmpeg for each picture after a file's first.
var lastOrigin atomic.Pointer[origin]

// firstPacket matches the time base, and the first packet's display time, in ffmpeg's framecrc.
var firstPacket = text.Pattern(`(?ms)^#tb 0: (\d+)/(\d+)$.*?^0, *-?\d+, *(-?\d+),`)

func (v Video) origin(ctx context.Context) (*origin, error) {
	if v.held != nil {
		return v.findOrigin(ctx)
	}
	file, err := os.Stat(v.Path)
	if err != nil || !file.Mode().IsRegular() {
		return nil, errNoFile
	}
	if o := lastOrigin.Load(); o != nil && o.stream == v.specifier() && os.SameFile(o.file, file) && o.file.ModTime().Equal(file.ModTime()) {
		return o, nil
	}
	o, err := v.findOrigin(ctx)
	if err == nil {
		o.file = file
		lastOrigin.Store(o)
	}
	return o, err
}

func (v Video) findOrigin(ctx context.Context) (*origin, error) {
	listing, times, err := v.run(ctx, []string{"-copyts"},
		"-map", v.specifier(), "-c", "copy", "-copyinkf", "-frames:v", "1", "-f", "framecrc", "pipe:1",
		"-map", v.specifier(), "-vf", stamp, "-frames:v", "1", "-f", "null", "-")
	if err != nil {
		return nil, err
	}
	if len(times) == 0 {
		return nil, errNoFrame
	}
	o := &origin{packet: times[0], decoded: times[0], stream: v.specifier()}
	if found := firstPacket().FindSubmatch(listing); found != nil {
		number := func(i int) float64 {
			n, _ := strconv.ParseFloat(string(found[i]), 64) // it matched as digits
			return n
		}
		if pts := number(3); pts > math.MinInt64 {
			o.packet = time.Duration(pts * number(1) / number(2) * float64(time.Second))
		}
	}
	return o, nil
}
