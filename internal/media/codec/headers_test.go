package codec_test

import (
	"slices"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func TestEncodersHeadersAreReadAsFFmpegDoes(t *testing.T) {
	const (
		x264 = "-c:v libx264 -preset veryfast -g 4 "
		x265 = "-c:v libx265 -preset ultrafast -g 4 "
		more = " -x265-params log-level=none:pools=none:min-keyint=1:"
	)
	level := func(name string, rate unit.Rate, buffer unit.Bits) codec.Level {
		return codec.Level{Name: name, Limits: codec.Limits{Rate: rate, Buffer: buffer}}
	}
	capped := func(encoder string, rate unit.Rate, buffer unit.Bits) codec.Settings {
		return codec.Settings{Encoder: encoder, Limits: codec.Limits{Rate: rate, Buffer: buffer}}
	}
	for name, c := range map[string]struct {
		options  string
		settings codec.Settings
		level    codec.Level
	}{
		"cbr.h264": {x264 + "-b:v 501k -maxrate 501k -bufsize 777k -level 3.1 -x264-params nal-hrd=cbr:vbv-init=0.4",
			capped("x264", 501e3, 777e3), level("High profile, level 3.1", 21e6, 21e6)},
		"264-every-hint.mp4": {x264 + "-maxrate 9M -bufsize 20M -level 4.1 -pix_fmt yuv444p -vf setsar=37/29 -color_primaries bt709 " +
			"-x264-params nal-hrd=vbr:cqm4=7,9,11,13,15,17,19,21,23,25,27,29,31,33,35,35:tff=1:overscan=show",
			capped("x264", 9e6, 20e6), level("High 4:4:4 profile, level 4.1", 240e6, 300e6)},
		"264-capped.mp4": {x264 + "-maxrate 100k -bufsize 200k -profile:v baseline -level 1b",
			capped("x264", 100e3, 200e3), level("Baseline profile, level 1b", 153_600, 420_000)},
		"free.h264": {x264 + "-pix_fmt yuv420p10le -level 2.1 -x264-params cqm=jvt:chromaloc=2",
			capped("x264", 0, 0), level("High 10 profile, level 2.1", 14.4e6, 14.4e6)},
		"hrd.265": {x265 + "-maxrate 501k -bufsize 777k -f hevc" + more + "hrd=1:level-idc=3.1:high-tier=0:scaling-list=default:sar=37\\:29",
			capped("x265", 501e3, 777e3), level("Main profile, level 3.1", 11e6, 11e6)},
		"265-layers.mp4": {x265 + "-maxrate 25M -bufsize 28M -pix_fmt yuv420p10le" + more + "hrd=1:temporal-layers=1:level-idc=4:high-tier=1:display-window=2,2,2,2",
			capped("x265", 25e6, 28e6), level("Main 10 profile, level 4, High tier", 33e6, 33e6)},
		"265-free.mp4": {x265 + "-pix_fmt yuv422p10le" + more + "info=0",
			codec.Settings{}, level("4:2:2 10-bit profile, level 1", 128*1833, 350*1833)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := cliptest.NewStudio(t)
			s.FFmpeg("-f lavfi -i testsrc2=s=100x68:r=30000/1001 -frames:v 10", c.options, name)
			_, got := meter(t, s, name)
			traced := traceHeaders(t, s, name)
			if want := traced.hrd(0); got.HRD != want {
				t.Errorf("HRD %v, want %v", got.HRD, want)
			}
			if want := traced.delays(); !slices.Equal(delaysOf(got), want) || (len(want) > 1) != (got.HRD.Rate > 0) {
				t.Errorf("initial delays %v, want %v", delaysOf(got), want)
			}
			if got.Settings.Encoder != c.settings.Encoder || got.Settings.Limits != c.settings.Limits || got.Level != c.level || got.Changed != 0 {
				t.Errorf("got %+v, want %+v", got, c)
			}
			if rate := got.FrameRate; rate.Num*1001 != rate.Den*30000 || rate.Num == 0 {
				t.Errorf("frame rate %v", rate)
			}
		})
	}
}

func TestJoinedClipsKeepTheFirstLimitsAndSayWhereTheyChange(t *testing.T) {
	s := cliptest.NewStudio(t)
	const clip = "-frames:v 5 -c:v libx264 -preset ultrafast -bufsize 1M -f h264"
	s.FFmpeg("-f lavfi -i testsrc2=s=64x48", clip, "-maxrate 300k a.264", clip, "-maxrate 600k b.264")
	s.Write("joined.264", slices.Concat(s.Read("a.264"), s.Read("a.264"), s.Read("b.264")))
	if _, facts := meter(t, s, "joined.264"); facts.Settings.Rate != 300e3 || facts.Changed != 10 {
		t.Errorf("%+v", facts)
	}
}
