package picture

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// slack allows for times that were rounded to milliseconds.
const slack = 1500 * time.Microsecond

var (
	errNoFrame = errors.New("ffmpeg finds no picture at this time")
	errTooSoon = errors.New("this frame comes before the first that a player shows; move on a little")
)

// A Video is one stream of a file.
type Video struct {
	Path   string
	Stream *int // as in [trace.Options]

	held []byte // the file itself, in place of a path
}

func (v Video) specifier() string {
	if v.Stream == nil {
		return "0:V:0"
	}
	return "0:" + strconv.Itoa(*v.Stream)
}

// Decode returns frame k of t, which is the video's trace or a part of it. It
// takes as long as ffmpeg does, and ctx ends that.
//
// ffmpeg's own seeking counts from whichever stream starts first, and in a file
// with no index lands after the key frame that is needed. So frames are chosen
// by the file's own clock, and the seek goes further back until it has passed one.
func (v Video) Decode(ctx context.Context, t *trace.Trace, k int) (*Picture, error) {
	// Where recordings were joined, a time on the file's clock may name two frames.
	joined := slices.ContainsFunc(t.Notes, func(n trace.Note) bool { return strings.Contains(n.Text, "the clock jumps") })
	return v.frameAt(ctx, t.Shown(k), !joined && v.held == nil)
}

// frameAt returns the frame that is shown so long after the file's first.
func (v Video) frameAt(ctx context.Context, at unit.Seconds, maySeek bool) (*Picture, error) {
	if err := Available(); err != nil {
		return nil, err
	}
	o, err := v.origin(ctx)
	if err != nil {
		return nil, err
	}
	target := o.packet + time.Duration(float64(at)*float64(time.Second))
	if target < o.decoded-slack {
		return nil, errTooSoon
	}
	for _, lead := range []time.Duration{0, 3 * time.Second, 12 * time.Second, time.Minute} {
		if target-lead <= o.decoded || !maySeek {
			break
		}
		// The first key frame passes too, to show where decoding began.
		seek := []string{"-copyts", "-noaccurate_seek", "-seek_timestamp", "1", "-ss", seconds(target - lead)}
		frames, err := v.decode(ctx, seek, "select='if(ld(0),gte(t,"+seconds(target-slack)+"),st(0,key))'", 2)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil || frames[0].at > target+slack:
		case frames[0].at >= target-slack:
			return frames[0].Picture, nil
		case len(frames) > 1:
			return frames[1].Picture, nil
		}
	}
	// From the start, ffmpeg also closes any jumps in the clock, as a trace does.
	frames, err := v.decode(ctx, nil, "select='gte(t-start_t,"+seconds(target-o.decoded-slack)+")'", 1)
	if err != nil {
		return nil, err
	}
	return frames[0].Picture, nil
}

func seconds(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', 6, 64) }

type frame struct {
	*Picture
	at time.Duration
}

// decode returns the first few frames that a filter chooses, and at least one.
func (v Video) decode(ctx context.Context, input []string, choose string, most int) ([]frame, error) {
	const shrink = "scale=w='max(1,400*min(1,dar))':h='max(1,400/max(1,dar))':flags=area,setsar=1"
	// Renumbered to suit -r, no frame is dropped or repeated.
	written, times, err := v.run(ctx, input, "-map", v.specifier(), "-vf", choose+","+shrink+","+stamp+",setpts=N/TB", "-r", "1",
		"-frames:v", strconv.Itoa(most), "-pix_fmt", "rgb24", "-c:v", "png", "-compression_level", "0", "-f", "image2pipe", "pipe:1")
	if err != nil {
		return nil, err
	}
	var frames []frame
	for pictures := bytes.NewReader(written); pictures.Len() > 0 && len(frames) < len(times); {
		decoded, err := png.Decode(pictures)
		if err != nil {
			return nil, fmt.Errorf("reading ffmpeg's picture: %w", err)
		}
		pixels := image.NewRGBA(decoded.Bounds())
		draw.Draw(pixels, pixels.Rect, decoded, image.Point{}, draw.Src)
		frames = append(frames, frame{&Picture{pixels: pixels}, times[len(frames)]})
	}
	if len(frames) == 0 {
		return nil, errNoFrame
	}
	return frames, nil
}
