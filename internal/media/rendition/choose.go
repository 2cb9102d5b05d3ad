package rendition

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/video"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// A Choice is a rendition with video, under a name that no other has.
type Choice struct {
	*playlist.Rendition
	Name string // the rendition's own, with "~2" and so on after one that recurs
}

// ErrNoVideo is the error for a package of sound or subtitles alone.
var ErrNoVideo = errors.New("it has no rendition with video")

func candidates(p *playlist.Package) []Choice {
	var all []Choice
	uses := map[string]int{}
	for _, r := range p.Videos() {
		c := Choice{r, r.Name}
		if uses[r.Name]++; uses[r.Name] > 1 {
			c.Name = fmt.Sprintf("%s~%d", r.Name, uses[r.Name])
		}
		all = append(all, c)
	}
	return all
}

// Choices returns the renditions that have video, in the manifest's order.
func Choices(ctx context.Context, p *playlist.Package) []Choice {
	all := candidates(p)
	if len(all) < 2 {
		return all
	}
	return slices.DeleteFunc(all, func(c Choice) bool { return c.Kind == playlist.Unknown && isSoundAlone(ctx, p, c.Rendition) })
}

// isSoundAlone looks into the first segment of a rendition that does not say
// what it holds. Any fault is left for whoever reads it to meet.
func isSoundAlone(ctx context.Context, p *playlist.Package, r *playlist.Rendition) (alone bool) {
	t, err := newTrack(ctx, p, r, &meter{})
	if err != nil {
		return false
	}
	t.segments = t.segments[:1]
	err = t.eachRun(ctx, media.Source{Stream: -1}, func(_ *run, src media.Source) error {
		layout, err := video.Tracks(ctx, src)
		if err == nil {
			alone = len(layout.Tracks) > 0 && !slices.ContainsFunc(layout.Tracks, func(t video.Track) bool { return t.Video })
		}
		return err
	})
	return alone && err == nil
}

// Find returns the rendition with that name.
func Find(p *playlist.Package, name string) (Choice, error) {
	var names []string
	for _, c := range candidates(p) {
		if c.Name == name {
			return c, nil
		}
		names = append(names, c.Name)
	}
	if names == nil {
		return Choice{}, ErrNoVideo
	}
	return Choice{}, notation.Unknown("video rendition", name, names)
}

// Highest returns the choice that declares the most bandwidth. There must be one.
func Highest(all []Choice) Choice {
	return slices.MaxFunc(all, func(a, b Choice) int {
		return cmp.Or(cmp.Compare(a.Bandwidth, b.Bandwidth), cmp.Compare(a.Height, b.Height))
	})
}

// NamesManifest reports whether a name without a query ends as a manifest's does.
func NamesManifest(name string) bool {
	return slices.Contains([]string{".m3u8", ".mpd"}, strings.ToLower(path.Ext(name)))
}
