package app

import (
	"context"
	"slices"

	"github.com/charmbracelet/x/ansi"

	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/glossary"
	"github.com/vbrtui/vbrtui/tui/internal/screen"
	"github.com/vbrtui/vbrtui/tui/internal/state"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// A Viewer is a frame around the screens of the open files.
type Viewer struct {
	*Frame
	State *state.State

	tabs   []screen.Tab
	active int
	chosen bool // a screen has been asked for

	picker     *widget.Picker // in place of the screens, if set
	lastFolder string         // where the picker was last used
	version    string         // recorded in exported reports
}

// NewViewer returns a viewer that is yet to read the files named in the options.
func NewViewer(ctx context.Context, look canvas.Look, options state.Options, version string) *Viewer {
	f := NewFrame(ctx, look)
	v := &Viewer{Frame: f, State: state.New(f.pool, options), tabs: screen.Tabs(), lastFolder: ".", version: version}
	if f.content = v; options.Check.On {
		v.show(slices.IndexFunc(v.tabs, func(t screen.Tab) bool { return t.Planning }))
	}
	if len(options.Paths) == 0 {
		v.openPicker()
	}
	return v
}

func (v *Viewer) show(tab int) {
	if tab != v.active {
		v.State.Unfit()
	}
	v.active, v.chosen, v.State.Planning = tab, true, v.tabs[tab].Planning
}

// ShowTrace goes to the first screen.
func (v *Viewer) ShowTrace() { v.show(0) }

// openPicker starts in the folder where the picker was last left.
func (v *Viewer) openPicker() {
	if v.picker != nil {
		return
	}
	v.picker = widget.NewPicker(v, v.pool, v.lastFolder, func(c widget.Choice) {
		v.lastFolder, v.picker = v.picker.Folder(), nil
		if c.Sample {
			v.State.OpenSample(c.Path)
		} else {
			v.State.Open(c.Path)
		}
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

// Advance takes in the files that have been read. A folder or package opens on
// the last screen, which lists its files.
func (v *Viewer) Advance() {
	news := v.State.Read()
	if news.Unfolded && !v.chosen {
		v.show(len(v.tabs) - 1)
	}
	v.refreshing = v.refreshing || news.Grown
	for _, fault := range news.Unreadable {
		if v.complain(fault.Err); !fault.Named || len(v.State.Files) == 0 {
			v.openPicker()
		}
		if fault.Named && v.State.NothingRead() {
			v.quit()
		}
	}
}

// Draw draws the picker, or the tabs and the screen in view.
func (v *Viewer) Draw(title, page canvas.Area) {
	x := title.Text(0, 0, " vbrtui ", canvas.Reverse|canvas.Bold)
	title.Left(x + 1)
	if v.picker != nil {
		v.picker.Draw(title, page)
		return
	}
	if v.State.IsListing() {
		page.Centre("Looking for what to read…", canvas.Plain)
		return
	}
	f := v.State.File()
	c, ready := v.context()
	v.drawTitle(title, f, c.Trace)
	v.drawTabs(page.Top(1))
	if f.Loaded == nil {
		drawLoading(page, f)
		return
	}
	if !ready {
		screen.DrawTrouble(page, v.State.TraceOf(f).Err)
		return
	}
	drawNotes(&page, f, c.Trace)
	v.tabs[v.active].Draw(c, page)
}

// Terms explains the words on screen, and then the others.
func (v *Viewer) Terms() []widget.Entry { return glossary.Terms(ansi.Strip(v.shown)) }
