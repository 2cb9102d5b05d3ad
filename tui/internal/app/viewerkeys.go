package app

import (
	"fmt"
	"strconv"

	"github.com/vbrtui/vbrtui/tui/internal/export"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/screen"
	"github.com/vbrtui/vbrtui/tui/internal/state/setting"
	"github.com/vbrtui/vbrtui/tui/internal/widget"
)

// Keys returns the keys that work now, those of the screen first.
func (v *Viewer) Keys() []keymap.Group {
	if v.picker != nil {
		keys := v.picker.Keys()
		if len(v.State.Files) > 0 {
			keys = append(keys, keymap.Press("esc", "Esc", "go back", func() { v.picker = nil }).Hinted("back"))
		}
		return []keymap.Group{{Title: "Opening a file", Bindings: keys}}
	}
	if v.State.IsListing() {
		cancel := keymap.Press("esc", "Esc", "stop looking", func() {
			if v.State.StopListing(); len(v.State.Files) == 0 {
				v.openPicker()
			}
		})
		return []keymap.Group{{Title: "While looking", Bindings: []keymap.Binding{cancel.Hinted("cancel"), v.screenKeys()}}}
	}
	general := keymap.Group{Title: "Screens and files", Bindings: v.generalKeys()}
	if v.State.File().Loaded == nil {
		cancel := keymap.Press("esc", "Esc", "stop reading this file", v.closeFile).Hinted("cancel")
		return []keymap.Group{{Title: "While reading", Bindings: []keymap.Binding{cancel}}, general}
	}
	tab, settings := v.tabs[v.active], keymap.Group{Title: "Settings", Bindings: setting.Keys(v.State, v)}
	c, ready := v.context()
	if !ready {
		return []keymap.Group{settings, {Title: "The range", Bindings: []keymap.Binding{screen.WholeKey(v.State)}}, general}
	}
	exports := v.ExportKeys(v.figures, func() export.Job { return v.report(c) })
	groups := []keymap.Group{{Title: "This screen: " + tab.Name, Bindings: tab.Keys(c)}}
	if tab.InTime {
		groups = append(groups, keymap.Group{Title: "Moving in time", Bindings: c.TimeKeys(tab.Screen)})
	}
	return append(groups, keymap.Group{Title: "The range", Bindings: c.RangeKeys(tab.InTime)}, settings, keymap.Group{Title: "Taking it away", Bindings: exports}, general)
}

func (v *Viewer) screenKeys() keymap.Binding {
	screens := keymap.Either("shift+tab", "tab", fmt.Sprintf("1-%d Tab", len(v.tabs)), "go to a screen, or the next", func(by int) {
		v.show(widget.WrapAround(v.active+by, len(v.tabs)))
	})
	for i := range v.tabs {
		screens = screens.Also(strconv.Itoa(i+1), func() { v.show(i) })
	}
	return screens
}

func (v *Viewer) generalKeys() []keymap.Binding {
	files := keymap.Either("< ,", "> .", "< >", "the previous or next file", func(by int) {
		v.State.ChooseFile(widget.WrapAround(v.State.Legend.Chosen+by, len(v.State.Files)))
	})
	if len(v.State.Files) > 1 {
		files = files.Hinted("file")
	}
	return []keymap.Binding{
		v.screenKeys(), files,
		keymap.Press("o", "o", "open another file or a sample", v.openPicker).Hinted("open"),
		keymap.Press("w", "w", "close this file", v.closeFile),
		keymap.Press("F", "F", "follow files that are still being written, or stop", v.switchFollowing),
		keymap.Press("i", "i", "how this file was read, with every guess and warning", v.openNotes),
	}
}

func (v *Viewer) switchFollowing() {
	if !v.State.Following && !v.State.File().CanFollow() {
		v.Say("Only a file on this machine can be followed: not a pipe, a package, a URL or a sample.")
		return
	}
	v.State.Following = !v.State.Following
}
