package segment

import (
	"bytes"
	"io"
	"time"

	"github.com/vbrtui/vbrtui/internal/media/video/elementary"
)

// StampRate is the ticks in a second of packed audio's timestamp.
const StampRate = 90000

// isPacked reports whether head starts with an ID3 tag or with a frame of sound.
func isPacked(head []byte) bool {
	size, _, _ := elementary.SoundFrame(head)
	return size > 0 || bytes.HasPrefix(head, []byte("ID3"))
}

// ReadTags returns the length of the ID3 tags that start packed audio, and when
// they say that it starts (RFC 8216, 3.4), or -1.
func ReadTags(r *io.SectionReader) (length, stamp int64, err error) {
	const headerSize, hasFooter, owner = 10, 0x10, "com.apple.streaming.transportStreamTimestamp\x00"
	for stamp = -1; ; {
		header, err := readRange(r, length, length+headerSize)
		if err != nil || len(header) < headerSize || !bytes.HasPrefix(header, []byte("ID3")) {
			return min(length, r.Size()), stamp, err
		}
		var size int64
		for _, b := range header[6:] {
			size = size<<7 | int64(b&0x7F)
		}
		tag, err := readRange(r, length, length+headerSize+min(size, 64<<10))
		if err != nil {
			return 0, -1, err
		}
		if _, rest, _ := bytes.Cut(tag, []byte(owner)); len(rest) >= 8 {
			stamp = int64(bigEndian(rest[:8]) % (1 << 33))
		}
		if length += headerSize + size; header[5]&hasFooter != 0 {
			length += headerSize
		}
	}
}

// readPacked reads audio that has no container. Its length comes from counting frames.
func readPacked(r *io.SectionReader, depth Depth) (Contents, error) {
	at, stamp, err := ReadTags(r)
	if err != nil {
		return Contents{}, err
	}
	start, stamped := since(max(stamp, 0), StampRate), stamp >= 0
	c := Contents{Key: true, Wraps: true, Start: Clock{start, start}}
	if stamped && depth < Span {
		return c, nil
	}

	data, err := readRange(r, at, at+maxHeader)
	if err != nil {
		return Contents{}, err
	}
	var elapsed, frame time.Duration
	for samples := int64(0); ; {
		size, more, rate := elementary.SoundFrame(data)
		if size == 0 || size > len(data) {
			break
		}
		if at, data = at+int64(size), data[size:]; depth == Everything {
			c.Samples = append(c.Samples, Sample{at, start + elapsed})
		}
		if more > 0 && rate > 0 {
			samples += more
			elapsed, frame = since(samples, rate), since(more, rate)
		}
	}
	if c.Ended = elapsed > 0 && len(data) == 0; c.Ended {
		c.End, c.Frame = Clock{start + elapsed, start + elapsed}, frame
	} else if !stamped || depth == Everything {
		return Contents{}, Flaw{Cause: "it is packed audio that is not whole frames, and has no timestamp"}
	}
	return c, nil
}
