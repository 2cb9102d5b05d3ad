// Package inputs turns what the user named into the videos to load: a folder
// gives the videos and packages in it, and a package gives its renditions.
//
// An operand may hold a password or a token, so it stays inside its [Input], and
// only the Name is ever shown.
package inputs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/rendition"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace"
)

// An Input is one video or trace to load. Inputs can be compared.
type Input struct {
	// Name is safe to show, and works as an operand but for a URL's secrets: a
	// path, a URL or "-", with "#" and the rendition's name after a manifest.
	Name      string
	Path      string // the local file or manifest; "" for a URL, standard input or a sample
	Rendition string // "" unless it is one of a package's

	operand string // a path, a URL, "-", or the name of a sample
	sample  bool
	pkg     *playlist.Package
	fault   error // what Load answers
}

// File returns the input that a path, a URL or "-" names, without looking at it.
func File(operand string) Input {
	in := Input{Name: fetch.Name(operand), operand: operand}
	if operand != "-" && !fetch.IsURL(operand) {
		in.Path = operand
	}
	return in
}

// named is [File] for an operand that may end in "#" and a rendition's name.
func named(operand string) Input {
	if fetch.IsURL(operand) {
		address, fragment, _ := strings.Cut(operand, "#")
		if _, err := url.Parse(address); err != nil || fragment == "" || strings.Count(address, "/") < 3 {
			return File(operand) // the "#" may be in a password
		}
		return File(address).withRendition(fragment)
	}
	if _, err := os.Lstat(operand); err != nil {
		for i, c := range operand {
			if c == '#' && isRegular(operand[:i]) {
				return File(operand[:i]).withRendition(operand[i+1:])
			}
		}
	}
	return File(operand)
}

func (in Input) withRendition(name string) Input {
	in.Name, in.Rendition = fetch.Name(in.operand)+"#"+name, name
	return in
}

func (in Input) failing(err error) Input {
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		err = system.Err
	}
	in.fault = fmt.Errorf("%s: %w", in.Name, err)
	return in
}

// Expand returns the inputs that the operands name, in order. What cannot be
// listed is one input, whose Load says why.
func Expand(ctx context.Context, operands []string, o trace.Options) []Input {
	all, _ := List(ctx, operands, o)
	return all
}

// List is [Expand], and also names the files of sound alone that it passed over in folders.
func List(ctx context.Context, operands []string, o trace.Options) (all []Input, passedOver []string) {
	for _, operand := range operands {
		unfolded, sounds := unfold(ctx, operand)
		passedOver = append(passedOver, sounds...)
		var found []Input
		for _, in := range unfolded {
			found = append(found, in.renditions(ctx, o)...)
		}
		// A playlist of sound or subtitles is no fault in a folder that has more.
		if videos := slices.DeleteFunc(slices.Clone(found), func(in Input) bool { return errors.Is(in.fault, rendition.ErrNoVideo) }); len(videos) > 0 {
			found = videos
		}
		all = append(all, found...)
	}
	return all, passedOver
}

// One returns the input for a command that reads one video. Of a package, Load
// takes the highest rendition. A folder must hold one video or package.
func One(ctx context.Context, operand string) (in Input, passedOver []string) {
	found, passedOver := unfold(ctx, operand)
	if len(found) > 1 {
		return File(operand).failing(fmt.Errorf("this folder holds %d videos or packages: name one, such as %s", len(found), found[0].Name)), nil
	}
	return found[0], passedOver
}

// Names returns the name of each input.
func Names(all []Input) []string {
	names := make([]string, len(all))
	for i, in := range all {
		names[i] = in.Name
	}
	return names
}

// Load reads the input. An error names it.
func (in Input) Load(ctx context.Context, stdin io.Reader, o trace.Options) (*trace.Trace, error) {
	o.Rendition = cmp.Or(in.Rendition, o.Rendition)
	switch {
	case in.fault != nil:
		return nil, in.fault
	case in.sample:
		// The reading flags are about the user's files.
		return loadSample(ctx, in.operand, in.Name, trace.Options{Progress: o.Progress})
	case in.operand == "-":
		return trace.Read(ctx, notation.InputName(in.Name), stdin, o)
	}
	t, err := trace.Load(playlist.WithOpened(ctx, in.pkg), in.operand, o)
	if name, ok := sampleAt(in.operand); ok && errors.Is(err, fs.ErrNotExist) {
		if t, err = loadSample(ctx, name, in.Name, o); err == nil {
			t.Notes = slices.Insert(t.Notes, 0, trace.Note{Topic: trace.Chosen, Text: "there is no such file, so this is the built-in sample (synthetic)"})
		}
	}
	return t, err
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// SafeName returns an operand without the secrets that a URL may hold.
func SafeName(operand string) string { return named(operand).Name }
