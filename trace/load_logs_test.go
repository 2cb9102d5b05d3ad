package trace_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A studio is a folder in which programs encode in.y4m, a synthetic clip of 24
// frames at 30000/1001.
type studio struct {
	*testing.T
	dir string
}

var ntsc = unit.FrameRate{Num: 30000, Den: 1001}

func newStudio(t *testing.T) studio {
	s := studio{t, t.TempDir()}
	s.ffmpeg("-f lavfi -i testsrc2=s=128x96:r=30000/1001 -frames:v 24 -pix_fmt yuv420p in.y4m")
	return s
}

// run returns all that a command prints.
func (s studio) run(command string) string {
	s.Helper()
	words := strings.Fields(command)
	cmd := exec.Command(testenv.Program(s, words[0]), words[1:]...)
	cmd.Dir, cmd.Env = s.dir, append(os.Environ(), "LC_ALL=C")
	out, err := cmd.CombinedOutput()
	if err != nil {
		s.Fatalf("%s: %v\n%s", command, err, out)
	}
	return string(out)
}

func (s studio) ffmpeg(args string) string { return s.run("ffmpeg -v error -y -nostdin " + args) }

func (s studio) file(name string) string {
	s.Helper()
	data, err := os.ReadFile(filepath.Join(s.dir, name))
	if err != nil {
		s.Fatal(err)
	}
	return string(data)
}

// An encode is what ffprobe says of a video's packets.
type encode struct {
	sizes []unit.Bits
	keys  []bool
}

func (s studio) probe(name string) (e encode) {
	s.Helper()
	for packet := range slices.Chunk(probeColumn(s.T, filepath.Join(s.dir, name), "packet=size,flags"), 2) {
		e.sizes, e.keys = append(e.sizes, asSizes(s.T, packet[:1])...), append(e.keys, packet[1][0] == 'K')
	}
	return e
}

// A likeness is how near a log must come to its encode.
type likeness struct {
	first, others float64 // bytes by which the first frame, and any other, may differ
	rate          unit.FrameRate
	keys, hasB    bool
	notes         string // their topics
	saying        string
}

func (s studio) check(log string, e encode, want likeness) {
	s.Helper()
	got := mustRead(s, log, trace.Options{})
	if got.Len() != len(e.sizes) {
		s.Fatalf("%s: %d frames, want %d", got.Format, got.Len(), len(e.sizes))
	}
	for k, size := range got.Sizes {
		if off := math.Abs((size - e.sizes[k]).Bytes()); off > want.others && (k > 0 || off > want.first) {
			s.Errorf("%s: frame %d has %v bytes, and its packet %v", got.Format, k, size.Bytes(), e.sizes[k].Bytes())
		}
		if want.keys && got.IsKey(k) != e.keys[k] {
			s.Errorf("%s: frame %d is a key frame: %v", got.Format, k, got.IsKey(k))
		}
	}
	if got.FrameRate != want.rate || want.hasB && countB(got) == 0 || topics(got) != want.notes || !strings.Contains(fmt.Sprint(got.Notes), want.saying) {
		s.Errorf("%s: got %s with %v, want %+v", got.Format, digest(got), got.Notes, want)
	}
}

// checkCutOff holds a log that ends anywhere in its last frames to the whole one's sizes.
func (s studio) checkCutOff(log, lastFrame string) {
	s.Helper()
	whole, end := mustRead(s, log, trace.Options{}), strings.LastIndex(log, lastFrame)
	for n := end - 60; n < min(len(log), end+200); n++ {
		got := mustRead(s, log[:n], trace.Options{})
		if got.Len() < whole.Len()-3 || !slices.Equal(got.Sizes, whole.Sizes[:got.Len()]) {
			s.Fatalf("cut at %q: got %s", log[n-40:n], digest(got))
		}
	}
}

func (s studio) checkRefused(log string, parts ...string) {
	s.Helper()
	_, err := readString(s, log, trace.Options{})
	wantError(s.T, err, parts...)
}

var assumed = unit.FrameRate{Num: 25, Den: 1}

