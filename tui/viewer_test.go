package tui

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/caching"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/tui/internal/app"
	"github.com/vbrtui/vbrtui/tui/internal/state"
)

func TestWorkedExample(t *testing.T) {
	d, _ := openExample(t)
	d.shows("3.334 kbit/s", "passage 0:05")
	d.press("2 p").shows("frame 7 ", "t_peak 0:07")
	d.press("3 m").shows("frame 5 ", "t_max 0:05", "buffer 1.367 kB")
	d.press("c 1500B enter 4").shows("14.3% less rate and 4.2% less buffer than scq", "2.134 kbit/s", "2.8 kbit/s", "2.4 kbit/s")
	d.press("5 j").shows("step 1 of 2", "frame 6 ").press("j").shows("step 2 of 2: a constant 2.4 kbit/s", "frame 5 ")
	d.press("6 c 0 enter b 1000B enter").shows("Plays at 4.8 kbit/s")
	d.press("r 2400 enter").shows("2 late frames in 2 stalls")
	d.press("g n").shows("frame 5 ", "short by 350 B").press("n").shows("frame 7 ", "short by 700 B").press("n").shows("frame 5 ")
}

func TestPlanAssumesNoCacheUntilOneIsChosen(t *testing.T) {
	d, _ := openExample(t)
	d.press("4").shows("cache 2%")
	d.resize(120, 24).press("6 b 1000B enter").shows("cache 0%", "Plays at 4.8 kbit/s", "no cache")
	d.press("]").shows("cache 0.5%", "26 B of cache")
	d.press("4").shows("cache 0.5%")
}

func TestAVideoHasNoUnitToSwitch(t *testing.T) {
	d, v := openExample(t)
	v.State.File().Loaded.Unit = "" // as the loader leaves it for a video
	d.press("u").lacks("sizes in").shows("3.334 kbit/s")
}

func TestGuessesAreShownAndMended(t *testing.T) {
	t.Chdir(t.TempDir())
	d, _ := open(t, writeFile(t, "bare.txt", "801\n1600\n2399\n"))
	d.shows("assumed:", "25 fps (--fps)", "bytes (--unit bits)", " 320 kbit/s")
	d.press("i").shows("About this file", "--unit bits").press("esc")
	d.press("f 50 enter").shows("640 kbit/s").lacks("--fps")
	d.press("u").shows("80 kbit/s").lacks("assumed")
	d.press("u f auto enter").shows("320 kbit/s", "--fps")
}

func TestSettingsStepAndUndo(t *testing.T) {
	d, v := openExample(t)
	d.press("d up up").shows("delay: 5s").press("esc").shows("delay 2s", "3.334 kbit/s")
	d.press("d down enter").shows("delay 1s").press("}").shows("delay 2s")
	d.press("2 c 2.7% enter ]").shows("cache 3%").press("[[").shows("cache 2%")
	d.press("c 4M enter").shows("4MB", "4Mbit").press("q")
	if d.hasQuit() || v.State.Budget != state.UsualBudget {
		t.Errorf("a refused budget left it at %v, or q quit from a prompt", v.State.Budget)
	}
	d.press("esc a").shows("a latest").press("AA").shows("a scq")
}

func TestCommandLineSettings(t *testing.T) {
	t.Chdir(t.TempDir())
	options := Options{
		Paths: []string{"-"}, Stdin: strings.NewReader(workedExample), Caching: oneSecond(),
		Algorithms: []caching.Algorithm{caching.Staging, caching.SCB},
		Budgets:    []notation.Budget{{Size: 500 * unit.Byte}, {Size: 1000 * unit.Byte}, {Size: 1500 * unit.Byte}},
	}
	options.Caching.Rate, options.Caching.Buffer = 3200, 1200*unit.Byte
	d, _ := start(t, unicodeColour, options)
	d.resize(80, 24).press("} 4").shows("standard input", "At 1kB, staging", "⠒⠒⠒ scb", "3.2 kbit/s into 1.2 kB").lacks("prefix")
	d.press("ll").shows("At 1500B", "2.054 kbit/s")
}

