package smoothing_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A cutSegment is one that ffmpeg has cut.
type cutSegment struct {
	frames  int
	bytes   float64
	seconds float64
}

func cutByFFmpeg(t *testing.T, s cliptest.Studio, name string, seconds int) (segments []cutSegment, target unit.Seconds) {
	playlist := fmt.Sprintf("%s-%d-.m3u8", name, seconds)
	s.FFmpeg("-i", name, "-c copy -f hls -hls_playlist_type vod -hls_time", fmt.Sprint(seconds), playlist)
	sizes, lines := cliptest.Probe(t, s.Path(name)).Sizes(), strings.Fields(string(s.Read(playlist)))
	for i, line := range lines {
		_, _ = fmt.Sscanf(line, "#EXT-X-TARGETDURATION:%g", &target)
		var c cutSegment
		if _, err := fmt.Sscanf(line, "#EXTINF:%g,", &c.seconds); err != nil {
			continue
		}
		// ffmpeg starts a PES packet of video for each frame.
		c.frames = strings.Count(string(s.Read(lines[i+1])), "\x00\x00\x01\xE0")
		for _, size := range sizes[:c.frames] {
			c.bytes += float64(size)
		}
		segments, sizes = append(segments, c), sizes[c.frames:]
	}
	return segments, target
}

func TestSegmentsAreThoseThatFFmpegCuts(t *testing.T) {
	s := cliptest.NewStudio(t)
	const x264, x265 = "-c:v libx264 -preset veryfast ", "-c:v libx265 -preset ultrafast -x265-params log-level=none:scenecut=0:"
	s.FFmpeg("-f lavfi -i testsrc2=size=64x64:rate=25:duration=12,noise=alls=40:allf=t:enable='between(t,3,5)'",
		x265+"keyint=75:min-keyint=75 open.mp4", x264+"-x264-params keyint=50:scenecut=0:open-gop=1:b-adapt=0 recovery.mkv",
		x264+"-g 999 -sc_threshold 0 -forced-idr 1 -force_key_frames 0,0.4,6.4,6.8,7.2,7.6,10 uneven.mp4",
		x264+"-r 30000/1001 -g 29 -sc_threshold 0 ntsc.ts")
	s.FFmpeg("-i open.mp4 -c copy open.ts -c copy open.hevc")
	for name, seconds := range map[string]int{"open.mp4": 3, "open.ts": 2, "open.hevc": 3, "recovery.mkv": 2, "uneven.mp4": 2, "ntsc.ts": 1} {
		t.Run(name, func(t *testing.T) {
			want, target := cutByFFmpeg(t, s, strings.Replace(name, ".hevc", ".mp4", 1), seconds)
			tr, err := trace.Load(t.Context(), s.Path(name), trace.Options{})
			if err != nil {
				t.Fatal(err)
			}
			length := time.Duration(seconds) * time.Second
			got, _, err := tr.Segments(unit.Span{Time: length})
			if err != nil || len(got) != len(want) {
				t.Fatalf("segments %v, %v; want %v", got, err, want)
			}
			peak := 0.0
			for i, c := range want {
				// ffmpeg times the last by its count of frames, though some are shown before its start.
				if i == len(want)-1 {
					c.seconds, want[i].seconds = float64(got[i].Duration), float64(got[i].Duration)
				}
				if got[i].Frames != c.frames || math.Abs(float64(got[i].Duration)-c.seconds) > 1e-5 {
					t.Errorf("segment %d is %+v, want %+v", i, got[i], c)
				}
				for j, bytes, lasts := i, 0.0, 0.0; j >= 0; j-- {
					if bytes, lasts = bytes+want[j].bytes, lasts+want[j].seconds; lasts >= float64(target)/2 && lasts <= 1.5*float64(target) {
						peak = max(peak, 8*bytes/lasts)
					}
				}
			}
			last := got[len(got)-1]
			m := manifest(t, tr, length, time.Second)
			if math.Abs(float64(last.Start+last.Duration-tr.Duration())) > 1e-9 || m.TargetDuration != target ||
				name != "open.hevc" && math.Abs(float64(m.HLSPeak)/peak-1) > 1e-5 {
				t.Errorf("%+v, ending with %+v; want a target of %v and a peak of %v", m, last, target, peak)
			}
		})
	}
}