func TestX265CSV(t *testing.T) {
	s := newStudio(t)
	const x265 = "x265 --input in.y4m --preset ultrafast -o out.hevc --csv "
	want := likeness{first: 2600, others: 4, rate: ntsc, hasB: true, notes: "rw", saying: "leaves out"}
	for _, level := range []string{"1", "2"} {
		s.run(x265 + level + ".csv --psnr --csv-log-level " + level)
		s.check(s.file(level+".csv"), s.probe("out.hevc"), want)

		s.ffmpeg("-i in.y4m -c:v libx265 -preset ultrafast -x265-params log-level=none:bframes=2:ref=1:b-adapt=0:b-pyramid=0:csv=f" +
			level + ".csv:csv-log-level=" + level + " out.mp4")
		s.check(s.file("f"+level+".csv"), s.probe("out.mp4"), likeness{first: 4, others: 4, rate: assumed, hasB: true, notes: "rw", saying: "25 fps assumed"})
	}
	s.checkCutOff(s.file("f1.csv"), "\n23, ")
	s.checkRefused(s.run(x265+"0.csv"), "--csv-log-level 1")
	s.checkRefused(s.file("0.csv"), "--csv-log-level 1")
	s.ffmpeg("-i in.y4m -c:v libx265 -preset ultrafast -x265-params log-level=none:csv=f0.csv -f null -")
	s.checkRefused(s.file("f0.csv"), "--csv-log-level 1")

	// A second run appends rows, and no heading.
	s.run(x265 + "0.csv --csv-log-level 1")
	s.check(s.file("0.csv"), s.probe("out.hevc"), want)
	s.run(x265 + "1.csv --csv-log-level 1 --crf 20 --frames 10 --fps 50")
	want.rate, want.notes, want.saying = unit.FrameRate{Num: 50, Den: 1}, "rww", "2 runs"
	s.check(s.file("1.csv"), s.probe("out.hevc"), want)
}

func TestX264Log(t *testing.T) {
	s := newStudio(t)
	const x264 = "x264 in.y4m --preset veryfast -o out.264 "
	first := s.run(x264 + "-v --keyint 10")
	s.check(first, s.probe("out.264"), likeness{first: 1, others: 1, rate: ntsc, keys: true, hasB: true})
	s.checkCutOff(first, "frame=  23")
	s.checkRefused(s.run(x264), "-v")

	// The log counts filler, and its first line has the rate of the input.
	second := s.run(x264 + "-v --fps 24 --nal-hrd cbr --bitrate 5000 --vbv-maxrate 5000 --vbv-bufsize 500")
	s.check(first+second, s.probe("out.264"), likeness{rate: unit.FrameRate{Num: 24, Den: 1}, notes: "rw", saying: "2 runs"})

	log := s.run("ffmpeg -v debug -nostdin -i in.y4m -c:v libx264 -preset veryfast a.mp4 -c:v libx264 -preset ultrafast -crf 40 b.mp4")
	one := 1
	streams := [][]unit.Bits{mustRead(t, log, trace.Options{}).Sizes[1:], mustRead(t, log, trace.Options{Stream: &one}).Sizes[1:]}
	for _, name := range []string{"a.mp4", "b.mp4"} {
		if want := s.probe(name).sizes[1:]; !slices.Equal(streams[0], want) && !slices.Equal(streams[1], want) {
			t.Errorf("%s has %v, and the log %v", name, want, streams)
		}
	}
}

func TestALogInColour(t *testing.T) {
	t.Setenv("AV_LOG_FORCE_COLOR", "1")
	log := newStudio(t).run("ffmpeg -v debug -nostdin -i in.y4m -c:v libx264 -preset ultrafast out.mp4")
	if got := mustRead(t, log, trace.Options{}); !strings.Contains(log, "\x1b[") || got.FrameRate != ntsc {
		t.Errorf("got %v fps with %v", got.FrameRate, got.Notes)
	}
}

func TestLogsOfQualityAreNamed(t *testing.T) {
	s := newStudio(t)
	for _, filter := range []string{"psnr=f=log", "psnr=f=log:stats_version=2", "ssim=f=log"} {
		s.ffmpeg("-i in.y4m -i in.y4m -lavfi " + filter + " -f null -")
		s.checkRefused(s.file("log"), "picture quality")
	}
}

func TestHiddenFramesAreNoIFrames(t *testing.T) {
	log := rowsOf(48, func(k, size int) string {
		return fmt.Sprintf("Picture Number: %d\t QP: 35\t %d bytes", k, []int{9000, 3, 500, 3}[k%4]+size%9)
	})
	if got := mustRead(t, log, trace.Options{}); slices.Contains(got.Types, trace.TypeI) {
		t.Errorf("got %s", digest(got))
	}
}

func TestSVTStatistics(t *testing.T) {
	s := newStudio(t)
	s.checkRefused(s.run("SvtAv1EncApp -i in.y4m --preset 12 --lp 1 --progress 0 --enable-stat-report 1 --stat-file log -b out.ivf"), "--stat-file")
	s.check(s.file("log"), s.probe("out.ivf"), likeness{rate: ntsc, notes: "r", saying: "summary"})
	s.checkCutOff(s.file("log"), "SSIM-V")
}