func TestCursorAndZoomCarryOver(t *testing.T) {
	d := openSamples(t, unicodeColour)
	d.press("t 1:00 enter +++").shows("frame 1500 ", "0:53 to 1:08:", "375 frames")
	for _, screen := range []string{"2", "3", "5", "6", "8", "1"} {
		d.press(screen).resize(120, 40).shows("frame 1500 ").lacks("0:30").resize(80, 24)
	}
	d.press("++++++++++ l").shows("frame 1501 ", "8 frames").press("hh").shows("frame 1499 ")
	d.press("G").shows("frame 2999 ").press("g").shows("frame 0 ").press("0").shows("in all")
	d.press("t 3000 enter").shows("has frames 0 to 2999").press("esc t 5:00 enter").shows("runs from 0:00 to 2:00")
}

// Walking the cursor across the whole film meets the highest that is drawn, since
// it lands on the peak of each column.
func TestCursorMeetsPeaks(t *testing.T) {
	d := openSamples(t, unicodeColour)
	c, _ := d.viewer.State.Current()
	busiest := 0
	second := func(first int) unit.Bits { return c.Trace.Stats(first, first+25).Total }
	for first := 0; first < c.Trace.Len(); first += 25 {
		if second(first) > second(busiest) {
			busiest = first
		}
	}
	for _, view := range []struct {
		keys string
		peak int
	}{{"8 g", busiest}, {"1 g", busiest}, {"vv g", c.Trace.Whole.LargestFrame}} {
		met := false
		for d.press(view.keys); c.View.Cursor < c.Trace.Len()-1; d.press("l") {
			met = met || c.View.Cursor == view.peak
		}
		if !met {
			t.Errorf("after %q the cursor never met frame %d", view.keys, view.peak)
		}
	}
}

// One second in ten is busy: the peaks are at 800 kbit/s throughout, and the average at 152.
func TestALongTraceIsFilledToItsAverage(t *testing.T) {
	t.Chdir(t.TempDir())
	d, _ := open(t, writeFile(t, "long.txt", "# fps: 1\n# unit: bytes\n"+strings.Repeat("100000\n"+strings.Repeat("10000\n", 9), 120)))
	d.shows("bitrate by 10 seconds, and its highest second", "highest")
	filled := func(line string) bool { return strings.Count(line, "⣿") > 20 }
	lines := strings.Split(d.text(), "\n")
	top := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "800┤") })
	low := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "200┤") })
	if top < 0 || low < 0 || !strings.HasSuffix(strings.TrimSpace(lines[top]), "highest") || slices.ContainsFunc(lines[:low+1], filled) || !slices.ContainsFunc(lines[low:], filled) {
		t.Errorf("the area is not under 200 kbit/s, with the peaks at 800:\n%s", d.text())
	}
	d.press("+++").shows("bitrate by second (")
}

func TestSizesChartsEachTypeWhereThereIsRoom(t *testing.T) {
	d := openSamples(t, unicodeColour)
	d.press("7").shows("I frames by size", "P frames by size", "B frames by size")
	t.Chdir(t.TempDir())
	d, _ = open(t, writeFile(t, "guessed.txt", "I 9000\nP 3000\nB 1000\nB 900\n"))
	d.resize(60, 20).press("7").shows("\nframes by size")
}

func TestStarSwitchesAllOnAndThenAllOff(t *testing.T) {
	d, _ := openExample(t)
	d.press("4").lacks("staging").press("*").shows("staging", "scb")
	d.press("*").lacks("prefix").shows("off normalized").press("*").shows("staging")
	d.press("esc").shows("⠒⠒⠒ prefix").lacks("staging").lacks("Esc")
}

func TestCachedFitsWhereTheCacheIsSpent(t *testing.T) {
	d := openSamples(t, unicodeColour)
	c, _ := d.viewer.State.Current()
	// At 1%, all three algorithms cache before t_peak, at 0:44.
	if d.press("c 1% enter 5"); c.View.From != 0 || c.View.To < 1100 || c.View.To > 1250 {
		t.Errorf("the view is frames %d to %d", c.View.From, c.View.To)
	}
	d.press("1").shows("in all")
	if d.press("5 0"); c.View.Zoomed() {
		t.Error("0 does not show the whole film")
	}
	if d.press("1 G + 5"); c.View.From != 1500 {
		t.Errorf("the user's own zoom was changed, to start at frame %d", c.View.From)
	}
}

