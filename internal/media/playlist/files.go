package playlist

import (
	"context"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
)

// Files returns the paths of the package's local files, as far as they can be
// listed: its playlists, segments and keys, and those that are only for seeking.
func (p *Package) Files(ctx context.Context) []string {
	var paths []string
	seen := map[string]bool{"": true}
	add := func(locations ...fetch.Location) {
		for _, l := range locations {
			if !seen[l.Path()] {
				paths, seen[l.Path()] = append(paths, l.Path()), true
			}
		}
	}
	if add(p.Location); paths == nil {
		return nil
	}
	var sources []*source
	for _, r := range p.Renditions {
		sources = append(sources, r.source)
	}
	listed := map[*source]bool{}
	for _, s := range append(sources, p.previews...) {
		if listed[s] {
			continue
		}
		listed[s] = true
		add(s.at)
		list, err := s.get(ctx)
		if err != nil {
			continue // whoever reads the rendition learns what is wrong with it
		}
		for _, segment := range list.Segments {
			if add(segment.Location); segment.Init != nil {
				add(segment.Init.Location)
			}
		}
		add(list.keys...)
	}
	return paths
}
