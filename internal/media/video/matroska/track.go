package matroska

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"io"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// The elements that describe a track.
const (
	idTrackEntry      = 0xAE
	idTrackNumber     = 0xD7
	idTrackUID        = 0x73C5
	idCodecDelay      = 0x56AA
	idTrackType       = 0x83
	idCodecID         = 0x86
	idCodecPrivate    = 0x63A2
	idDefaultDuration = 0x23E383
	idVideo           = 0xE0
	idPixelWidth      = 0xB0
	idPixelHeight     = 0xBA
	idEncodings       = 0x6D80
	idEncoding        = 0x6240
	idEncodingScope   = 0x5032
	idCompression     = 0x5034
	idCompAlgo        = 0x4254
	idCompSettings    = 0x4255
)

// kinds holds the track types that ffprobe counts as streams.
var kinds = map[int64]demux.Kind{1: demux.Video, 2: demux.Audio, 0x11: demux.Subtitles, 0x21: demux.Data}

// The ways in which a muxer may shrink frames.
const (
	algoZlib            = 0
	algoHeaderStripping = 3
)

// proResHeader is how many bytes Matroska leaves off the start of a ProRes frame.
const proResHeader = 8

type track struct {
	*demux.Stream
	uid      uint64
	duration int64  // of a frame, in nanoseconds; 0 if not stated
	delay    int64  // nanoseconds by which its times are late
	stripped int64  // bytes that the muxer took off each frame, and a player puts back
	prefix   []byte // those bytes
	deflated bool

	latest, latestLength int64 // the time of the block shown last, and the length that it states
	end                  int64 // in nanoseconds, by its tags; 0 if not stated
}

func (r *reader) trackEntry(entry element) error {
	if entry.id != idTrackEntry {
		return nil
	}
	var (
		t                           = track{latest: demux.NoTime}
		number, kind, width, height int64
		codec                       string
		private                     []byte
	)
	err := r.children(entry, func(e element) error {
		switch e.id {
		case idTrackUID:
			t.uid = bigEndian(r.head(e, 8))
		case idCodecID:
			codec = r.text(e)
		case idCodecPrivate:
			private = bytes.Clone(r.head(e, demux.BlockSize))
		case idVideo:
			return r.children(e, r.numbers(fields{idPixelWidth: &width, idPixelHeight: &height}))
		case idEncodings:
			return r.children(e, func(e element) error { return r.encoding(e, &t) })
		}
		return r.numbers(fields{idTrackNumber: &number, idTrackType: &kind, idDefaultDuration: &t.duration, idCodecDelay: &t.delay})(e)
	})
	if err != nil || kinds[kind] == "" {
		return err
	}
	switch codec {
	case "V_MS/VFW/FOURCC":
		// The header of Video for Windows names the codec.
		codec, private = string(private[min(len(private), 16):min(len(private), 20)]), nil
	case "V_PRORES":
		t.stripped += proResHeader
	}
	// Where files were joined, a track goes on under the same number.
	if old := r.tracks[uint64(number)]; old != nil && old.Kind == kinds[kind] {
		t.Stream = old.Stream
	} else if t.Stream, err = r.file.Declare(kinds[kind], ""); err != nil {
		return err
	}
	if t.Kind == demux.Video {
		t.Codec, t.Width, t.Height = demux.CodecName(codec), int(width), int(height)
		t.SetCodec(demux.CodecKind(t.Codec), private)
	}
	if t.duration > 0 {
		t.Rate, t.Rounded = frameRate(t.duration), true
	}
	if r.tracks[uint64(number)] = &t; number < int64(len(r.low)) {
		r.low[number] = &t
	}
	return nil
}

func (r *reader) track(number uint64) *track {
	if number < uint64(len(r.low)) {
		return r.low[number]
	}
	return r.tracks[number]
}

// fields says where to put the values of some numeric elements.
type fields map[uint32]*int64

func (r *reader) numbers(into fields) func(element) error {
	return func(e element) error {
		if field := into[e.id]; field != nil {
			*field = r.number(e)
		}
		return nil
	}
}

// encoding notes how a track's frames were shrunk. Encrypted frames, and those
// in the long-abandoned bzip2 and LZO, count as they are stored.
func (r *reader) encoding(encoding element, t *track) error {
	if encoding.id != idEncoding {
		return nil
	}
	const coversFrames = 1
	var scope, algo, settings int64 = coversFrames, -1, 0
	var prefix []byte
	err := r.children(encoding, func(e element) error {
		if e.id != idCompression {
			return r.numbers(fields{idEncodingScope: &scope})(e)
		}
		algo = algoZlib
		return r.children(e, func(e element) error {
			if e.id == idCompSettings {
				settings = e.end - r.in.Offset()
				prefix = bytes.Clone(r.head(e, demux.BlockSize))
			}
			return r.numbers(fields{idCompAlgo: &algo})(e)
		})
	})
	if scope&coversFrames != 0 {
		t.deflated = t.deflated || algo == algoZlib
		if algo == algoHeaderStripping {
			t.stripped, t.prefix = t.stripped+settings, append(t.prefix, prefix...)
		}
	}
	return err
}

// An inflater measures deflated frames, keeping its large tables between them.
type inflater struct {
	buffer bufio.Reader
	zlib   io.ReadCloser
}

// inflate returns how many bytes it has written to w.
func (f *inflater) inflate(w io.Writer, deflated io.Reader) (n int64, err error) {
	f.buffer.Reset(deflated)
	if resetter, ok := f.zlib.(zlib.Resetter); ok {
		err = resetter.Reset(&f.buffer, nil)
	} else {
		f.zlib, err = zlib.NewReader(&f.buffer)
	}
	if err != nil {
		return 0, err
	}
	return io.Copy(w, io.LimitReader(f.zlib, demux.MaxFrameSize+1))
}