func TestVStats(t *testing.T) {
	s := newStudio(t)
	for _, version := range []string{"1", "2"} {
		s.ffmpeg("-f lavfi -i sine=d=1 -i in.y4m -map 0 -map 1 -c:v libx264 -preset veryfast -vstats_file log -vstats_version " + version + " out.mp4")
		s.check(s.file("log"), s.probe("out.mp4"), likeness{first: 1, rate: ntsc, hasB: true})
		s.checkCutOff(s.file("log"), "frame=")
	}
	const twoOutputs = "-i in.y4m -vstats_file log -c:v mpeg4 a.mp4 -c:v mpeg4 -s 64x48 b.mp4 -vstats_version "
	s.ffmpeg(twoOutputs + "2")
	s.check(s.file("log"), s.probe("a.mp4"), likeness{rate: ntsc, notes: "w", saying: "--stream picks another: 100"})
	s.ffmpeg(twoOutputs + "1")
	s.checkRefused(s.file("log"), "several encodes")

	s.ffmpeg("-i in.y4m -vstats_file log -f null -")
	if got := mustRead(t, s.file("log"), trace.Options{}); !strings.Contains(fmt.Sprint(got.Notes), "encodes nothing") {
		t.Errorf("without an encoder: %v", got.Notes)
	}

	s.ffmpeg(`-i in.y4m -vf select=lt(n\,12)+not(mod(n\,4)) -vsync vfr -c:v mpeg4 -vstats_file log out.mp4`)
	if got := mustRead(t, s.file("log"), trace.Options{}); math.Abs(float64(got.Time(14))-20/29.97) > 0.002 {
		t.Errorf("with frames dropped, frame 20 of the input is due at %v", got.Time(14))
	}
}

// withOddIntra encodes sound, and then a video in which frame 12 is an I picture and no key frame.
func (s studio) withOddIntra(name string) encode {
	if err := os.WriteFile(filepath.Join(s.dir, "types"), []byte("0 I -1\n12 i -1\n18 I -1\n"), 0o600); err != nil {
		s.Fatal(err)
	}
	s.run("x264 in.y4m --preset veryfast --min-keyint 100 --qpfile types --pass 1 --slow-firstpass --stats pass -o video.mkv")
	s.ffmpeg("-f lavfi -i sine=d=1 -i video.mkv -map 0 -map 1 -c:v copy -c:a aac " + name)
	return s.probe(name)
}

func TestFrameChecksums(t *testing.T) {
	s := newStudio(t)
	s.ffmpeg("-f lavfi -i sine=d=1 -i in.y4m -map 0 -map 1 -c:v libx264 -preset veryfast -g 10 out.mp4")
	e, crc := s.probe("out.mp4"), s.ffmpeg("-i out.mp4 -map 0 -c copy -f framecrc -")
	s.check(crc, e, likeness{rate: ntsc, keys: true, hasB: true, notes: "t"})
	s.check(crc+crc, e, likeness{rate: ntsc, notes: "tw", saying: "2 runs"})
	s.checkCutOff(crc, "\n1,")
	for _, form := range []string{"framemd5", "framemd5 -format_version 1", "framehash"} {
		s.check(s.ffmpeg("-i out.mp4 -map 0 -c copy -f "+form+" -"), e, likeness{rate: ntsc})
	}
	s.checkRefused(s.ffmpeg("-i out.mp4 -f framecrc -"), "-c copy")
	s.checkRefused(s.ffmpeg("-i out.mp4 -vn -c copy -f framecrc -"), "no frames of video")
}

func TestMKVInfo(t *testing.T) {
	s := newStudio(t)
	e := s.withOddIntra("out.mkv")
	s.run("mkvmerge -q -o merged.mkv out.mkv")
	for _, args := range []string{"out.mkv", "-v -t merged.mkv"} {
		s.check(s.run("mkvinfo -s "+args), e, likeness{rate: ntsc, keys: true, hasB: true, notes: "t"})
	}
	s.checkCutOff(s.run("mkvinfo -s out.mkv"), "track 2")
	s.checkRefused(s.run("mkvinfo out.mkv"), "-s")
}

func TestAnIPictureNeedNotBeAKeyFrame(t *testing.T) {
	s := newStudio(t)
	e := s.withOddIntra("out.mkv")
	s.check(s.file("pass"), e, likeness{first: 800, others: 60, rate: ntsc, keys: true})
	for _, args := range []string{"-show_frames -of json", "-show_frames -of csv", "-show_frames -show_packets -of compact"} {
		got := mustRead(t, s.run("ffprobe -v error out.mkv "+args), trace.Options{})
		var pictures, keys []int
		for k, kind := range got.Types {
			if kind == trace.TypeI {
				pictures = append(pictures, k)
			}
			if got.IsKey(k) {
				keys = append(keys, k)
			}
		}
		if len(pictures) != 3 || !slices.Equal(keys, []int{0, 18}) {
			t.Errorf("%s: I pictures %v, key frames %v", args, pictures, keys)
		}
	}
}

