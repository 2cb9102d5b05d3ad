package inputs

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/rendition"
	"github.com/vbrtui/vbrtui/internal/media/video"
	"github.com/vbrtui/vbrtui/internal/parallel"
)

// videoEndings are those of the files in a folder that are taken for videos.
// Content alone cannot tell a video from a song or a photograph without
// reading it. A lone segment (.m4s) is no video.
var videoEndings = strings.Fields(`.mp4 .m4v .mov .qt .3gp .3g2 .f4v .cmfv .ismv .mkv .mk3d .webm .ts .m2ts .mts .m2t .tp .trp
	.264 .h264 .avc .265 .h265 .hevc .266 .h266 .vvc .ivf .obu .av1 .m1v .m2v .mpv .vc1 .y4m
	.mpg .mpeg .vob .avi .divx .flv .wmv .asf .ogv .mxf .dv .nut .mjpeg .mjpg .rm .rmvb .wtv`)

func ending(path string) string { return strings.ToLower(filepath.Ext(path)) }

// A folder is what was found below one, in natural order.
type folder struct {
	found  []string         // videos, manifests and folders that cannot be read
	faults map[string]error // of the last
}

// IsFolder reports whether an operand names one.
func IsFolder(operand string) bool {
	info, err := os.Stat(operand)
	return err == nil && info.IsDir() && operand != "-"
}

// unfold returns the videos and packages of a folder, or else the operand itself.
// Files of sound alone are set apart, unless there is nothing else.
func unfold(ctx context.Context, operand string) (all []Input, sounds []string) {
	if !IsFolder(operand) {
		return []Input{named(operand)}, nil
	}
	f := search(ctx, operand)
	videos, sounds := withoutSounds(ctx, f.found)
	if len(videos) == 0 {
		videos, sounds = sounds, nil
	}
	for _, path := range videos {
		if err := f.faults[path]; err != nil {
			all = append(all, File(path).failing(err))
		} else {
			all = append(all, File(path))
		}
	}
	if len(all) == 0 {
		return []Input{File(operand).failing(errors.New("this directory holds no video and no package; a trace must be named itself"))}, nil
	}
	return all, sounds
}

// withoutSounds sets apart the files that end as videos do, but hold only sound.
func withoutSounds(ctx context.Context, paths []string) (rest, sounds []string) {
	isSound := make([]bool, len(paths))
	_ = parallel.Each(ctx, len(paths), func(ctx context.Context, i int) error { // it fails only as ctx does
		isSound[i] = !rendition.NamesManifest(paths[i]) && video.IsSoundOnly(ctx, paths[i])
		return nil
	})
	for i, path := range paths {
		if isSound[i] {
			sounds = append(sounds, path)
		} else {
			rest = append(rest, path)
		}
	}
	return rest, sounds
}

// search lists a folder at any depth, without the files that belong to a package.
func search(ctx context.Context, dir string) folder {
	f := folder{faults: map[string]error{}}
	f.walk(ctx, dir)
	owned := ownedFiles(ctx, f.found)
	f.found = slices.DeleteFunc(f.found, func(path string) bool {
		return owned[absolute(path)] || f.faults[path] == nil && isSourceCode(ctx, path)
	})
	return f
}

// walk passes over hidden names, and links to folders, which may make a loop.
func (f *folder) walk(ctx context.Context, dir string) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		f.found, f.faults[dir] = append(f.found, dir), err
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return naturally(a.Name(), b.Name()) })
	for _, e := range entries {
		path := filepath.Join(dir, e.Name())
		switch {
		case ctx.Err() != nil:
			return
		case strings.HasPrefix(e.Name(), "."):
		case e.IsDir():
			f.walk(ctx, path)
		case slices.Contains(videoEndings, ending(path)) || rendition.NamesManifest(path):
			if e.Type().IsRegular() || isRegular(path) {
				f.found = append(f.found, path)
			}
		}
	}
}

// isSourceCode reports whether a file that ends as a transport stream does is
// TypeScript. One that is empty or unreadable is left for the loader to report.
func isSourceCode(ctx context.Context, path string) bool {
	if e := ending(path); e != ".ts" && e != ".mts" {
		return false
	}
	at, _ := fetch.Named(path, fetch.Options{}) // a path is always valid
	head, _ := at.Head(ctx)
	return len(head) > 0 && !video.Recognise(head)
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}
