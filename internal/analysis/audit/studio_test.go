package audit

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// clip is ten synthetic seconds with sound, a key frame each second, and a burst of noise.
var clip []byte

// A studio is a folder that holds the clip, as in.mp4.
type studio struct {
	cliptest.Studio
	testing.TB
}

func newStudio(tb testing.TB) studio {
	s := studio{cliptest.NewStudio(tb), tb}
	if clip == nil {
		s.FFmpeg("-f lavfi -i testsrc2=s=96x64:r=25:d=10,noise=alls=60:allf=t:enable='between(t,4.5,7)' -f lavfi -i sine=d=10:r=48000",
			"-c:v libx264 -preset ultrafast -bf 2 -g 25 -c:a aac -b:a 24k in.mp4")
		clip = s.Read("in.mp4")
	}
	s.Write("in.mp4", clip)
	return s
}

// The start of ffmpeg's arguments for packaging the clip as it is.
const (
	toHLS  = "-i in.mp4 -c copy -f hls -hls_time 2 -hls_playlist_type vod -master_pl_name master.m3u8"
	toDASH = "-i in.mp4 -c copy -f dash -seg_duration 2"
)

// edit replaces each old text in a file with its new one.
func (s studio) edit(name string, oldNew ...string) {
	s.Helper()
	text := string(s.Read(name))
	for pair := range slices.Chunk(oldNew, 2) {
		if !strings.Contains(text, pair[0]) {
			s.Fatalf("%s has no %q:\n%s", name, pair[0], text)
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	s.Write(name, []byte(text))
}

func (s studio) remove(name string) {
	s.Helper()
	if err := os.Remove(s.Path(name)); err != nil {
		s.Fatal(err)
	}
}

func (s studio) audit(name string) *Result { return mustAudit(s.TB, s.Path(name)) }

func mustAudit(tb testing.TB, operand string) *Result {
	tb.Helper()
	at, err := fetch.Named(operand, fetch.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	pkg, err := playlist.Open(tb.Context(), at)
	if err != nil {
		tb.Fatal(err)
	}
	result, err := Run(tb.Context(), pkg, Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// fix writes the fixed manifest over the original, and returns its audit.
func (s studio) fix(name string) *Result {
	s.Helper()
	fixed, _, err := s.audit(name).Fix()
	if err != nil {
		s.Fatal(err)
	}
	s.Write(name, fixed)
	return s.audit(name)
}

// found lists a result's findings as "rule" or "rule@segment", but for those to ignore.
func found(r *Result, ignore ...Rule) string {
	var words []string
	for _, f := range r.Findings() {
		switch {
		case slices.Contains(ignore, f.Rule):
		case f.IsSegment() && f.Rule != Bandwidth:
			words = append(words, fmt.Sprintf("%s@%d", f.Rule, f.Segment))
		default:
			words = append(words, string(f.Rule))
		}
	}
	return strings.Join(words, " ")
}

func near(got unit.Rate, want, within float64) bool { return math.Abs(float64(got)-want) <= within }

// directHLS reads a media playlist that ffmpeg wrote, and tries every run of its segments.
func (s studio) directHLS(name string) (peak, average float64) {
	var bits, lasts []float64
	var target, ranged float64
	for line := range strings.Lines(string(s.Read(name))) {
		tag, value, _ := strings.Cut(strings.TrimSpace(line), ":")
		number, _ := strconv.ParseFloat(strings.Split(strings.TrimSuffix(value, ","), "@")[0], 64)
		switch {
		case tag == "#EXT-X-TARGETDURATION":
			target = number
		case tag == "#EXTINF":
			lasts = append(lasts, number)
		case tag == "#EXT-X-BYTERANGE":
			ranged = number
		case ranged > 0 && tag[0] != '#':
			bits = append(bits, 8*ranged)
		case tag[0] != '#':
			bits = append(bits, 8*float64(len(s.Read(tag))))
		}
	}
	for from := range bits {
		var sum, length float64
		for to := from; to < len(bits); to++ {
			if sum, length = sum+bits[to], length+lasts[to]; length >= target/2 && length <= 1.5*target+1e-9 {
				peak = max(peak, sum/length)
			}
		}
		if from == 0 {
			average = sum / length
		}
	}
	return peak, average
}

// directDASH has ffprobe place the samples of a stream's segment files, and tries every start and sample.
func (s studio) directDASH(stream int, selector string, segments int) (need float64) {
	const minBuffer = 4 // as ffmpeg declares for segments of 2 s
	joined := s.Read(fmt.Sprintf("init-stream%d.m4s", stream))
	chunks, _ := filepath.Glob(s.Path(fmt.Sprintf("chunk-stream%d-*", stream)))
	var starts []int
	for _, chunk := range chunks[:segments] {
		starts, joined = append(starts, len(joined)), append(joined, s.Read(filepath.Base(chunk))...)
	}
	packets := cliptest.Probe(s.TB, s.Write("joined.mp4", joined), "-select_streams", selector).Packets
	for _, start := range starts {
		rest := packets[slices.IndexFunc(packets, func(p cliptest.Packet) bool { return p.Pos >= start }):]
		for _, p := range rest {
			need = max(need, 8*float64(p.Pos+p.Size-start)/(minBuffer+*p.DTS-*rest[0].DTS))
		}
	}
	return need
}

// copy returns a new studio with the same files.
func (s studio) copy(tb testing.TB) studio {
	c := studio{cliptest.NewStudio(tb), tb}
	if err := os.CopyFS(c.Path("."), os.DirFS(s.Path("."))); err != nil {
		tb.Fatal(err)
	}
	return c
}
