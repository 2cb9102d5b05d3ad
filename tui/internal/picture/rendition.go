package picture

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"sort"

	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/rendition"
	"github.com/vbrtui/vbrtui/trace"
)

var (
	errNoSegment    = errors.New("no segment that can be decoded by itself holds this frame")
	errLargeSegment = errors.New("this segment is too large for a picture: open its file")
)

// A Rendition is one of a package on this machine. ffmpeg is handed the bytes of
// one segment and never the manifest, so it has nothing that it could fetch.
type Rendition struct {
	Package *playlist.Package
	Name    string
	Stream  *int // as in [trace.Options]
}

// Decode returns frame k of t, which is the rendition's whole trace, without sound.
func (r Rendition) Decode(ctx context.Context, t *trace.Trace, k int) (*Picture, error) {
	chosen, err := rendition.Find(r.Package, r.Name)
	if err != nil {
		return nil, err
	}
	list, err := r.Package.List(ctx, chosen.Rendition)
	if err != nil {
		return nil, err
	}
	segments := list.Segments
	due := func(i int) int { // the frame with which the manifest has a segment start
		return sort.Search(t.Len(), func(k int) bool { return t.Time(k) >= segments[i].Start-segments[0].Start })
	}
	// A manifest's times are rough, so the frame may be in a neighbour.
	likely := sort.Search(len(segments), func(i int) bool { return due(i) > k }) - 1
	for _, i := range []int{likely, likely + 1, likely - 1} {
		if i < 0 || i >= len(segments) || segments[i].Gap {
			continue
		}
		data, err := readSegment(ctx, segments[i])
		if err != nil {
			return nil, err
		}
		own, err := trace.Read(ctx, "its segment", bytes.NewReader(data), trace.Options{Stream: r.Stream})
		if err != nil {
			return nil, err
		}
		if first, found := locate(t, own, due(i)); found && first <= k && k < first+own.Len() {
			return Video{Stream: r.Stream, held: data}.Decode(ctx, own, k-first)
		}
	}
	return nil, errNoSegment
}

// locate returns where a segment's frames lie in the whole, by their sizes: the
// place nearest to the one expected, and within the segment's length of it.
func locate(whole, segment *trace.Trace, expected int) (first int, found bool) {
	for off := range segment.Len() {
		for _, first := range []int{expected - off, expected + off} {
			if end := first + segment.Len(); first >= 0 && end <= whole.Len() && slices.Equal(whole.Sizes[first:end], segment.Sizes) {
				return first, true
			}
		}
	}
	return 0, false
}

// readSegment returns a segment after its initialisation section, if it has one.
func readSegment(ctx context.Context, s playlist.Segment) ([]byte, error) {
	const largest = 256 << 20
	var data bytes.Buffer
	for _, part := range []*playlist.Part{s.Init, &s.Part} {
		if part == nil {
			continue
		}
		if part.Location.Path() == "" {
			return nil, errNoFile
		}
		file, err := part.Open(ctx)
		if err != nil {
			return nil, err
		}
		n, err := data.ReadFrom(io.LimitReader(file, largest))
		if err = errors.Join(err, file.Close()); err != nil {
			return nil, err
		}
		if n == largest {
			return nil, errLargeSegment
		}
	}
	return data.Bytes(), nil
}