func TestTwoEncodes(t *testing.T) {
	t.Chdir(t.TempDir())
	const header = "# fps: 1\n# unit: bytes\n"
	d, _ := open(t, writeFile(t, "a.txt", header+"100\n100\n400\n200\n"), writeFile(t, "b.txt", header+"50\n150\n100\n100\n"))
	d.press("8").shows("b.txt takes 50% of a.txt's bits, and at the extreme 25% (at 0:02).").press("e")
	if text := read(t, "vbrtui-files-ratio.csv"); !strings.Contains(text, "\nb.txt,a.txt,1,1,150,100,1.5\n") {
		t.Errorf("the export is\n%s", text)
	}
	d.press("j").shows("a.txt takes 200% of b.txt's bits", "400% (at 0:02)")

	// The stretches suit the time that both have, however long the chosen file is.
	d, _ = open(t, writeFile(t, "long.txt", header+strings.Repeat("100\n", 1000)), "b.txt")
	d.press("8").shows("by 1 s", "at the extreme 50%")
}

func TestStaleResultsAreNeverShown(t *testing.T) {
	d, _ := openExample(t)
	d.press("c 1500B enter")
	for _, screen := range []string{"1", "2", "3", "4", "5", "6", "8"} {
		d.press(screen).shows("delay 2s").lacks("working")
		d.holding = true
		d.press("{")
		for _, stale := range []string{"3.334 kbit/s", "1.367 kB", "2.4 kbit/s", "Plays at"} {
			d.lacks(stale)
		}
		// The work for the delay in between ends last, and must not count.
		d.press("}")
		slices.Reverse(d.held)
		d.release().lacks("working").shows("delay 2s")
	}
	d.press("1").shows("3.334 kbit/s")
}

func TestKeysThatArriveTogether(t *testing.T) {
	d, _ := openExample(t)
	d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("2lll")}).shows("slope (kbit/s)", "frame 3 ")
	d.press("?").send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("3"), Alt: true}).shows("The client must hold").lacks("Keys and terms")
	d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("quit"), Paste: true})
	if d.press("esc esc").hasQuit() {
		t.Error("Esc or pasted text quit")
	}
}

func TestMouse(t *testing.T) {
	d := openSamples(t, unicodeColour)
	click := func(x, y int) { d.send(tea.MouseMsg{X: x, Y: y, Button: tea.MouseButtonLeft}) }
	click(43, 8)
	d.shows("at 1:0")
	d.send(tea.MouseMsg{X: 43, Y: 8, Button: tea.MouseButtonWheelUp}).shows("0:36 to 1:36")
	click(32, 1)
	click(42, 6)
	click(20, 20)
	d.shows("At 10%, prefix")
	click(22, 23)
	d.shows("delay: 1s")
}

func TestUnreadableFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	d, v := open(t, "missing.txt")
	if !d.hasQuit() || len(v.State.Faults) != 1 || !errors.Is(v.State.Faults[0], fs.ErrNotExist) {
		t.Errorf("a sole missing file: quit %v, faults %v", d.hasQuit(), v.State.Faults)
	}
	d, v = open(t, writeFile(t, "bad.txt", "1\n2\n-3\n4\n"), writeFile(t, "good.txt", workedExample))
	d.shows("good.txt", "bad.txt:3:").press("8").shows("not read: bad.txt:3:")
	// A file from the picker is no fault of the command's.
	d.press("o / bad enter").shows("bad.txt:3:", "Open a video").press("esc").shows("good.txt")
	if d.hasQuit() || len(v.State.Faults) != 1 {
		t.Errorf("one bad file of two: quit %v, faults %v", d.hasQuit(), v.State.Faults)
	}
}