func TestEncodersPassLogs(t *testing.T) {
	s := newStudio(t)
	for _, codec := range []string{"mpeg2video", "mpeg4"} {
		s.ffmpeg("-i in.y4m -bf 2 -pass 1 -passlogfile pass -c:v " + codec + " out.nut")
		s.check(s.file("pass-0.log"), s.probe("out.nut"), likeness{rate: assumed, hasB: true, notes: "rw", saying: "stuffing"})
	}
	const x264, x265 = "x264 in.y4m --preset veryfast -o out.264", "x265 --input in.y4m --preset ultrafast -o out.hevc"
	const pass, constant = " --pass 1 --stats pass --bitrate 5000", " --vbv-maxrate 5000 --vbv-bufsize 500"
	s.run(x264 + pass)
	s.check(s.file("pass"), s.probe("out.264"), likeness{first: 4, rate: ntsc, keys: true})
	s.run(x265 + pass)
	s.check(s.file("pass"), s.probe("out.hevc"), likeness{first: 2600, others: 40, rate: ntsc, hasB: true, notes: "w", saying: "leaves out headers"})
	for _, command := range []string{x264 + " --nal-hrd cbr", x265 + " --strict-cbr"} {
		s.run(command + pass + constant)
		if notes := fmt.Sprint(mustRead(t, s.file("pass"), trace.Options{}).Notes); !strings.Contains(notes, "leaves out the filler that pads the stream to about 5") {
			t.Errorf("%s: notes %s", command, notes)
		}
	}
}

func TestFFprobeWithItsBanner(t *testing.T) {
	s := newStudio(t)
	s.ffmpeg("-i in.y4m -c:v libx264 -preset veryfast out.mp4")
	e := s.probe("out.mp4")
	for i, form := range probeForms {
		hide := []string{"", "-hide_banner "}[i%2]
		dump := s.run("ffprobe " + hide + "-select_streams v -show_entries packet=dts_time,size,flags -of " + form + " out.mp4")
		s.check(dump, e, likeness{rate: ntsc, notes: "t"})
		// A message lands in the middle of a size.
		first := fmt.Sprint(e.sizes[0].Bytes())
		at := strings.LastIndex(dump, first) + 1
		s.check(dump[:at]+"[h264 @ 0x55d0c0de] mmco: unref short failure\n"+dump[at:], e, likeness{rate: ntsc, notes: "t"})
	}
	s.checkRefused(s.run("ffmpeg -nostdin -i out.mp4 -f null -"), "-vstats_file")
}

func TestLogsOfOtherVersionsAndInDamage(t *testing.T) {
	const x264 = "x264 [debug]: frame=   %d QP=22.69 NAL=2 Slice:P Poc:0   I:48   P:0    SKIP:0    size=%s bytes\n"
	line := func(number int, size string) string { return fmt.Sprintf(x264, number, size) }
	checkReadings(t, trace.Options{}, []reading{
		{"x265 with layers", "Layer , Encode Order, Type, POC, QP, Bits, Scenecut\n0, 0, I-SLICE, 0, 30.5, 800, 0\n1, 0, I-SLICE, 0, 30.5, 80, 0\n0, 1, P-SLICE, 1, 30.5, 400, 0\n", "I100 P50 @25", "rww"},
		{"x265 through a spreadsheet", "Encode Order;Type;POC;QP;Bits;Scenecut\n0;I-SLICE;0;30,5;8.000;0\n1;b-SLICE;1;31,25;400;0\n", "I1000 B50 @25", "rw"},
		{"x265 rearranged", "Bits,Type,Encode Order\n800,I-SLICE,0\n400,P-SLICE,1", "I100 P50 @25", "rw"},
		{"SVT-AV1 with a delay", "Picture Number:    0\tTL:    0\t QP:   15  [ PSNR-Y: 42.74 dB ]\t   1862 bytes\t VBV delay: 0.100 s\n", "1862 @25", "r"},
		{"mkvinfo with timecodes", "I frame, track 1, timecode 0 (00:00:00.000), size 900, adler 0x1\nP frame, track 1, timecode 50 (00:00:00.050), size 120, adler 0x2\n", "I900 P120 @20", "t"},
		{"a lost line", line(0, "900") + line(2, "120"), "P900 P120 @25", "rw"},
	})
	_, err := readString(t, line(0, "900")+line(1, "1x0")+line(2, "120"), trace.Options{})
	wantError(t, err, `in:2: "1x0" is not a frame size`)
}
