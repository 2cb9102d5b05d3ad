package check_test

import (
	"cmp"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const (
	x264 = "-c:v libx264 -preset veryfast -threads 1 -g 30"
	x265 = "-c:v libx265 -preset ultrafast -g 30 -x265-params log-level=warning:pools=none:frame-threads=1"
)

// noise wants far more than any limit here, so that an encode uses its rate.
func noise(fps string, frames int) string {
	return fmt.Sprintf("-f lavfi -i testsrc2=s=96x64:r=%s,noise=alls=40:allf=t,trim=end_frame=%d", fps, frames)
}

// encode returns what the encoder warned of.
func encode(t *testing.T, s cliptest.Studio, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "ffmpeg"), strings.Fields("-nostdin -v warning "+strings.Join(args, " "))...)
	cmd.Dir = s.Path("")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}

func load(t *testing.T, path string, options trace.Options) *trace.Trace {
	t.Helper()
	options.Inspect = true
	tr, err := trace.Load(t.Context(), path, options)
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func run(t *testing.T, tr *trace.Trace, request check.Request) (*check.Result, check.Least) {
	t.Helper()
	r, err := check.Run(t.Context(), tr, request)
	if err != nil {
		t.Fatal(err)
	}
	least, err := r.Least(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return r, least
}

var ownLimits = check.Request{OwnLimits: true, AutoStart: true}

func at(rate unit.Rate, buffer unit.Bits) check.Request {
	return check.Request{Link: smoothing.Link{Rate: rate, Buffer: buffer}, AutoStart: true}
}

func TestOneEncodeGetsOneVerdict(t *testing.T) {
	const rate = 200_000
	const cbr264, cbr265 = x264 + " -b:v 200k -nal-hrd cbr", x265 + ":strict-cbr=1:hrd=1 -b:v 200k"
	const live, holds = " -tune zerolatency", " -vf select=lt(mod(n\\,30)\\,20)+not(mod(n\\,5)) -vsync vfr"
	// The first container decides whether the encoder writes its headers into the stream.
	for name, c := range map[string]struct {
		options, fps, first string
		buffer              unit.Bits
		from                check.Origin
		leavesRoom          bool // it stays well under its rate
	}{
		"x264 CBR, long":                   {cbr264, "25", "ts", 60_000, check.HRD, false},
		"x264 CBR, low latency":            {cbr264 + live, "60000/1001", "mkv", 9_000, check.HRD, false},
		"x264 CBR, one frame":              {cbr264 + live, "25", "mp4", 8_000, check.HRD, false},
		"x264 CBR, one frame rounded down": {cbr264 + live, "30", "mp4", 6_000, check.HRD, false},
		"x264 CBR, varying frame rate":     {cbr264 + holds, "25", "mp4", 40_000, check.HRD, false},
		"x264 capped, long":                {x264 + " -crf 5", "30000/1001", "mp4", 60_000, check.Encoder, false},
		"x264 capped, low latency":         {x264 + " -crf 5" + live, "50", "ts", 12_000, check.Encoder, false},
		"x264 capped, one frame":           {x264 + " -crf 5" + live, "25", "mkv", 8_000, check.Encoder, true},
		"x265 CBR, long":                   {cbr265, "25", "mkv", 60_000, check.HRD, false},
		"x265 CBR, low latency":            {cbr265 + live, "60000/1001", "ts", 12_000, check.HRD, false},
		"x265 CBR, one frame":              {cbr265 + live, "25", "mp4", 8_000, check.HRD, false},
		"x265 capped, long":                {x265 + " -crf 5", "25", "ts", 60_000, check.Encoder, false},
		"x265 capped, low latency":         {x265 + " -crf 5" + live, "50", "mp4", 14_000, check.Encoder, false},
		"x265 capped, one frame":           {x265 + " -crf 5" + live, "25", "mkv", 8_000, check.Encoder, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, first := cliptest.NewStudio(t), "first."+c.first
			if log := encode(t, s, noise(c.fps, 150), c.options, fmt.Sprintf("-maxrate %d -bufsize %d", rate, c.buffer), first); strings.Contains(log, "underflow") {
				t.Fatalf("the encode is not sound: %s", log)
			}
			files := []string{first, "copy.mp4", "copy.mkv", "copy.ts"}
			remux := "-i " + strings.Join(files, " -c copy ")
			if !strings.Contains(c.options, holds) { // a bare stream has no times
				bare := map[string]string{"x264": "h264", "x265": "hevc"}[name[:4]]
				files, remux = append(files, "copy."+bare), remux+fmt.Sprintf(" -c copy -bsf:v %s_mp4toannexb copy.%[1]s", bare)
			}
			if name[:4] == "x264" { // and one that goes through ffprobe
				files, remux = append(files, "copy.flv"), remux+" -c copy copy.flv"
			}
			s.FFmpeg(remux)
			var want string
			for _, file := range files {
				tr := load(t, s.Path(file), trace.Options{})
				own, least := run(t, tr, ownLimits)
				given, _ := run(t, tr, at(rate, c.buffer))
				slower, _ := run(t, tr, at(0.9*rate, c.buffer))
				if !own.Passes() || own.From != c.from || !given.Passes() || slower.Passes() && !c.leavesRoom {
					t.Errorf("%s: late frames: %d at its %s limits, %d at the flags', %d at 90%%", file, len(own.Late), own.From, len(given.Late), len(slower.Late))
				}
				if !least.HasRate || least.Rate > own.Link.Rate || !least.HasBuffer || least.Buffer > own.Link.Buffer {
					t.Errorf("%s passes at %+v, but needs %+v", file, own.Link, least)
				}
				got := fmt.Sprint(least, len(slower.Late), len(slower.Stalls))
				if want = cmp.Or(want, got); got != want {
					t.Errorf("%s gives %s, and %s gives %s", file, got, first, want)
				}
			}
		})
	}
}

func TestAnOverrunIsFoundWhereTheEncoderWarnsOfIt(t *testing.T) {
	const burst = "-f lavfi -i testsrc2=s=96x64:d=4,noise=alls=60:allf=t:enable=between(t\\,2\\,3) -crf 25 -maxrate 200k -bufsize 50k"
	underflow := regexp.MustCompile(`VBV underflow \((?:frame \d+, )?-(\d+) bits`)
	for file, options := range map[string]string{
		"global-headers.mp4": x264 + " -qmax 30",
		"hrd.ts":             x264 + " -qmax 30 -nal-hrd vbr",
		"x265.mkv":           x265 + ":qpmax=28:hrd=1",
	} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			s := cliptest.NewStudio(t)
			warnings := underflow.FindAllStringSubmatch(encode(t, s, burst, options, file), -1)
			r, _ := run(t, load(t, s.Path(file), trace.Options{}), ownLimits)
			if len(warnings) == 0 || len(r.Late) != len(warnings) {
				t.Fatalf("%d late frames for %d warnings", len(r.Late), len(warnings))
			}
			for i, late := range r.Late {
				if bits, _ := strconv.ParseFloat(warnings[i][1], 64); float64(late.Short) < bits-3 || float64(late.Short) > bits+3 {
					t.Errorf("frame %d is %v bits short, and %v to the encoder", late.Frame, late.Short, bits)
				}
			}
		})
	}
}

