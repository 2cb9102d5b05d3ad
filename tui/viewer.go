package tui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/plot"
)

// A screen is one way of looking at a film.
type screen interface {
	name() string

	// draw starts with a line that says in plain words what the screen shows.
	draw(f *film, area canvas.Area)

	keys(f *film) []binding

	// dials returns the settings that bear on the screen, the most telling first.
	dials() []dial

	// sheet returns what the screen exports, once that is worked out.
	sheet(f *film) (sheet, error)
}

// A viewer shows traces: the open files, the settings and the screens.
type viewer struct {
	*shell
	options Options
	settings
	results

	documents  []*document
	files      roster  // an entry for each document
	faults     []error // from named files that could not be read
	picker     *picker // in place of the screens, if set
	lastFolder string  // where the picker was last used

	screens []screen
	active  int
	plan    *planScreen

	columns plot.Scale // of the time axis last drawn, by which the cursor steps
}

func newViewer(s *shell, options Options) *viewer {
	v := &viewer{shell: s, options: options, settings: newSettings(options)}
	s.content = v
	v.plan = &planScreen{viewer: v}
	v.screens = []screen{
		&traceScreen{viewer: v}, newSlopeScreen(v), newBufferScreen(v), &compareScreen{viewer: v},
		newCachedScreen(v), v.plan, &sizesScreen{viewer: v}, &filesScreen{viewer: v, sortBy: -1},
	}
	for _, path := range options.Paths {
		v.add(&document{source: source{path: path}, named: true})
	}
	if len(v.documents) == 0 {
		v.openPicker()
	}
	return v
}

func (v *viewer) add(d *document) {
	v.documents = append(v.documents, d)
	v.files.add(d.name(), len(v.documents) < len(palette))
}

func (v *viewer) close(d *document) {
	i := slices.Index(v.documents, d)
	v.documents = slices.Delete(v.documents, i, i+1)
	if v.files.remove(i); len(v.documents) == 0 {
		v.openPicker()
	}
}

func (v *viewer) document() *document { return v.documents[v.files.chosen] }

func (v *viewer) chooseFile(i int) { v.files.chosen, v.step = i, 0 }

// film returns the trace on screen, or nil while there is none.
func (v *viewer) film() *film {
	if v.picker != nil {
		return nil
	}
	return v.filmOf(v.document()).Value
}

// advance reads the file on screen and, a few at a time, the others.
func (v *viewer) advance() {
	const atOnce = 2
	reading := 0
	for _, d := range slices.Clone(v.documents) {
		if d.loaded != nil || !d.reading && reading >= atOnce && d != v.document() {
			continue
		}
		switch r := v.loading(d); {
		case r.OK():
			d.loaded, d.window = r.Value.trace, wholeWindow(r.Value.trace.Len())
		case r.Done:
			v.unreadable(d, r.Err)
		default:
			reading++
		}
	}
}

func (v *viewer) unreadable(d *document, err error) {
	v.complain(err)
	if v.close(d); !d.named {
		v.openPicker()
		return
	}
	if v.faults = append(v.faults, err); len(v.faults) == len(v.options.Paths) && len(v.documents) == 0 {
		v.quit()
	}
}

func (v *viewer) draw(title, page canvas.Area) {
	x := title.Text(0, 0, " vbrtui ", canvas.Reverse|canvas.Bold)
	title.Left(x + 1)
	if v.picker != nil {
		v.picker.draw(title, page)
		return
	}
	d := v.document()
	v.drawTitle(title, d)
	v.drawTabs(page.Top(1))
	if d.loaded == nil {
		v.drawLoading(page, d)
		return
	}
	v.drawDials(page.Bottom(1))
	amended := v.filmOf(d)
	if f := amended.Value; f != nil {
		drawNotes(&page, f)
		v.screens[v.active].draw(f, page)
		// Selection starts at once, so that it is under way by the time it is looked
		// at. It gives way to Plan, which has long work of its own.
		if !v.planning() {
			v.comparison(f)
		}
	} else {
		drawTrouble(page, amended.Err)
	}
}

