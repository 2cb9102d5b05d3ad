package trace

import (
	"context"
	"errors"
	"fmt"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/rendition"
)

// errManifest sends [Load] to the package. Anyone else has only the manifest's bytes.
var errManifest = errors.New("this is a playlist: name its file or its URL, so that its segments can be found")

func (o Options) locate(path string) (fetch.Location, error) {
	return fetch.Named(path, fetch.Options{Remote: o.Remote, Header: o.Header})
}

func loadURL(ctx context.Context, url string, opts Options) (*Trace, error) {
	at, err := opts.locate(url)
	if err != nil {
		return nil, err
	}
	if rendition.NamesManifest(at.Base()) || playlist.Opened(ctx) != nil {
		return nil, errManifest
	}
	src, size, done, err := at.Source(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	return read(ctx, src, size, opts)
}

func loadPackage(ctx context.Context, path string, opts Options) (*Trace, error) {
	name := fetch.Name(path)
	p, chosen, notes, err := choose(ctx, path, opts)
	if err != nil {
		return nil, inFile(name, err)
	}
	if p.Format == playlist.DASH || p.Multivariant {
		name += "#" + chosen.Name
	}
	frames, err := rendition.Read(ctx, p, chosen.Rendition, opts.askOf(media.Source{}), opts.Progress)
	if err != nil {
		return nil, inFile(name, err)
	}
	t, err := settleVideo(frames, opts)
	if err != nil {
		return nil, inFile(name, err)
	}
	t.Notes = append(notes, t.Notes...)
	return t, nil
}

// choose opens a package and returns the rendition to read, with what to say of the choice.
func choose(ctx context.Context, path string, opts Options) (p *playlist.Package, chosen rendition.Choice, notes []Note, err error) {
	at, err := opts.locate(path)
	if p = playlist.Opened(ctx); err == nil && p == nil {
		p, err = playlist.Open(ctx, at)
	}
	if err != nil {
		return nil, chosen, nil, err
	}
	if opts.Rendition != "" {
		chosen, err = rendition.Find(p, opts.Rendition)
		return p, chosen, nil, err
	}
	all := rendition.Choices(ctx, p)
	if len(all) == 0 {
		return nil, chosen, nil, rendition.ErrNoVideo
	}
	if chosen = rendition.Highest(all); len(all) > 1 {
		notes = []Note{{Chosen, fmt.Sprintf("reading %s, the highest of %d renditions; --rendition NAME takes another", chosen.Name, len(all))}}
	}
	return p, chosen, notes, nil
}
