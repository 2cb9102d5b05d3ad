package trace_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

const tiny = "-f lavfi -i testsrc2=size=96x64:rate=25:duration=2"

func loadClip(t *testing.T, path string, opts trace.Options) *trace.Trace {
	t.Helper()
	tr, err := trace.Load(t.Context(), path, opts)
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func framesWhere(tr *trace.Trace, is func(k int) bool) (frames []int) {
	for k := range tr.Len() {
		if is(k) {
			frames = append(frames, k)
		}
	}
	return frames
}

func hasNoteOn(tr *trace.Trace, topic trace.Topic) bool {
	return slices.ContainsFunc(tr.Notes, func(n trace.Note) bool { return n.Topic == topic })
}

func TestKeyFramesAreWherePlaybackCanStart(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.Write("types.txt", []byte("0 I -1\n20 i -1\n30 I -1\n"))
	s.FFmpeg(tiny, "-pix_fmt yuv420p source.y4m",
		"-c:v libx264 -preset veryfast -x264-params keyint=15:scenecut=0:open-gop=1 recovery.mkv",
		"-c:v libx264 -preset veryfast -x264-params keyint=15:scenecut=0:intra-refresh=1 refresh.mkv",
		"-c:v libx265 -preset ultrafast -x265-params log-level=none:keyint=15:scenecut=0 cra.mkv")
	s.Run("x264", "--quiet --no-progress --preset veryfast --min-keyint 100 --qpfile types.txt -o intra.mkv source.y4m")
	for name, bare := range map[string]string{"intra": ".h264", "recovery": ".h264", "refresh": ".h264", "cra": ".hevc"} {
		s.FFmpeg("-i", name+".mkv -c copy", name+".ts -c copy", name+bare)
		var want []int
		for k, p := range cliptest.Probe(t, s.Path(name+".mkv")).Packets {
			if p.Flags[0] == 'K' {
				want = append(want, k)
			}
		}
		for _, file := range []string{name + ".mkv", name + ".ts", name + bare} {
			tr := loadClip(t, s.Path(file), trace.Options{})
			gops, err := tr.GOPs()
			if got := framesWhere(tr, tr.IsKey); len(want) < 2 || !slices.Equal(got, want) || err != nil || len(gops) != len(want) {
				t.Errorf("%s: key frames %v and %d GOPs (%v), want %v", file, got, len(gops), err, want)
			}
		}
	}
	tr := loadClip(t, s.Path("intra.ts"), trace.Options{})
	if intra := framesWhere(tr, func(k int) bool { return tr.Types[k] == trace.TypeI }); len(intra) != 3 {
		t.Errorf("the I pictures are %v", intra)
	}
}

func TestTheLastFrameLastsAsStated(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(tiny, "-c:v libx264 -bf 0 -preset ultrafast two.mp4 -final_delay 800 held.gif")
	s.FFmpeg(`-i two.mp4 -c copy -bsf:v setts=duration=if(eq(N\,49)\,8/TB\,DURATION) held.mp4`)
	s.FFmpeg("-i held.mp4 -c copy ffmpeg.mkv -c copy -movflags frag_keyframe+empty_moov fragmented.mp4")
	s.Write("times.txt", []byte("# timestamp format v2\n"+func() (times string) {
		for k := range 50 {
			times += fmt.Sprintln(40 * k)
		}
		return times + "9960\n"
	}()))
	s.Run("mkvmerge", "-q -o mkvmerge.mkv --timestamps 0:times.txt two.mp4")
	for _, name := range []string{"held.mp4", "fragmented.mp4", "ffmpeg.mkv", "mkvmerge.mkv", "held.gif"} {
		tr := loadClip(t, s.Path(name), trace.Options{})
		slowest, fastest := tr.FrameRates()
		if math.Abs(float64(tr.Duration())-9.96) > 1e-9 || math.Abs(slowest-0.125) > 1e-9 || math.Abs(fastest-25) > 1e-9 {
			t.Errorf("%s lasts %v s, at %v to %v fps", name, tr.Duration(), slowest, fastest)
		}
	}
	if tr := loadClip(t, s.Path("held.mp4"), trace.Options{FrameRate: unit.FrameRate{Num: 10, Den: 1}}); tr.Duration() != 5 {
		t.Errorf("at 10 fps it lasts %v s", tr.Duration())
	}
}

func TestMatroskaTimesLoseTheirRounding(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	const x264 = "-c:v libx264 -preset veryfast"
	s.FFmpeg("-f lavfi -i testsrc2=size=32x32:rate=60000/1001:duration=3", x264, "ntsc.mp4 -r 24", x264, "film.mp4",
		`-vf select=mod(n\,7) -fps_mode passthrough`, x264, "-bf 0 gaps.mp4", x264, "-bf 0 all.mkv",
		`-vf select=mod(n\,7) -fps_mode passthrough`, x264, "-bf 0 gaps.mkv")
	s.FFmpeg("-i ntsc.mp4 -c copy ntsc.mkv")
	s.Run("mkvmerge", "-q -o film.mkv film.mp4")
	for _, name := range []string{"ntsc", "film", "gaps"} {
		want, got := loadClip(t, s.Path(name+".mp4"), trace.Options{}), loadClip(t, s.Path(name+".mkv"), trace.Options{})
		if wrong := framesWhere(want, func(k int) bool { return got.Time(k) != want.Time(k) || got.Shown(k) != want.Shown(k) }); wrong != nil || got.FrameRate != want.FrameRate {
			t.Errorf("%s: %v fps, want %v; frames %v differ", name, got.FrameRate, want.FrameRate, wrong)
		}
		if slowest, fastest := got.FrameRates(); (slowest != fastest) != (name == "gaps") {
			t.Errorf("%s: %v to %v fps", name, slowest, fastest)
		}
	}
}

func TestAnAlphaPlaneCounts(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(tiny+",split[a][b];[b]format=gray[m];[a][m]alphamerge,format=yuva420p",
		"-frames 10 -c:v libvpx-vp9 -deadline realtime vp9.webm -frames 10 -c:v libvpx -auto-alt-ref 0 -deadline realtime vp8.webm")
	for _, name := range []string{"vp9.webm", "vp8.webm"} {
		want, k := cliptest.Probe(t, s.Path(name)).Sizes(), 0
		for _, after := range strings.Split(s.Run("mkvinfo", "--ui-language en_US -a", name), "Block additional: length ")[1:] {
			var size int
			if _, err := fmt.Sscanf(after, "%d", &size); err != nil {
				t.Fatal(err)
			}
			want[k], k = want[k]+size, k+1
		}
		if got := cliptest.Bytes(loadClip(t, s.Path(name), trace.Options{}).Sizes); k != 10 || !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v with %d planes", name, got, want, k)
		}
	}
}

