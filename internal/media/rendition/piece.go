package rendition

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"slices"
	"sync/atomic"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
	"github.com/vbrtui/vbrtui/internal/media/playlist"
	"github.com/vbrtui/vbrtui/internal/media/segment"
	"github.com/vbrtui/vbrtui/internal/media/video/mp4"
)

// maxKept bounds the bytes of index that are held for a rendition. Past it they
// are fetched again when they are read.
const maxKept = 256 << 20

// A piece is a segment or an initialisation section that has been looked at.
type piece struct {
	at           fetch.Location
	offset, size int64
	flaw         string // such as "is cut off"; "" if none is known

	boxed bool     // it is made of MP4 boxes
	movie bool     // it has a moov box, and so needs no initialisation section
	open  bool     // its last box runs to the end, so nothing can follow it
	kept  []extent // all that the MP4 reader needs of it, in order

	stamp int64 // when packed audio starts, by its ID3 tags, which are left out; -1 for none
}

// An extent is some bytes of a piece.
type extent struct {
	from int64
	data []byte
}

// look fetches as little of a part as tells whether it is whole. What is missing
// is a flaw; any other failure is an error, as it says nothing of the package.
func (p *piece) look(ctx context.Context, part playlist.Part, kept *atomic.Int64) error {
	p.at, p.offset, p.stamp = part.Location, part.Offset, -1
	f, err := part.Open(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		p.flaw = "is missing"
		return nil
	} else if err != nil {
		return err
	}
	defer f.Close()
	p.size = f.Size()
	head := make([]byte, min(p.size, 1<<10))
	if _, err := io.ReadFull(f, head); err != nil {
		return err
	}
	const tsPacket, tsSync = 188, 0x47
	switch {
	case p.size == 0:
		p.flaw = "is empty"
	case mp4.Recognise(head) || len(head) >= 8 && segment.StartsMP4(string(head[4:8])):
		p.boxed = true
		err = p.walk(ctx, f, kept)
	case bytes.HasPrefix(head, []byte("ID3")):
		var tags int64
		tags, p.stamp, err = segment.ReadTags(f.SectionReader)
		p.offset, p.size = p.offset+tags, p.size-tags
	case head[0] == tsSync && p.size%tsPacket != 0 && (len(head) <= tsPacket || head[tsPacket] == tsSync):
		p.flaw = "is cut off"
	}
	if f.Size() < part.Length {
		p.flaw = "is shorter than its byte range"
	}
	return err
}

// walk checks that the boxes fill the piece, since one that is cut off would
// swallow the start of the next segment. It keeps all of them but the media.
func (p *piece) walk(ctx context.Context, f io.ReaderAt, kept *atomic.Int64) error {
	const short, long = 8, 16
	awaitsMedia := false
	for at := int64(0); at < p.size; {
		if err := ctx.Err(); err != nil {
			return err
		}
		header := make([]byte, long)
		n, err := f.ReadAt(header, at)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		size, kind := int64(binary.BigEndian.Uint32(header)), string(header[4:short])
		switch size {
		case 0:
			size, p.open = p.size-at, true
		case 1:
			size = int64(binary.BigEndian.Uint64(header[short:]))
		}
		if size < short || size > p.size-at {
			p.flaw = "is cut off or damaged"
			return nil
		}
		p.movie = p.movie || kind == "moov"
		awaitsMedia = kind == "moof" || awaitsMedia && kind != "mdat"
		length := min(size, int64(n))
		if kind == "moof" || kind == "moov" || kind == "ftyp" {
			length = size
		}
		const overhead = 32 // of an extent
		if kept.Add(length+overhead) <= maxKept {
			data := make([]byte, length)
			if copy(data, header) < len(data) {
				if _, err := f.ReadAt(data[long:], at+long); err != nil {
					return err
				}
			}
			p.kept = append(p.kept, extent{at, data})
		}
		at += size
	}
	if awaitsMedia {
		p.flaw = "is cut off"
	}
	return nil
}

// upTo returns what comes before the first segment of a run: p, which is its
// initialisation section, and where both are in one file a box to pass over what
// lies between. That keeps true any offsets that count from the file's start.
func (p *piece) upTo(first *piece) []*piece {
	between := first.offset - p.size
	free := segment.Filler(between)
	if !p.boxed || p.at != first.at || p.offset != 0 || free == nil {
		return []*piece{p}
	}
	return []*piece{p, {at: p.at, offset: p.size, size: between, boxed: true, kept: []extent{{0, free}}}}
}

// recall copies what is kept at offset into buf, and returns how much that was.
func (p *piece) recall(buf []byte, offset int64) int {
	i, found := slices.BinarySearchFunc(p.kept, offset, func(e extent, at int64) int { return cmp.Compare(e.from, at) })
	if !found {
		i--
	}
	if i < 0 || offset >= p.kept[i].from+int64(len(p.kept[i].data)) {
		return 0
	}
	return copy(buf, p.kept[i].data[offset-p.kept[i].from:])
}