func (v *viewer) planning() bool { return v.screens[v.active] == screen(v.plan) }

func (v *viewer) drawTitle(line canvas.Area, d *document) {
	x := 0
	if len(v.documents) > 1 {
		x = line.Text(x, 0, fmt.Sprintf("%d/%d ", v.files.chosen+1, len(v.documents)), canvas.Plain)
	}
	x = line.Text(x, 0, line.Tail(d.name(), max(line.W-x-len(" (synthetic)"), 8)), canvas.Bold)
	if t := d.loaded; t != nil {
		title := t.Title
		if t.Synthetic {
			// It comes first, where no long title can push it off the line.
			x, title = line.Text(x, 0, " (synthetic)", canvas.Bold), strings.TrimSuffix(title, " (synthetic)")
		}
		if title != "" {
			x = line.Text(x+2, 0, title, canvas.Plain)
		}
		if x+2+line.Width(t.Format) <= line.W || t.Title == "" {
			line.Text(x+2, 0, t.Format, canvas.Faint)
		}
	}
}

func (v *viewer) drawTabs(line canvas.Area) {
	const roomy = 76
	for i, s := range v.screens {
		text, style := fmt.Sprintf(" %d %s ", i+1, s.name()), canvas.Plain
		switch {
		case i == v.active:
			text, style = fmt.Sprintf("[%d %s]", i+1, s.name()), canvas.Cyan|canvas.Bold
		case v.width < roomy:
			text = fmt.Sprintf(" %d %.3s", i+1, s.name())
		}
		tab := line.Left(len(text))
		tab.Text(0, 0, text, style)
		v.onClick(tab, func() { v.active = i })
	}
}

func (v *viewer) keys() []keyGroup {
	if v.picker != nil {
		return []keyGroup{{"Opening a file", v.picker.keys()}}
	}
	general := keyGroup{"Screens and files", v.generalKeys()}
	if v.document().loaded == nil {
		cancel := press("esc", "Esc", "stop reading this file", func() { v.close(v.document()) }).hinted("cancel")
		return []keyGroup{{"While reading", []binding{cancel}}, general}
	}
	s, settings := v.screens[v.active], keyGroup{"Settings", v.settingKeys()}
	f := v.film()
	if f == nil {
		return []keyGroup{settings, general}
	}
	export := v.exportKeys(func() (sheet, error) { return v.sheet(f) }, func() export { return v.report(f) })
	groups := []keyGroup{{"This screen: " + s.name(), s.keys(f)}}
	if _, ok := s.(timeless); !ok {
		groups = append(groups, keyGroup{"Moving in time", v.timeKeys(f)})
	}
	return append(groups, settings, keyGroup{"Taking it away", export}, general)
}

// A timeless screen has no use for the cursor in time.
type timeless interface{ timeless() }

func (v *viewer) generalKeys() []binding {
	screens := either("shift+tab", "tab", fmt.Sprintf("1-%d Tab", len(v.screens)), "go to a screen, or the next", func(by int) {
		v.active = wrapAround(v.active+by, len(v.screens))
	})
	for i := range v.screens {
		screens = screens.also(strconv.Itoa(i+1), func() { v.active = i })
	}
	files := either("< ,", "> .", "< >", "the previous or next file", func(by int) {
		v.chooseFile(wrapAround(v.files.chosen+by, len(v.documents)))
	})
	if len(v.documents) > 1 {
		files = files.hinted("file")
	}
	return []binding{
		screens, files,
		press("o", "o", "open another file or a sample", v.openPicker).hinted("open"),
		press("w", "w", "close this file", func() { v.close(v.document()) }),
		press("i", "i", "how this file was read, with every guess and warning", v.openNotes),
	}
}
