// Package segment reads what a package's media says of itself: the index that
// divides one file into segments, and the times and places of a segment's
// samples. Since the bytes may come from a server, it reads as few as will do.
package segment

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// An Index is how one file divides into segments.
type Index struct {
	InitLength int64        // of the initialisation section, which starts the file; 0 if unknown
	Start      unit.Seconds // of the first entry, on the media's clock
	Entries    []Entry
}

// An Entry is one segment of a file.
type Entry struct {
	Offset, Length int64
	Duration       unit.Seconds // 0 where the index does not say
}

// ReadIndex reads the sidx boxes of an MP4 file or the Cues of a WebM file,
// which start at offset at if that is above 0. A file with no index is one
// segment. It stops once it has more than limit entries.
func ReadIndex(r *io.SectionReader, at int64, limit int) (Index, error) {
	head, err := readRange(r, 0, 4)
	if err != nil {
		return Index{}, err
	}
	if bytes.Equal(head, webmMagic) && at > 0 {
		return readCues(r, at, limit)
	}
	x := sidxReader{r: r, limit: limit}
	end, err := x.chain(0, r.Size(), 0)
	switch {
	case err != nil:
		return Index{}, err
	case len(x.Entries) == 0 && at > 0:
		return Index{}, fmt.Errorf("there is no index (sidx box) at byte %d", at)
	case len(x.Entries) == 0 && !x.unlisted:
		return Index{Entries: []Entry{{Length: r.Size()}}}, nil
	case x.unlisted:
		end = max(end, x.InitLength)
		x.Entries = append(x.Entries, Entry{Offset: end, Length: r.Size() - end})
	}
	return x.Index, nil
}

type sidxReader struct {
	Index
	r        *io.SectionReader
	limit    int
	unlisted bool // fragments follow what the index covers
}

// chain reads each sidx between two offsets, and returns where what they cover ends.
func (x *sidxReader) chain(from, to int64, depth int) (end int64, err error) {
	end = from
	for at := from; at < to && len(x.Entries) <= x.limit; {
		b, err := boxAt(x.r, at)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
		switch at = b.end; b.kind {
		case "moov":
			x.InitLength = b.end
		case "moof":
			x.unlisted = true
			return end, nil
		case "sidx":
			if end, err = x.sidx(b, depth); err != nil {
				return 0, err
			}
			at = end
		}
	}
	return end, nil
}

// sidx reads one index (ISO/IEC 14496-12, 8.16.3), and those that it points to.
func (x *sidxReader) sidx(b box, depth int) (end int64, err error) {
	const rowSize, pointsToIndex = 12, 1 << 31
	body, err := readRange(x.r, b.body, b.end)
	if err != nil {
		return 0, err
	}
	broken := fmt.Errorf("the index (sidx box) at byte %d is damaged", b.start)
	width := 4
	if len(body) > 0 && body[0] > 0 {
		width = 8
	}
	fixed := 16 + 2*width
	if len(body) < fixed || depth > x.limit {
		return 0, broken
	}
	timescale, skip := bigEndian(body[8:12]), bigEndian(body[12+width:][:width])
	count, rows := int(bigEndian(body[fixed-2:fixed])), body[fixed:]
	if timescale == 0 || skip > uint64(x.r.Size()) || count*rowSize > len(rows) {
		return 0, broken
	}
	if len(x.Entries) == 0 {
		x.Start = unit.Seconds(bigEndian(body[12:][:width])) / unit.Seconds(timescale)
	}
	end = b.end + int64(skip)
	for ; count > 0 && len(x.Entries) <= x.limit; count, rows = count-1, rows[rowSize:] {
		word, listed := bigEndian(rows[:4]), len(x.Entries)
		length := int64(word &^ pointsToIndex)
		if word&pointsToIndex != 0 {
			covered, err := x.chain(end, end+length, depth+1)
			if err != nil {
				return 0, err
			}
			length = max(length, covered-end)
		}
		// That also stands in for an index that the file is too short to hold.
		if len(x.Entries) == listed {
			x.Entries = append(x.Entries, Entry{end, length, unit.Seconds(bigEndian(rows[4:8])) / unit.Seconds(timescale)})
		}
		end += length
	}
	return end, nil
}
