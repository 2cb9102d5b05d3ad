package tui

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/app"
)

func TestARangeIsAVideoOfItsOwn(t *testing.T) {
	d, _ := openExample(t)
	// Frames 4 to 7 hold 2,400 B, the last due 5 s after sending starts: 480 B a second.
	d.press("t 4 enter ( lll )").shows("range 0:04.00 to 0:08.00", "3.84 kbit/s", "frame 7 ", "4 frames of")
	d.press("g").shows("frame 4 ", "at 0:04.00").press("t 2 enter").shows("the range has frames 4 to 7").press("esc")
	for _, screen := range []string{"2", "4 c 0 enter", "8"} {
		d.press(screen).shows("3.84").lacks("3.334")
	}
	d.press("1 e")
	if rows := strings.Split(read(t, "example-frames.csv"), "\n"); len(rows) != 6 || !strings.HasPrefix(rows[1], "4,4,,200,200,") {
		t.Errorf("the export is not of the range:\n%s", strings.Join(rows, "\n"))
	}
	d.press("c 1500B enter 5 v").shows("   6").press("1 R").shows("3.334 kbit/s", "frame 4 ").lacks("range 0")
}

func TestTheViewBecomesTheRangeOfEveryFile(t *testing.T) {
	d := openSamples(t, unicodeColour)
	d.press("R").shows("Zoom in").press("t 1:00 enter ++ R").shows("range 0:45.00 to 1:15.00", "750 frames of", "frame 1500 ")
	d.press(">").shows("terminator2.txt", "range 0:45.00 to 1:15.00")
	// The second file ends at 1:36.
	d.press("< R G + + + R >").shows("No frame of this file is in the range", "1:36").press("R").shows("2,400 frames of")
}

func TestFromAndToStartTheRange(t *testing.T) {
	t.Chdir(t.TempDir())
	options := Options{Paths: []string{writeFile(t, "example.txt", workedExample)}, Caching: oneSecond()}
	options.Reading.From, options.Reading.To = unit.Span{Time: 4 * time.Second}, unit.Span{Frames: 8}
	d, _ := start(t, unicodeColour, options)
	d.resize(80, 24).press("}").shows("range 0:04.00 to 0:08.00", "3.84 kbit/s").press("R").shows("3.334 kbit/s")
}

// A marked frame is found again by its time, even where no decimal holds that.
func TestARangeKeepsItsFramesAtAnyFrameRate(t *testing.T) {
	t.Chdir(t.TempDir())
	d, _ := open(t, writeFile(t, "ntsc.txt", "# fps: 30000/1001\n"+strings.Repeat("100\n", 64)))
	for first := 1; first < 40; first++ {
		d.press(fmt.Sprintf("t %d enter ( t %d enter ) g", first, first+9)).shows(fmt.Sprintf("frame %d ", first), "10 frames of").press("R")
	}
}

func appendTo(t *testing.T, path, text string) {
	t.Helper()
	f, err := os.OpenFile(path, os.O_APPEND|os.O_WRONLY, 0)
	if err == nil {
		_, err = f.WriteString(text)
		err = errors.Join(err, f.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestFollowing(t *testing.T) {
	t.Chdir(t.TempDir())
	const header = "# fps: 1\n# unit: bytes\n"
	path := writeFile(t, "growing.txt", header)
	d, _ := start(t, unicodeColour, Options{Paths: []string{path}, Follow: true, Caching: oneSecond()})
	d.holding = true
	d.resize(80, 24).until("Waiting for more")
	appendTo(t, path, "100\n100\n100\n")
	d.until("3 frames of").until("800 bit/s").shows("following").press("G")

	// Five frames of 1,400 B in all are due within 5 s. The cursor stays at the end.
	appendTo(t, path, "100\n1000\n")
	d.until("2.24 kbit/s").until("5 frames of").shows("frame 4 ")
	d.until("5 frames of")
	before := d.View()
	if _, work := d.Update(app.Tick{}); work != nil || d.View() != before {
		t.Error("an unchanged file keeps the screen ticking")
	}

	writeFile(t, path, header+"50\n50\n")
	d.until("400 bit/s").until("2 frames of")
	d.press("F").lacks("following")
	appendTo(t, path, "50\n")
	d.shows("2 frames of").press("F").until("3 frames of")
}

func TestOnlyAFileCanBeFollowed(t *testing.T) {
	d, _ := start(t, unicodeColour, Options{Paths: []string{"-"}, Stdin: strings.NewReader(workedExample), Follow: true, Caching: oneSecond()})
	d.resize(80, 24).shows("16 frames of").shows("cannot be followed").press("FF").shows("Only a file on this machine")
}

func TestARangeKeepsTheFilesTimesAndNumbers(t *testing.T) {
	d, _ := openExample(t)
	d.press("t 4 enter ( t 11 enter ) t 6s enter").shows("frame 6 ").press("p").shows("frame 7 ")
	d.press("6 r 2400 enter b 1000B enter g n").shows("frame 5 ", "from 0:05.00").press("e 7 e Ea enter")
	for file, row := range map[string]string{
		"example-check.csv":         "\n5,5,",
		"example-busiest.csv":       ",7,8,7,1,1000,",
		"example-report/frames.csv": "\n4,4,,200,200,",
		"example-report/summary.md": "0:04",
	} {
		if text := read(t, file); !strings.Contains(text, row) {
			t.Errorf("%s lacks %q:\n%s", file, row, text)
		}
	}
}