func TestALongReadCanBeCancelled(t *testing.T) {
	t.Chdir(t.TempDir())
	endless, writer := io.Pipe()
	defer writer.Close()
	d, v := start(t, unicodeColour, Options{Paths: []string{"-"}, Stdin: endless})
	d.holding = true
	d.resize(80, 24).shows("Looking").runOne()
	d.shows("Reading standard input", "Esc cancel")
	ended := make(chan tea.Msg)
	go func(read tea.Cmd) { ended <- read() }(d.held[0])
	d.held = d.held[1:]
	if _, err := io.WriteString(writer, "1\n2\n"); err != nil {
		t.Fatal(err)
	}
	d.press("esc").send(app.Tick{}).send(<-ended).release().shows("Open a video")
	if d.hasQuit() || v.State.Faults != nil {
		t.Errorf("cancelling: quit %v, faults %v", d.hasQuit(), v.State.Faults)
	}
}

func TestPicker(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "clips/Example.txt", workedExample)
	writeFile(t, "clips/other.txt", "5\n")
	writeFile(t, "clips/.hidden", "5\n")
	d, _ := open(t)
	d.shows("starwars.txt", "terminator2.txt", "synthetic", "clips/")
	d.press("G enter").shows("Example.txt", "other.txt").lacks("starwars").lacks("hidden")
	d.press("/ exam").lacks("other.txt").press("enter").shows("Example.txt", "Needs a constant")
	d.press("o / nowhere enter").shows("no such file").press("esc / other.txt enter").shows("2/2 other.txt")
	d.press("o / Example.txt enter").shows("1/2 Example.txt").press("w").shows("other.txt").lacks("1/2")

	d.press("o left").holding = true
	d.press("enter")
	for !strings.Contains(d.text(), "40,000") {
		d.runOne()
	}
	d.shows("starwars.txt · synthetic", "40,000")
}

func TestFilesSort(t *testing.T) {
	t.Chdir(t.TempDir())
	d, _ := open(t, writeFile(t, "b.txt", "901\n"), writeFile(t, "c.txt", "101\n"), writeFile(t, "a.txt", "501\n"))
	for keys, first := range map[string]string{"8 g": "b.txt", "8 s g": "a.txt", "8 sss g": "c.txt", "8 sss S g": "b.txt"} {
		d, _ = open(t, "b.txt", "c.txt", "a.txt")
		if title, _, _ := strings.Cut(d.press(keys).text(), "\n"); !strings.Contains(title, first) {
			t.Errorf("after %q the first file is not %s: %s", keys, first, title)
		}
	}
	d.shows("b.txt needs the fastest link")
}

func TestSweepScreen(t *testing.T) {
	d := openSweep(t, unicodeColour)
	d.press("G").shows("capacity 2 GB", "lru is highest (80.00%) and fifo lowest (56.00%)")
	d.press("f").shows("viewers 300", "lru is highest (26.67%)")
	d.press("g m").shows("wait (s)", "lfu is highest (9.433 s)")
	d.resize(120, 40).shows("from origin (MB, log)")
	d.press("s").shows("▸ ⠒⠒⠒ lfu").press("s").shows("▸ ⠒⠒⠒ lru")
	d.press("jj space k").shows("off fifo")
	if chart, _, _ := strings.Cut(d.text(), "policy"); strings.Contains(chart, "fifo") {
		t.Errorf("a curve that is off still shows:\n%s", chart)
	}
}

func TestNoKeyIsBoundTwiceInAGroup(t *testing.T) {
	d := openSamples(t, unicodeColour)
	for screen := range 8 {
		d.press("tab")
		// A screen's own keys may take over those for moving in time, but no others.
		seen := map[string]string{}
		for i, group := range d.viewer.Keys() {
			for _, b := range group.Bindings {
				if b.Help == "" {
					continue // only a hint at a key that is declared elsewhere
				}
				for key := range b.Acts {
					if other, twice := seen[key]; twice && (i != 1 || other == group.Title) {
						t.Errorf("screen %d: %q is bound in %q and %q", screen, key, other, group.Title)
					}
					seen[key] = group.Title
				}
			}
		}
	}
}

func TestASampleOpensAnywhereWithANote(t *testing.T) {
	t.Chdir(t.TempDir())
	d, _ := open(t, "traces/starwars.txt")
	d.shows("note: there is no such file, so this is the built-in sample (synthetic)").lacks("warning")
}