func TestARateThatNoHeaderStatesIsAGuess(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	const five = " -frames 5 "
	s.FFmpeg("-f lavfi -i testsrc2=size=96x64:rate=30:duration=1",
		five+"-f mjpeg a.mjpeg"+five+"-c:v png -f image2pipe a.pngs"+five+"-f mpjpeg a.mpjpeg"+five+"-c:v libaom-av1 -cpu-used 8 -usage realtime a.obu",
		five+"-c:v libx265 -preset ultrafast -x265-params log-level=none:vui-timing-info=0 untimed.hevc",
		five+"-c:v libx265 -preset ultrafast -x265-params log-level=none a.hevc"+five+"-preset ultrafast a.h264"+five+"a.m2v"+five+"-r 25 pal.m2v")
	for name, stated := range map[string]float64{"a.mjpeg": 0, "a.pngs": 0, "a.mpjpeg": 0, "a.obu": 0, "untimed.hevc": 0, "a.hevc": 30, "a.h264": 30, "a.m2v": 30, "pal.m2v": 25} {
		tr := loadClip(t, s.Path(name), trace.Options{})
		if guessed := hasNoteOn(tr, trace.GuessedFrameRate); guessed != (stated == 0) || tr.FrameRate.PerSecond() != max(stated, 25) {
			t.Errorf("%s: %v fps, with notes %v", name, tr.FrameRate, tr.Notes)
		}
	}
}

