package widget

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/canvas"
	"github.com/vbrtui/vbrtui/trace/unit"
	"github.com/vbrtui/vbrtui/traces"
	"github.com/vbrtui/vbrtui/tui/internal/keymap"
	"github.com/vbrtui/vbrtui/tui/internal/task"
)

// A Picker lists the samples and a folder.
type Picker struct {
	host Host
	pool *task.Pool
	open func(Choice) // takes a file, or a whole folder

	folder   string
	filter   string
	selected int
	listings task.Slot[string, []Choice]
}

// A Choice is a line of the picker.
type Choice struct {
	Path   string
	Sample bool // the path is among the built-in samples

	shown, detail string
	isFolder      bool
}

// NewPicker returns a picker that starts in a folder, and hands the chosen file to open.
func NewPicker(host Host, pool *task.Pool, folder string, open func(Choice)) *Picker {
	return &Picker{host: host, pool: pool, folder: folder, open: open}
}

// Folder returns the folder that is listed.
func (p *Picker) Folder() string { return p.folder }

func samples() []Choice {
	var all []Choice
	names, _ := fs.Glob(traces.Samples, "*") // the pattern is well formed
	for _, name := range names {
		all = append(all, Choice{Path: name, Sample: true, shown: name, detail: "built-in sample, synthetic"})
	}
	return all
}

// list returns a folder's folders and then its files, leaving out hidden ones.
func list(ctx context.Context, folder string) ([]Choice, error) {
	entries, err := os.ReadDir(folder)
	folders := []Choice{{Path: filepath.Join(folder, ".."), shown: "../", isFolder: true}}
	var files []Choice
	for _, e := range entries {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		path := filepath.Join(folder, e.Name())
		switch info, err := os.Stat(path); {
		case err != nil || strings.HasPrefix(e.Name(), "."):
		case info.IsDir():
			folders = append(folders, Choice{Path: path, shown: e.Name() + "/", isFolder: true})
		case info.Mode().IsRegular():
			files = append(files, Choice{Path: path, shown: e.Name(), detail: notation.Size(unit.Bits(info.Size()) * unit.Byte)})
		}
	}
	return append(folders, files...), err
}

func (p *Picker) listing() task.Result[[]Choice] {
	folder := p.folder
	return p.listings.Get(p.pool, "listing", folder, func(ctx context.Context, _ task.Report[[]Choice]) ([]Choice, error) {
		return list(ctx, folder)
	})
}

func (p *Picker) choices() []Choice {
	all := slices.Clone(p.listing().Value)
	if p.folder == "." {
		all = append(samples(), all...)
	}
	filter := strings.ToLower(p.filter)
	return slices.DeleteFunc(all, func(c Choice) bool { return !strings.Contains(strings.ToLower(c.shown), filter) })
}

func (p *Picker) take(c Choice) {
	if c.isFolder {
		p.folder, p.filter, p.selected = tidy(c.Path), "", 0
		return
	}
	p.open(c)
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
func (p *Picker) takeSelected() {
	p.host.Await(func() bool {
		if !p.listing().Done {
			return false
		}
		if all := p.choices(); len(all) > 0 {
			p.take(all[Clamp(p.selected, len(all))])
		}
		return true
	})
}

// takeTyped opens a path, or else the selected one of the names that match.
func (p *Picker) takeTyped(text string) error {
	if fetch.IsURL(text) {
		p.open(Choice{Path: text})
		return nil
	}
	path := ExpandHome(text)
	if !filepath.IsAbs(path) {
		path = filepath.Join(p.folder, path)
	}
	if path == "-" {
		path = "./-"
	}
	info, err := os.Stat(path)
	switch {
	case err == nil:
		p.take(Choice{Path: path, isFolder: info.IsDir()})
	case len(p.choices()) > 0:
		p.takeSelected()
	default:
		return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	return nil
}

// Keys returns those that choose and open.
func (p *Picker) Keys() []keymap.Binding {
	_, height := p.host.Size()
	move := func(by int) { p.selected = Clamp(p.selected+by, len(p.choices())) }
	return []keymap.Binding{
		keymap.UpDown("choose", move).Hinted("choose"),
		keymap.Either("pgup", "pgdown", "PgUp PgDn", "choose a page away", func(by int) { move(by * (height - 5)) }),
		keymap.Ends("the first or the last", func(by int) { move(by * len(p.choices())) }),
		keymap.Press("enter ctrl+j right l", "Enter", "open the file or folder", p.takeSelected).Hinted("open"),
		keymap.Press("left h backspace", "←", "go up a folder", func() {
			p.take(Choice{Path: filepath.Join(p.folder, ".."), isFolder: true})
		}).Hinted("up"),
		keymap.Press("a", "a", "open all the videos and packages in this folder", func() { p.open(Choice{Path: p.folder}) }).Hinted("all here"),
		keymap.Press("/", "/", "type part of a name, a path or a URL", func() {
			p.host.Ask(Prompt{
				Label: "open", Example: "part of a name, a path or a URL", Accept: p.takeTyped,
				Changed: func(text string) { p.filter, p.selected = text, 0 }, Undo: func() { p.filter = "" },
			})
		}).Hinted("find or type"),
	}
}

// Draw fills the title line and the page.
func (p *Picker) Draw(title, page canvas.Area) {
	title.Text(0, 0, "what link, buffer and proxy cache a VBR video needs", canvas.Faint)
	page.Top(1)
	page.Top(1).Text(0, 0, "Open a video, a playlist, a frame-size trace or ffprobe output.", canvas.Bold)
	where := "the samples, then this folder"
	if p.folder != "." {
		where = page.Tail(p.folder, page.W-4)
	}
	Rule(page.Top(1), where)
	if err := p.listing().Err; err != nil {
		page.Bottom(1).Text(0, 0, err.Error(), canvas.Red)
	}
	all := p.choices()
	p.selected = Clamp(p.selected, len(all))
	first := p.selected / page.H * page.H
	for y, c := range all[first:min(first+page.H, len(all))] {
		line, style := page.Sub(0, y, min(page.W, 100), 1), canvas.Plain
		p.host.Listen(Button(line, func() { p.take(c) }))
		if c.isFolder {
			style = canvas.Cyan
		}
		if first+y == p.selected {
			style |= canvas.Bold
			line.Set(0, 0, '▸', canvas.Bold)
		}
		line.W = line.TextRight(0, "  "+c.detail, canvas.Faint)
		line.Text(2, 0, c.shown, style)
	}
}

// ExpandHome reads a leading ~ as a shell would.
func ExpandHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return home + path[1:]
	}
	return path
}
