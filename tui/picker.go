package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/traces"
	"github.com/vbrtui/vbrtui/tui/internal/canvas"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A picker lists the samples and a folder.
type picker struct {
	*viewer
	folder   string
	filter   string
	selected int
	listings task.Slot[string, []choice]
}

// A choice is a line of the picker.
type choice struct {
	source
	shown, detail string
	isFolder      bool
}

// openPicker starts in the folder where the picker was last left.
func (v *viewer) openPicker() {
	if v.picker == nil {
		v.picker = &picker{viewer: v, folder: cmp.Or(v.lastFolder, ".")}
	}
}

func samples() []choice {
	var all []choice
	names, _ := fs.Glob(traces.Samples, "*") // the pattern is well formed
	for _, name := range names {
		all = append(all, choice{source: source{path: name, sample: true}, shown: name, detail: "built-in sample, synthetic"})
	}
	return all
}

// list returns a folder's folders and then its files, leaving out hidden ones.
func list(ctx context.Context, folder string) ([]choice, error) {
	entries, err := os.ReadDir(folder)
	folders := []choice{{source: source{path: filepath.Join(folder, "..")}, shown: "../", isFolder: true}}
	var files []choice
	for _, e := range entries {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		path := filepath.Join(folder, e.Name())
		switch info, err := os.Stat(path); {
		case err != nil || strings.HasPrefix(e.Name(), "."):
		case info.IsDir():
			folders = append(folders, choice{source: source{path: path}, shown: e.Name() + "/", isFolder: true})
		case info.Mode().IsRegular():
			files = append(files, choice{source: source{path: path}, shown: e.Name(), detail: notation.Size(unit.Bits(info.Size()) * unit.Byte)})
		}
	}
	return append(folders, files...), err
}

func (p *picker) listing() task.Result[[]choice] {
	folder := p.folder
	return p.listings.Get(p.pool, "listing", folder, func(ctx context.Context, _ task.Report[[]choice]) ([]choice, error) {
		return list(ctx, folder)
	})
}

func (p *picker) choices() []choice {
	all := slices.Clone(p.listing().Value)
	if p.folder == "." {
		all = append(samples(), all...)
	}
	filter := strings.ToLower(p.filter)
	return slices.DeleteFunc(all, func(c choice) bool { return !strings.Contains(strings.ToLower(c.shown), filter) })
}

func (p *picker) take(c choice) {
	if c.isFolder {
		p.folder, p.filter, p.selected = tidy(c.path), "", 0
		return
	}
	p.lastFolder, p.picker = p.folder, nil
	i := slices.IndexFunc(p.documents, func(d *document) bool { return d.source == c.source })
	if i < 0 {
		i = len(p.documents)
		p.add(&document{source: c.source})
	}
	p.chooseFile(i)
}

// tidy writes a folder relative to the working one if it is within it, and
// otherwise in full, so that going up never piles up dots.
func tidy(folder string) string {
	full, err := filepath.Abs(folder)
	here, hereErr := os.Getwd()
	if err != nil || hereErr != nil {
		return folder
	}
	if within, err := filepath.Rel(here, full); err == nil && filepath.IsLocal(within) {
		return within
	}
	return full
}

// takeSelected waits for the listing, in case keys were typed ahead of it.
func (p *picker) takeSelected() {
	p.await(func() bool {
		if !p.listing().Done {
			return false
		}
		if all := p.choices(); len(all) > 0 {
			p.take(all[clamp(p.selected, len(all))])
		}
		return true
	})
}

// takeTyped opens a path, or else the selected one of the names that match.
func (p *picker) takeTyped(text string) error {
	path := expandHome(text)
	if !filepath.IsAbs(path) {
		path = filepath.Join(p.folder, path)
	}
	if path == "-" {
		path = "./-"
	}
	info, err := os.Stat(path)
	switch {
	case err == nil:
		p.take(choice{source: source{path: path}, isFolder: info.IsDir()})
	case len(p.choices()) > 0:
		p.takeSelected()
	default:
		return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	return nil
}

func (p *picker) keys() []binding {
	move := func(by int) { p.selected = clamp(p.selected+by, len(p.choices())) }
	keys := []binding{
		upDown("choose", move).hinted("choose"),
		either("pgup", "pgdown", "PgUp PgDn", "choose a page away", func(by int) { move(by * (p.height - 5)) }),
		ends("the first or the last", func(by int) { move(by * len(p.choices())) }),
		press("enter ctrl+j right l", "Enter", "open the file or folder", p.takeSelected).hinted("open"),
		press("left h backspace", "←", "go up a folder", func() {
			p.take(choice{source: source{path: filepath.Join(p.folder, "..")}, isFolder: true})
		}).hinted("up"),
		press("/", "/", "type part of a name, or a path", func() {
			p.ask(prompt{
				label: "open", example: "part of a name, or a path", accept: p.takeTyped,
				changed: func(text string) { p.filter, p.selected = text, 0 }, undo: func() { p.filter = "" },
			})
		}).hinted("find or type a path"),
	}
	if len(p.documents) > 0 {
		keys = append(keys, press("esc", "Esc", "go back", func() { p.picker = nil }).hinted("back"))
	}
	return keys
}

func (p *picker) draw(title, page canvas.Area) {
	title.Text(0, 0, "what link, buffer and proxy cache a VBR video needs", canvas.Plain)
	page.Top(1)
	page.Top(1).Text(0, 0, "Open a video, a frame-size trace or ffprobe output.", canvas.Bold)
	where := "the samples, then this folder"
	if p.folder != "." {
		where = page.Tail(p.folder, page.W-4)
	}
	rule(page.Top(1), where)
	if err := p.listing().Err; err != nil {
		page.Bottom(1).Text(0, 0, err.Error(), canvas.Red)
	}
	all := p.choices()
	p.selected = clamp(p.selected, len(all))
	first := p.selected / page.H * page.H
	for y, c := range all[first:min(first+page.H, len(all))] {
		line, style := page.Sub(0, y, min(page.W, 100), 1), canvas.Plain
		p.onClick(line, func() { p.take(c) })
		if c.isFolder {
			style = canvas.Cyan
		}
		if first+y == p.selected {
			style |= canvas.Bold
			line.Set(0, 0, '▸', canvas.Bold)
		}
		line.W = line.TextRight(0, "  "+c.detail, canvas.Plain)
		line.Text(2, 0, c.shown, style)
	}
}
