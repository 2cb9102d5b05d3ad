package tui

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
)

var degenerateTraces = map[string]string{
	"one frame":    "1000\n",
	"all zeros":    strings.Repeat("0\n", 40),
	"constant":     strings.Repeat("500\n", 100),
	"one spike":    strings.Repeat("0\n", 30) + "900000000000\n0\n",
	"shared times": "time,size\n0,10\n0,20\n0,30\n0.1,0\n0.2,5\n0.3,7\n0.4,9\n0.5,9\n0.6,1\n0.7,3\n0.8,4\n0.8,400\n",
	"example":      workedExample,
}

func TestDegenerateTracesAndSettings(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range degenerateTraces {
		t.Run(name, func(t *testing.T) {
			d, _ := open(t, writeFile(t, "trace.txt", content))
			d.press("4 *")
			for _, settings := range []string{"", "c 0% enter", "c 100% enter", "d 0 enter", "c 0 enter", "P 1 enter", "P 1000 enter"} {
				d.press(settings)
				for _, keys := range []string{"1 vvv", "2 jp", "3 m", "4 vv", "5 jvv", "6 jknvjkv", "7", "8", "1 (l)2468R"} {
					for key := range strings.SplitSeq(strings.ReplaceAll(keys, " ", ""), "") {
						d.press(key).check(name + ": " + settings + " " + keys)
					}
				}
			}
		})
	}
}

// Whatever is pressed, clicked or resized, in whatever order work ends, every
// screen fits the window and shows only numbers.
func TestRandomUse(t *testing.T) {
	t.Chdir(t.TempDir())
	paths := []string{writeFile(t, "映画 e\u0301\x1b[31m🎬"+strings.Repeat("長", 60)+".txt", "# title: \x1b]0;x\a題名\n"+opening(t, "starwars.txt", 120))}
	for name, content := range degenerateTraces {
		paths = append(paths, writeFile(t, name, content))
	}
	slices.Sort(paths)
	// Left out: quitting, exporting, and opening and closing files, which have tests of their own.
	keys := strings.Fields(`1 2 3 4 5 6 7 8 tab left right up down left right up down pgdown + + - 0 g G H L J K p m x n N v v V s S * space
		( ) R C I % ! [ ] { } a A u < > < > i ? y t d c P r b f esc esc esc enter enter enter backspace / 5f 2.7% 1:00 300k 1e9 auto`)
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 0))
		d, _ := start(t, canvas.Look{Colour: seed%2 == 0, ASCII: seed%3 == 0}, Options{Paths: paths, Caching: oneSecond()})
		d.resize(80, 24)
		for range 500 {
			key := keys[random.IntN(len(keys))]
			d.holding = random.IntN(3) == 0
			switch random.IntN(20) {
			case 0:
				d.resize(55+random.IntN(100), 18+random.IntN(35))
			case 1, 2:
				button := []tea.MouseButton{tea.MouseButtonLeft, tea.MouseButtonWheelUp, tea.MouseButtonWheelDown}[random.IntN(3)]
				width, height := d.Size()
				d.send(tea.MouseMsg{X: random.IntN(width), Y: random.IntN(height), Button: button})
			default:
				d.press(key)
			}
			random.Shuffle(len(d.held), func(i, j int) { d.held[i], d.held[j] = d.held[j], d.held[i] })
			if !d.holding {
				d.check(key)
			}
		}
	}
}

func TestTooSmall(t *testing.T) {
	d, _ := openExample(t)
	d.press("t 7 enter").resize(50, 10).shows("too small", "60x20").press("l").resize(80, 24).shows("frame 7 ")
	for width := range 4 {
		d.resize(width, width+1).check("a tiny window")
	}
	if !d.press("q").hasQuit() {
		t.Error("q does not quit while the window is too small")
	}
}

func TestEveryGlyphHasAnASCIIStandIn(t *testing.T) {
	d := openSamples(t, canvas.Look{ASCII: true})
	for _, keys := range []string{"1", "2", "3", "4", "5 J", "6 r 1M enter", "7", "8 s", "S", "o", "esc d"} {
		if d.press(keys); strings.Contains(strings.Replace(d.text(), "? help", "", 1), "?") {
			t.Errorf("after %q a glyph is a question mark:\n%s", keys, d.text())
		}
	}
}
