package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxWindow bounds the history that a decoder keeps in memory. zstd itself asks
// for a flag above this, and xz -9 needs half.
const maxWindow = 128 << 20

var (
	errWindow = errors.New("the window is too large")
	errFilter = errors.New("a filter such as --x86 or --delta, which cannot be read")
)

// compressionOf returns the name of the compression whose data starts with
// head, and how to undo it, or "" and nil.
func compressionOf(head []byte) (name string, open func(*bufio.Reader) (io.Reader, error)) {
	switch {
	case startsWith(head, gzipMark):
		return "gzip", openGzip
	case startsWith(head, "BZh") && len(head) > 4 && startsWith(head[4:], "1AY&SY", "\x17rE8P"):
		return "bzip2", func(r *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }
	case startsWith(head, "\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"):
		return "zstd", openZstd
	case startsWith(head, "\xfd7zXZ\x00"):
		return "xz", openXZ
	}
	return "", nil
}

const gzipMark = "\x1f\x8b\x08"

func startsWith(head []byte, marks ...string) bool {
	for _, m := range marks {
		if len(head) >= len(m) && string(head[:len(m)]) == m {
			return true
		}
	}
	return false
}

// gzipMembers reads one member after another, and passes over the zeros with
// which tapes and tar pad them, as gzip does.
type gzipMembers struct {
	packed *bufio.Reader
	member *gzip.Reader
}

func openGzip(packed *bufio.Reader) (io.Reader, error) {
	member, err := gzip.NewReader(packed)
	return gzipMembers{packed, member}, err
}

func (g gzipMembers) Read(p []byte) (int, error) {
	for {
		g.member.Multistream(false)
		n, err := g.member.Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		if n > 0 {
			return n, nil
		}
		for next := byte(0); next == 0; {
			if next, err = g.packed.ReadByte(); err != nil {
				return 0, err
			}
		}
		if err := errors.Join(g.packed.UnreadByte(), g.member.Reset(g.packed)); err != nil {
			return 0, err
		}
	}
}

func openZstd(packed *bufio.Reader) (io.Reader, error) {
	// With a concurrency of one the decoder starts no goroutine, and needs no closing.
	return zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
}

func needsLargerWindow(err error) bool {
	return errors.Is(err, errWindow) || errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
}

// xzStreams adds a check for the mark that ends a stream, since the decoder
// takes some ends of its input between blocks for the end of the data.
type xzStreams struct {
	plain  io.Reader
	packed *lastBytes
}

func openXZ(packed *bufio.Reader) (io.Reader, error) {
	const moreFilters = 3 // bits of the first block's flags
	switch head, _ := packed.Peek(64); {
	case xzWindow(head) > maxWindow:
		return nil, errWindow
	case len(head) > xzFlagsAt && head[xzFlagsAt-1] != 0 && head[xzFlagsAt]&moreFilters != 0:
		return nil, errFilter
	}
	watched := &lastBytes{r: packed}
	plain, err := xz.NewReader(bufio.NewReader(watched))
	return xzStreams{plain, watched}, err
}

func (x xzStreams) Read(p []byte) (int, error) {
	n, err := x.plain.Read(p)
	if errors.Is(err, io.EOF) && string(x.packed.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// lastBytes remembers the last two bytes that are not padding.
type lastBytes struct {
	r    io.Reader
	last [2]byte
}

func (l *lastBytes) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, c := range data[max(0, len(data)-2):] {
		l.last = [2]byte{l.last[1], c}
	}
	return n, err
}

const xzFlagsAt = 13

// xzWindow returns the size of the dictionary that the first block asks for, or 0.
func xzWindow(head []byte) int64 {
	const hasPackedSize, hasPlainSize, lzma2 = 0x40, 0x80, "\x21\x01"
	if len(head) <= xzFlagsAt {
		return 0
	}
	rest := head[xzFlagsAt+1:]
	for _, flag := range [...]byte{hasPackedSize, hasPlainSize} {
		if _, n := binary.Uvarint(rest); head[xzFlagsAt]&flag != 0 && n > 0 {
			rest = rest[n:]
		}
	}
	if !startsWith(rest, lzma2) || len(rest) == len(lzma2) {
		return 0
	}
	code := int64(rest[len(lzma2)] & 0x3f)
	return (2 | code&1) << (code/2 + 11)
}
