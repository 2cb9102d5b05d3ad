package inputs

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/rendition"
	"github.com/vbrtui/vbrtui/trace"
)

// Package returns the package of which [Expand] found in to be a rendition, or nil.
func (in Input) Package() *playlist.Package { return in.pkg }

// open returns the package that in names, or nil if it is something else. A pipe
// is never looked at, since that would use up its bytes.
func (in Input) open(ctx context.Context, o fetch.Options) (*playlist.Package, error) {
	if !fetch.IsURL(in.operand) && !isRegular(in.Path) {
		return nil, nil
	}
	at, err := fetch.Named(in.operand, o)
	if err != nil {
		return nil, err
	}
	if in.Path != "" || !rendition.NamesManifest(at.Base()) {
		if head, err := at.Head(ctx); err != nil || !playlist.Recognise(head) {
			return nil, err
		}
	}
	return playlist.Open(ctx, at)
}

// renditions returns those of a package that have video, or else in itself.
func (in Input) renditions(ctx context.Context, o trace.Options) []Input {
	if in.fault != nil {
		return []Input{in}
	}
	p, err := in.open(ctx, fetch.Options{Remote: o.Remote, Header: o.Header})
	if err != nil {
		return []Input{in.failing(err)}
	} else if p == nil {
		return []Input{in}
	}
	var choices []rendition.Choice
	if name := cmp.Or(in.Rendition, o.Rendition); name != "" {
		c, err := rendition.Find(p, name)
		if err != nil {
			return []Input{in.failing(err)}
		}
		choices = append(choices, c)
	} else if choices = rendition.Choices(ctx, p); len(choices) == 0 {
		return []Input{in.failing(rendition.ErrNoVideo)}
	}
	in.pkg = p
	if p.Format == playlist.HLS && !p.Multivariant {
		in.Rendition = choices[0].Name
		return []Input{in}
	}
	all := make([]Input, len(choices))
	for i, c := range choices {
		all[i] = in.withRendition(c.Name)
	}
	return all
}

// Files returns every local file of the inputs, a package's playlists and
// segments too, with "-" for standard input: what no output may replace.
func Files(ctx context.Context, all []Input) []string {
	var paths []string
	seen := map[string]bool{"": true}
	for _, in := range all {
		if in.operand == "-" {
			paths = append(paths, "-")
		}
		if seen[in.Path] {
			continue
		}
		paths, seen[in.Path] = append(paths, in.Path), true
		p := in.pkg
		if p == nil {
			p, _ = File(in.Path).open(ctx, fetch.Options{}) // Load reports any fault
		}
		if p != nil {
			paths = append(paths, p.Files(ctx)...)
		}
	}
	return paths
}

// Packages returns the manifests in a folder that no other names, in natural
// order, or else the operand itself.
func Packages(ctx context.Context, operand string) ([]string, error) {
	if !IsFolder(operand) {
		return []string{operand}, nil
	}
	f := search(ctx, operand)
	if err := f.faults[operand]; err != nil {
		return nil, File(operand).failing(err).fault
	}
	// A folder that cannot be read stays in the list, so that it is reported.
	manifests := slices.DeleteFunc(f.found, func(path string) bool { return !rendition.NamesManifest(path) && f.faults[path] == nil })
	if len(manifests) == 0 {
		return nil, fmt.Errorf("%s: this directory holds no playlist (.m3u8) and no MPD", operand)
	}
	return manifests, ctx.Err()
}

// ownedFiles returns, as absolute paths, the files that the manifests among paths name.
func ownedFiles(ctx context.Context, paths []string) map[string]bool {
	owned := map[string]bool{}
	for _, path := range paths {
		self := absolute(path)
		if !rendition.NamesManifest(path) || owned[self] {
			continue
		}
		for _, file := range Files(ctx, []Input{File(self)}) {
			if file != self {
				owned[file] = true
			}
		}
	}
	return owned
}
