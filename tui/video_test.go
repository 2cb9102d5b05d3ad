package tui

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/analysis/check"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/internal/view/tables"
	"github.com/vbrtui/vbrtui/smoothing"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// clip makes six seconds of x264 that keeps to 100 kbit/s with a buffer of
// 200 kbit: three seconds of red, and then three of noise.
func clip(t *testing.T, name, options string) cliptest.Studio {
	studio := cliptest.NewStudio(t)
	studio.FFmpeg("-f lavfi -i color=red:s=96x54:r=25:d=6 -vf noise=alls=80:allf=t:enable=gte(t\\,3)",
		"-c:v libx264 -preset ultrafast -threads 1 -g 25 -crf 20 -maxrate 100k -bufsize 200k", options, name)
	t.Chdir(studio.Path("."))
	return studio
}

// The command's own route to a verdict is the oracle.
func TestPlanGivesChecksVerdict(t *testing.T) {
	clip(t, "a.mp4", "")
	inspected, err := trace.Load(t.Context(), "a.mp4", trace.Options{Inspect: true})
	if err != nil {
		t.Fatal(err)
	}
	agrees := func(d *driver, request check.Request, verdict string) {
		t.Helper()
		result, err := check.Run(t.Context(), inspected, request)
		if err != nil {
			t.Fatal(err)
		}
		d.shows(verdict, tables.CheckHeadline(result), tables.CheckStart(result))
	}
	own := check.Request{OwnLimits: true, AutoStart: true}
	d, _ := start(t, unicodeColour, Options{Paths: []string{"a.mp4"}, Caching: oneSecond(), Check: &CheckOptions{}})
	agrees(d.resize(200, 40), own, "PASS: no frame is late at 100 kbit/s")

	d, _ = open(t, "a.mp4")
	d.resize(200, 40).press("6").shows("Plays at", "Playback starts after 1 s")
	agrees(d.press("v"), own, "PASS")
	slow := smoothing.Link{Rate: 50_000, Buffer: 200_000}
	agrees(d.press("r 50k enter"), check.Request{Link: slow, AutoStart: true}, "FAIL")
	slow.StartFill = 0.5
	agrees(d.press("% 50% enter"), check.Request{Link: slow}, "50% full")
	slow.StartFill, slow.Delay = 0, unit.Span{Time: 3 * time.Second}
	agrees(d.press("d 3s enter"), check.Request{Link: slow}, "after 3 s")
	d.press("n").shows("Stall 1 of").press("e")
	checkFiles(t, "*.csv", "a-check.csv", "a-stalls.csv")
}

func TestPlanDoubtsABareBufferUntilItIsChanged(t *testing.T) {
	t.Chdir(t.TempDir())
	options := Options{Paths: []string{writeFile(t, "example.txt", workedExample)}, Caching: oneSecond(), Check: &CheckOptions{MaybeBits: true}}
	options.Caching.Rate, options.Caching.Buffer = 4800, 4000*unit.Byte
	d, _ := start(t, unicodeColour, options)
	d.resize(200, 40).shows("PASS", "--bufsize 4000").press("b 3kB enter").shows("PASS").lacks("--bufsize")
}

func TestATextTraceHasNoLimitsOrPictures(t *testing.T) {
	d, _ := openExample(t)
	d.lacks("picture").press("I").shows("has no pictures")
	d.press("6 v").shows("a text trace states none").press("r 2400 enter b 1000B enter").shows("FAIL", "90% full")
}

func TestThePictureFollowsTheCursor(t *testing.T) {
	clip(t, "a.mp4", "")
	d, _ := start(t, canvas.Look{Colour: true, Palette: canvas.TrueColour}, Options{Paths: []string{"a.mp4"}, Caching: oneSecond()})
	colours := func() int {
		all := regexp.MustCompile(`8;2;\d+;\d+;\d+`).FindAllString(d.Render(), -1)
		slices.Sort(all)
		return len(slices.Compact(all))
	}
	d.resize(80, 24).shows("I picture").press("I").check("I")
	if n := colours(); n == 0 || n > 3 {
		t.Errorf("a red picture has %d colours", n)
	}
	// The picture of an earlier frame may stand, but under its own number.
	d.holding = true
	d.press("t 100 enter").shows("frame 0, until").press("t 120 enter").release().lacks("until")
	if n := colours(); n < 20 {
		t.Errorf("a picture of noise has %d colours", n)
	}
	if d.press("( G )"); colours() < 20 {
		t.Error("within a range, the picture is of another frame")
	}
	if d.press("I"); colours() > 0 {
		t.Error("the picture stays")
	}
	t.Setenv("PATH", "")
	d.press("I").shows("ffmpeg", "PATH")
}

func TestAPackageOpensOnWhatItDeclares(t *testing.T) {
	studio := clip(t, "media.m3u8", "-hls_time 1 -hls_list_size 0")
	master := "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=20000\nmedia.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=9000000\nsame.m3u8\n"
	studio.Write("same.m3u8", studio.Read("media.m3u8"))
	d, _ := open(t, filepath.Base(studio.Write("master.m3u8", []byte(master))))
	d.shows("1/2 master.m3u8#media.m3u8", "FAIL", "declared 20 kbit/s", "BANDWIDTH is 20,000").check("opening")
	d.press("j").shows("2/2 master.m3u8#same.m3u8", "BANDWIDTH is 9,000,000").press("!").shows("Findings", "BANDWIDTH is 20,000")
	d.press("esc e")
	if files, _ := filepath.Glob("*.csv"); len(files) != 2 || !strings.Contains(read(t, files[0]), ",media.m3u8,6,20000,") {
		t.Errorf("the export is %v", files)
	}
	d.press("v").shows("have the same bitrate").press("1").shows("150 frames of").press("I").shows("    frame 0").lacks("ffmpeg")
}

func TestAFolderOpensOnItsFiles(t *testing.T) {
	studio := clip(t, "take2.mp4", "")
	studio.Write("take10.mp4", studio.Read("take2.mp4"))
	studio.Write("take1.mp4", studio.Read("take2.mp4"))
	d, _ := open(t, ".")
	d.shows("1/3 take1.mp4", "Of 3 files").press("G").shows("3/3 take10.mp4")
	d, _ = open(t)
	d.press("a").shows("1/3 take1.mp4", "Of 3 files")
}

func TestAURLKeepsItsSecrets(t *testing.T) {
	clip(t, "a.mp4", "")
	server := httptest.NewServer(http.FileServer(http.Dir(".")))
	defer server.Close()
	d, _ := open(t, server.URL+"/a.mp4?token=hush", server.URL+"/gone.mp4?token=hush")
	for _, keys := range []string{"1", "i", "esc 8", "e 1 Ea enter"} {
		d.resize(200, 40).press(keys).shows("a.mp4").lacks("hush")
	}
	written, _ := filepath.Glob("*report/*.*")
	for _, path := range append(written, "vbrtui-files.csv") {
		if strings.Contains(path+read(t, path), "hush") || len(written) == 0 {
			t.Errorf("%s holds the token, or there is no report", path)
		}
	}
}

func TestAVideoThatIsGoneStaysOpen(t *testing.T) {
	clip(t, "a.mp4", "")
	d, _ := open(t, "a.mp4")
	if err := os.Remove("a.mp4"); err != nil {
		t.Fatal(err)
	}
	d.press("6 v").shows("showing what was last read", "no such file").lacks("PASS").press("n 1 I").check("the picture of a file that is gone")
}