func TestABareStreamKeepsItsPulldown(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg("-f lavfi -i testsrc2=size=32x32:rate=24:duration=2 -pix_fmt yuv420p source.y4m")
	s.Run("x264", "--quiet --no-progress --preset ultrafast --pulldown 32 -o a.h264 source.y4m")
	if tr := loadClip(t, s.Path("a.h264"), trace.Options{}); tr.Len() != 48 || tr.Duration() != 2 {
		t.Errorf("%d frames in %v s", tr.Len(), tr.Duration())
	}
}

func TestTwoFieldsAreOneFrame(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.Write("fields.h264", cliptest.FieldPictures(24))
	s.FFmpeg("-r 50 -i fields.h264 -c copy fields.mp4")
	s.FFmpeg("-i fields.mp4 -c copy fields.ts -c copy fields.mkv -c copy fields.flv -c copy -movflags frag_keyframe+empty_moov fragmented.mp4")
	s.FFmpeg("-f lavfi -i testsrc2=size=64x64:rate=50 -frames 48 -c:v libx265 -preset ultrafast -x265-params log-level=none:interlace=tff hevc.mp4",
		"-frames 24 -r 25 -flags +ildct -c:v libx264 -preset veryfast woven.mp4")
	s.FFmpeg("-i hevc.mp4 -c copy hevc.ts -c copy hevc.mkv")
	for _, name := range []string{"fields.h264", "fields.mp4", "fragmented.mp4", "fields.ts", "fields.mkv", "fields.flv", "hevc.mp4", "hevc.ts", "hevc.mkv", "woven.mp4"} {
		want := cliptest.Probe(t, s.Path(name)).Sizes()
		for k := 0; k < 24 && len(want) == 48; k++ {
			want[k] = want[2*k] + want[2*k+1]
		}
		piped, err := trace.Read(t.Context(), "-", bytes.NewReader(s.Read(name)), trace.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, tr := range []*trace.Trace{loadClip(t, s.Path(name), trace.Options{}), piped} {
			if !slices.Equal(cliptest.Bytes(tr.Sizes), want[:24]) || tr.FrameRate != (unit.FrameRate{Num: 25, Den: 1}) || hasNoteOn(tr, trace.Warning) {
				t.Errorf("%s: %v at %v fps, with notes %v; want %v", name, cliptest.Bytes(tr.Sizes), tr.FrameRate, tr.Notes, want[:24])
			}
		}
	}
	// A recording that starts in mid GOP has pictures before its first header.
	late := s.Read("fields.ts")[cliptest.Probe(t, s.Path("fields.ts")).Packets[4].Pos:]
	if tr := loadClip(t, s.Write("late.ts", late), trace.Options{}); tr.Len() != 22 || tr.FrameRate.PerSecond() != 25 {
		t.Errorf("a late start gives %d frames at %v fps", tr.Len(), tr.FrameRate)
	}
}

func TestTheEncodersSizesDoNotDependOnTheContainer(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(tiny, "-c:v libx264 -preset ultrafast -g 20 a.h264 -c:v mpeg2video other.ts")
	s.FFmpeg("-r 25 -i a.h264 -c copy a.mp4")
	s.FFmpeg("-i a.mp4 -c copy a.ts -c copy a.mkv -c copy -movflags frag_keyframe+empty_moov fragmented.mp4")
	s.Run("mkvmerge", "-q -o deflated.mkv --compression 0:zlib a.mp4")
	want, _ := loadClip(t, s.Path("a.h264"), trace.Options{Inspect: true}).Encoded()
	for _, name := range []string{"a.mp4", "fragmented.mp4", "a.ts", "a.mkv", "deflated.mkv"} {
		tr, err := trace.Read(t.Context(), "-", bytes.NewReader(s.Read(name)), trace.Options{Inspect: true, From: unit.Span{Frames: 10}})
		if err != nil {
			t.Fatal(err)
		}
		if got, facts := tr.Encoded(); got == nil || !slices.Equal(got.Sizes, want.Sizes[10:]) || facts.Settings.Encoder != "x264" {
			t.Errorf("%s: %+v, want sizes %v", name, got, want.Sizes[10:])
		}
	}
	for name, inspect := range map[string]bool{"a.mp4": false, "other.ts": true} {
		if got, _ := loadClip(t, s.Path(name), trace.Options{Inspect: inspect}).Encoded(); got != nil {
			t.Errorf("%s has an encoder's sizes", name)
		}
	}
}
