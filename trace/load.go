package trace

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/video"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// Options override what [Load] would take from the input. The zero value
// overrides nothing.
type Options struct {
	FrameRate unit.FrameRate // replaces the input's own times
	Unit      SizeUnit
	Column    string // the size column of a table: its name, or its number from 1
	Stream    *int   // the stream to read, as ffprobe counts; nil for the first video stream
	Audio     *int   // an audio stream to count as well, or [FirstAudio]; nil for none

	// From and To keep only the frames with From ≤ t < To, as [Trace.Part] does.
	// A zero To is the end.
	From, To unit.Span

	// Inspect has a video's payloads read as well, for [Trace.Encoded].
	Inspect bool

	// Rendition is the one to read of an HLS or DASH package: a variant's URI,
	// or a representation's id. Without it the highest is read.
	Rendition string
	Remote    bool        // a manifest on disk may name URLs
	Header    http.Header // sent to the host of the URL that is loaded, and to no other

	// Progress, if set, is told how many bytes have been read, of how many
	// (-1 where that is unknown). For a package it counts steps.
	Progress func(done, total int64)
}

// Load reads the trace, video or package at path, which may be an http or https
// URL, recognising its format by content. An error names the file, the place in
// it and the cause, but never a URL's query or password.
func Load(ctx context.Context, path string, opts Options) (*Trace, error) {
	load, name := loadFile, fetch.Name(path)
	if fetch.IsURL(path) {
		load = loadURL
	}
	if err := opts.check(); err != nil {
		return nil, inFile(name, err)
	}
	t, err := load(ctx, path, opts)
	if errors.Is(err, errManifest) {
		return loadPackage(ctx, path, opts)
	}
	return t, inFile(name, err)
}

func loadFile(ctx context.Context, path string, opts Options) (*Trace, error) {
	f, err := open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	src := media.Source{Reader: f, Size: -1}
	// Files under /proc claim to be empty, and can only be read as streams.
	if size := text.RegularSize(f); size > 0 {
		src.Path, src.At, src.Size = path, f, size
	}
	return read(ctx, src, src.Size, opts)
}

// Read is [Load] for input that is already open. Errors call it name.
func Read(ctx context.Context, name string, r io.Reader, opts Options) (*Trace, error) {
	t, err := read(ctx, media.Source{Reader: r, Size: -1}, text.RegularSize(r), opts)
	return t, inFile(name, err)
}

// open gives up when ctx ends, since opening a named pipe waits for a writer.
func open(ctx context.Context, path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, errors.New("is a directory, and not a trace or a video")
	} else if err == nil && info.Mode().IsRegular() {
		return os.Open(path)
	}
	type opened struct {
		f   *os.File
		err error
	}
	result := make(chan opened)
	go func() {
		f, err := os.Open(path)
		select {
		case result <- opened{f, err}:
		case <-ctx.Done():
			if err == nil {
				f.Close()
			}
		}
	}()
	select {
	case r := <-result:
		return r.f, r.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// inFile names the file once, whether or not the system's error did.
func inFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if system, ok := errors.AsType[*fs.PathError](err); ok && system.Error() == err.Error() {
		err = system.Err
	}
	return text.InFile(name, err)
}

func read(ctx context.Context, src media.Source, total int64, opts Options) (*Trace, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	var furthest int64
	progress := func(done int64) {
		if done > furthest && opts.Progress != nil {
			furthest = done
			opts.Progress(done, total)
		}
	}
	plain, compression, err := text.Decompress(text.Watch(ctx, src.Reader, progress))
	if err != nil {
		return nil, err
	}
	src.Reader, src.Stream, src.Progress = plain, opts.stream(), progress
	if compression != "" {
		// Offsets into what comes out say nothing of how much has gone in.
		src.Path, src.At, src.Size, src.Progress = "", nil, -1, func(int64) {}
	}
	head, err := plain.Peek(8 << 10)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err := text.CheckUnwrapped(head); err != nil {
		return nil, err
	}
	var t *Trace
	switch {
	case playlist.Recognise(head) && compression != "":
		return nil, fmt.Errorf("this is a playlist in %s: unpack it first", compression)
	case playlist.Recognise(head):
		return nil, errManifest
	case video.Recognise(head):
		t, err = readVideo(ctx, src, opts)
	default:
		t, err = readText(ctx, src, opts)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err == nil && opts.Rendition != "" {
		t.Notes = append(t.Notes, Note{Warning, "--rendition is ignored: this is no package"})
	}
	return t, err
}

func (o Options) check() error {
	switch {
	case o.Unit != "" && o.Unit != InBits && o.Unit != InBytes:
		return fmt.Errorf("unknown unit %q: use bits or bytes", string(o.Unit))
	case o.Stream != nil && *o.Stream < 0:
		return errors.New("a stream's number cannot be negative")
	}
	return nil
}

func (o Options) stream() int {
	if o.Stream == nil {
		return -1
	}
	return *o.Stream
}

func (o Options) hasFrameRate() bool { return o.FrameRate != unit.FrameRate{} }
