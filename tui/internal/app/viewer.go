package app

import (
	"context"
	"fmt"
	"strconv"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/glossary"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/screen"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// A Viewer is a frame around the screens of the open files.
type Viewer struct {
	*Frame
	State *state.State

	tabs   []screen.Tab
	active int

	picker     *widget.Picker // in place of the screens, if set
	lastFolder string         // where the picker was last used
	version    string         // recorded in exported reports
}

// NewViewer returns a viewer that is yet to read the files named in the options.
func NewViewer(ctx context.Context, look canvas.Look, options state.Options, version string) *Viewer {
	f := NewFrame(ctx, look)
	v := &Viewer{Frame: f, State: state.New(f.pool, options), tabs: screen.Tabs(), lastFolder: ".", version: version}
	if f.content = v; len(v.State.Files) == 0 {
		v.openPicker()
	}
	return v
}

func (v *Viewer) show(tab int) { v.active, v.State.Planning = tab, v.tabs[tab].Planning }

// ShowTrace goes to the first screen.
func (v *Viewer) ShowTrace() { v.show(0) }

// openPicker starts in the folder where the picker was last left.
func (v *Viewer) openPicker() {
	if v.picker != nil {
		return
	}
	v.picker = widget.NewPicker(v, v.pool, v.lastFolder, func(c widget.Choice) {
		v.lastFolder, v.picker = v.picker.Folder(), nil
		v.State.Open(state.Source{Path: c.Path, Sample: c.Sample})
	})
}

func (v *Viewer) closeFile() {
	if v.State.Close(v.State.File()); len(v.State.Files) == 0 {
		v.openPicker()
	}
}

// context returns what a screen is handed, if the trace on screen is ready.
func (v *Viewer) context() (_ screen.Context, ready bool) {
	current, ready := v.State.Current()
	return screen.Context{Current: current, Host: v}, ready
}

// Advance takes in the files that have been read.
func (v *Viewer) Advance() {
	v.State.Read(func(f *state.File, err error) {
		if v.complain(err); !f.Named || len(v.State.Files) == 0 {
			v.openPicker()
		}
		if f.Named && v.State.NothingRead() {
			v.quit()
		}
	})
}

// Draw draws the picker, or the tabs and the screen in view.
func (v *Viewer) Draw(title, page canvas.Area) {
	x := title.Text(0, 0, " vbrtui ", canvas.Reverse|canvas.Bold)
	title.Left(x + 1)
	if v.picker != nil {
		v.picker.Draw(title, page)
		return
	}
	f := v.State.File()
	v.drawTitle(title, f)
	v.drawTabs(page.Top(1))
	if f.Loaded == nil {
		v.drawLoading(page, f)
		return
	}
	c, ready := v.context()
	v.drawSettings(c, page.Bottom(1))
	if !ready {
		screen.DrawTrouble(page, v.State.TraceOf(f).Err)
		return
	}
	drawNotes(&page, c.Trace)
	v.tabs[v.active].Draw(c, page)
	// Selection starts at once, so that it is under way by the time it is looked
	// at. It gives way to Plan, which has long work of its own.
	if !c.Planning {
		c.Comparison()
	}
}

// Keys returns the keys that work now, those of the screen first.
func (v *Viewer) Keys() []keymap.Group {
	if v.picker != nil {
		keys := v.picker.Keys()
		if len(v.State.Files) > 0 {
			keys = append(keys, keymap.Press("esc", "Esc", "go back", func() { v.picker = nil }).Hinted("back"))
		}
		return []keymap.Group{{Title: "Opening a file", Bindings: keys}}
	}
	general := keymap.Group{Title: "Screens and files", Bindings: v.generalKeys()}
	if v.State.File().Loaded == nil {
		cancel := keymap.Press("esc", "Esc", "stop reading this file", v.closeFile).Hinted("cancel")
		return []keymap.Group{{Title: "While reading", Bindings: []keymap.Binding{cancel}}, general}
	}
	tab, settings := v.tabs[v.active], keymap.Group{Title: "Settings", Bindings: setting.Keys(v.State, v)}
	c, ready := v.context()
	if !ready {
		return []keymap.Group{settings, general}
	}
	exports := v.ExportKeys(func() (export.Figures, error) { return v.figures(c) }, func() export.Job { return v.report(c) })
	groups := []keymap.Group{{Title: "This screen: " + tab.Name, Bindings: tab.Keys(c)}}
	if tab.InTime {
		groups = append(groups, keymap.Group{Title: "Moving in time", Bindings: c.TimeKeys(tab.Screen)})
	}
	return append(groups, settings, keymap.Group{Title: "Taking it away", Bindings: exports}, general)
}

// Terms returns the words that need explaining.
func (*Viewer) Terms() []widget.Entry { return glossary.Terms() }

func (v *Viewer) generalKeys() []keymap.Binding {
	screens := keymap.Either("shift+tab", "tab", fmt.Sprintf("1-%d Tab", len(v.tabs)), "go to a screen, or the next", func(by int) {
		v.show(widget.WrapAround(v.active+by, len(v.tabs)))
	})
	for i := range v.tabs {
		screens = screens.Also(strconv.Itoa(i+1), func() { v.show(i) })
	}
	files := keymap.Either("< ,", "> .", "< >", "the previous or next file", func(by int) {
		v.State.ChooseFile(widget.WrapAround(v.State.Legend.Chosen+by, len(v.State.Files)))
	})
	if len(v.State.Files) > 1 {
		files = files.Hinted("file")
	}
	return []keymap.Binding{
		screens, files,
		keymap.Press("o", "o", "open another file or a sample", v.openPicker).Hinted("open"),
		keymap.Press("w", "w", "close this file", v.closeFile),
		keymap.Press("i", "i", "how this file was read, with every guess and warning", v.openNotes),
	}
}