func TestFillerIsExcusedOnlyAsFarAsTheEncoderAllowed(t *testing.T) {
	s := cliptest.NewStudio(t)
	encode(t, s, "-f lavfi -i testsrc2=s=32x32:r=30:d=2", x264, "-tune zerolatency -b:v 500k -maxrate 500k -bufsize 16k -nal-hrd cbr a.h264")
	tr := load(t, s.Path("a.h264"), trace.Options{})
	if r, least := run(t, tr, ownLimits); !r.Passes() || r.Excused == 0 || least.Rate != r.Link.Rate {
		t.Errorf("%d late and %d excused; needs %+v", len(r.Late), r.Excused, least)
	}
	if r, _ := run(t, tr, at(499_000, 16_000)); r.Passes() {
		t.Error("it passes below its rate")
	}
	if r, _ := run(t, load(t, s.Path("a.h264"), trace.Options{FrameRate: unit.FrameRate{Num: 31, Den: 1}}), ownLimits); r.Passes() {
		t.Error("it passes when played too fast")
	}
}

func TestHowPlaybackStarts(t *testing.T) {
	s := cliptest.NewStudio(t)
	const capped = "-crf 5 -maxrate 200k -bufsize 400k"
	encode(t, s, noise("25", 70), x264, capped, "-x264-params nal-hrd=vbr:vbv-init=0.5:scenecut=0 half.mp4", x265+":vbv-init=1", capped, "full.mp4")
	half := load(t, s.Path("half.mp4"), trace.Options{})
	part := func(from int) *trace.Trace {
		p, err := half.Part(from, half.Len())
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	whole, _ := run(t, half, ownLimits)
	for name, c := range map[string]struct {
		tr      *trace.Trace
		request check.Request
		fill    float64
	}{
		"after the HRD's delay":            {half, ownLimits, 0.5},
		"which is not for other limits":    {half, at(200e3, 400e3), 0.9},
		"with a frame's worth":             {half, at(9.5e6, 400e3), 0.95},
		"but no more than full":            {half, at(20e6, 400e3), 1},
		"a part, at its buffering period":  {part(30), ownLimits, float64(whole.Fill[30]) / 400e3},
		"a part, with no buffering period": {part(31), ownLimits, 0.9},
		"where x265 says that it did":      {load(t, s.Path("full.mp4"), trace.Options{}), ownLimits, 1},
	} {
		if r, _ := run(t, c.tr, c.request); r.Link.StartFill < c.fill-0.005 || r.Link.StartFill > c.fill+0.005 {
			t.Errorf("%s: the fill is %v, want %v", name, r.Link.StartFill, c.fill)
		}
	}
}

func TestARecordingPassesWhereverItStarts(t *testing.T) {
	const bursts = "-f lavfi -i testsrc2=s=96x64:d=9,noise=alls=60:allf=t:enable=gt(mod(t\\,3)\\,1.5)"
	for _, mode := range []string{"-crf 12 -nal-hrd vbr", "-b:v 150k -nal-hrd cbr"} {
		s := cliptest.NewStudio(t)
		if log := encode(t, s, bursts, x264, "-g 100 -sc_threshold 0 -maxrate 150k -bufsize 100k", mode, "a.ts"); strings.Contains(log, "underflow") {
			t.Fatalf("the encode is not sound: %s", log)
		}
		data, whole := s.Read("a.ts"), load(t, s.Path("a.ts"), trace.Options{})
		for at := 0; at < len(data)*3/4; at += 30 * 188 {
			r, _ := run(t, load(t, s.Write("late.ts", data[at:]), trace.Options{}), ownLimits)
			if !r.Passes() || r.From != check.HRD {
				t.Errorf("%s from byte %d: %d frames are late at its %s limits", mode, at, len(r.Late), r.From)
			}
		}
		for from := range 200 {
			part, err := whole.Part(from, whole.Len())
			if err != nil {
				t.Fatal(err)
			}
			if r, _ := run(t, part, ownLimits); !r.Passes() {
				t.Errorf("%s from frame %d: %d frames are late", mode, from, len(r.Late))
			}
		}
	}
}

func TestDamageThatLeavesEveryFrameWholeIsStillFound(t *testing.T) {
	s := cliptest.NewStudio(t)
	encode(t, s, noise("25", 50), "-f lavfi -i sine=d=2", x264, "-maxrate 1M -bufsize 1M -nal-hrd vbr -movflags +faststart a.mp4")
	s.FFmpeg("-i a.mp4 -c copy a.ts")
	s.FFmpeg("-i a.ts -an -c copy a.mxf")
	unfinished, ts := s.Read("a.mp4"), s.Read("a.ts")
	clear(unfinished[len(unfinished)/2:])
	const size, startsSound = 188, "\x47\x41\x01" // ffmpeg's second PID
	insideSound := 0
	for at := 0; at < len(ts)/2; at += size {
		if string(ts[at:at+3]) == startsSound {
			insideSound = at + size
		}
	}
	for name, c := range map[string]struct {
		data    []byte
		damaged bool
	}{
		"whole.mp4": {s.Read("a.mp4"), false}, "zeros.mp4": {unfinished, true},
		"whole.mxf": {s.Read("a.mxf"), false}, "whole.ts": {ts, false}, "inside-sound.ts": {ts[:insideSound], true},
	} {
		if err := check.Unreliable(load(t, s.Write(name, c.data), trace.Options{})); (err != nil) != c.damaged {
			t.Errorf("%s: %v", name, err)
		}
	}
}
