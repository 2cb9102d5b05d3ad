package mp4

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

const (
	// maxSpooled is the most index, in bytes, that is taken from a pipe.
	maxSpooled = 4 << 30
	// firstMedia is how much media is kept, to show whether its pictures are fields.
	firstMedia = 8 << 20
)

// readSpooled reads a source with no random access. The index goes to a
// temporary file, each box at its own offset, with holes in place of most of
// the media, unless that is to be inspected.
func readSpooled(ctx context.Context, src media.Source) (*demux.File, error) {
	spool, err := os.CreateTemp("", "vbrtui-*.mp4")
	if err != nil {
		return nil, fmt.Errorf("an MP4 in a pipe or an archive needs a temporary file: %w", err)
	}
	// Removed while open, it is gone however the program ends. Windows refuses that.
	if os.Remove(spool.Name()) != nil {
		defer os.Remove(spool.Name())
	}
	defer spool.Close()
	in := demux.NewInput(ctx, src)
	if src.Inspect {
		_, err = io.Copy(spool, in)
	} else {
		err = copyIndex(spool, in)
	}
	if err := cmp.Or(err, in.Err()); err != nil {
		return nil, err
	}
	if err := spool.Truncate(in.Offset()); err != nil {
		return nil, err
	}
	src.At, src.Size, src.Progress = spool, in.Offset(), func(int64) {}
	return Read(ctx, src)
}

// copyIndex copies every box's header, and the bodies that will be read.
func copyIndex(spool io.WriterAt, in *demux.Input) error {
	for room := int64(maxSpooled); len(in.Peek(1)) > 0; {
		start := in.Offset()
		b, headerErr := parseHeader(in.Peek(longHeader), start)
		keep := b.body - start
		switch {
		case headerErr != nil:
			// Left for the reader to judge, as it would in a file.
			keep, b.end = longHeader, toTheEnd
		case b.is("ftyp") || b.is("moov") || b.is("moof"):
			keep = b.end - start
		default:
			keep = max(keep, min(b.end, firstMedia)-start)
		}
		if b.end != toTheEnd && keep > room {
			return b.flawf("a pipe may bring no more than 4 GiB of index; save it as a file")
		}
		for keep = min(keep, room); keep > 0; {
			at, part := in.Offset(), in.Take(int(min(keep, demux.BlockSize)))
			if len(part) == 0 {
				return nil
			}
			if _, err := spool.WriteAt(part, at); err != nil {
				return err
			}
			keep, room = keep-int64(len(part)), room-int64(len(part))
		}
		in.MoveTo(b.end)
	}
	return nil
}
