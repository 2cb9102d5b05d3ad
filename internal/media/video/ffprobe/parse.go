package ffprobe

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// textCodecs are what ffprobe makes of any bytes at all, given a name that ends
// in .txt or .bin.
var textCodecs = []string{"ansi", "bintext", "xbin", "idf"}

var kinds = map[string]demux.Kind{"video": demux.Video, "audio": demux.Audio, "subtitle": demux.Subtitles}

// containers names the formats whose ffprobe name is not just that in lower case.
var containers = map[string]string{
	"mpeg": programStream, "mpegts": "MPEG-TS", "matroska": "Matroska", "ogg": "Ogg", "rm": "RealMedia",
	"yuv4mpegpipe": "Y4M", "h264": bareStream, "hevc": bareStream, "vvc": bareStream, "m4v": bareStream,
	"mpegvideo": bareStream, "obu": bareStream, "av1": bareStream, "vc1": bareStream, "h263": bareStream,
}

const (
	programStream = "MPEG-PS"
	bareStream    = "elementary stream"
	titleKey      = "TAG:title"
)

// A listing gathers ffprobe's default output: sections of key=value lines, the
// packets first and then the streams and the format.
type listing struct {
	file     *demux.File
	progress func(int64)
	fields   section
	clocks   map[*demux.Stream]int64 // for streams with no times: the durations so far
}

func parse(r io.Reader, src media.Source) (*demux.File, error) {
	l := listing{
		file: demux.NewFile("video", src.Stream), progress: src.Progress,
		fields: section{}, clocks: map[*demux.Stream]int64{},
	}
	ends := map[string]func() error{"[/PACKET]": l.packet, "[/STREAM]": l.stream, "[/FORMAT]": l.format}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		key, value, ok := bytes.Cut(lines.Bytes(), []byte("="))
		if ok {
			l.fields.set(key, value)
		} else if end := ends[string(key)]; end != nil {
			if err := end(); err != nil {
				return nil, err
			}
			l.fields.reset()
		}
		// The title comes last, and may hold lines that look like anything.
		if string(key) == titleKey {
			_, err := io.Copy(io.Discard, r)
			return l.file, errors.Join(err, l.format())
		}
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("reading ffprobe's output: %w", err)
	}
	return l.file, nil
}

// declared returns the stream whose index is in the field key.
func (l *listing) declared(key string) (*demux.Stream, error) {
	index := l.fields.number(key)
	if index < 0 {
		return nil, errors.New("ffprobe's output does not number its streams")
	}
	for int64(len(l.file.Streams)) <= index {
		if _, err := l.file.Declare(demux.Data, ""); err != nil {
			return nil, err
		}
	}
	s := l.file.Streams[index]
	if kind, ok := kinds[string(l.fields.text("codec_type"))]; ok && s.Kind == demux.Data {
		s.Kind = kind
	}
	return s, nil
}

func (l *listing) packet() error {
	s, err := l.declared("stream_index")
	if err != nil {
		return err
	}
	if pos := l.fields.number("pos"); pos > 0 {
		l.progress(pos)
	}
	size := l.fields.number("size")
	if size < 0 || size > demux.MaxFrameSize {
		return fmt.Errorf("ffprobe gives no usable size for frame %d", s.Len())
	}
	p := demux.Packet{Size: uint32(size), DTS: l.fields.number("dts"), PTS: l.fields.number("pts")}
	if bytes.HasPrefix(l.fields.text("flags"), []byte("K")) {
		p.Type = 'I'
	}
	clock, untimed := l.clocks[s]
	duration := l.fields.number("duration")
	if p.DTS == demux.NoTime && p.PTS == demux.NoTime && duration > 0 && (untimed || s.Len() == 0) {
		p.DTS, l.clocks[s] = clock, clock+duration
	}
	return s.Add(p)
}

func (l *listing) stream() error {
	s, err := l.declared("index")
	if err != nil {
		return err
	}
	codec := string(l.fields.text("codec_name"))
	if slices.Contains(textCodecs, codec) {
		return errNotVideo
	}
	if l.fields.number("DISPOSITION:attached_pic") == 1 && s.Len() <= 1 {
		s.Kind = demux.Cover
	}
	if s.Kind == demux.Video && codec != "unknown" {
		s.Codec = demux.CodecName(codec)
	}
	s.Width, s.Height = int(max(0, l.fields.number("width"))), int(max(0, l.fields.number("height")))
	if l.fields.number("has_b_frames") > 0 {
		s.Reordering = demux.FreeReordering
		if strings.HasPrefix(s.Codec, "MPEG-") {
			s.Reordering = demux.SimpleReordering
		}
	}
	s.Tick = demux.Tick(l.fields.ratio("time_base"))
	s.Rate = l.fields.ratio("avg_frame_rate")
	return nil
}

func (l *listing) format() error {
	name, _, _ := strings.Cut(string(l.fields.text("format_name")), ",")
	if name == "image2" || strings.HasSuffix(name, "_pipe") {
		if !slices.ContainsFunc(l.file.Streams, func(s *demux.Stream) bool { return s.Len() > 1 }) {
			return errors.New("a still picture, not a video")
		}
		name = "picture sequence"
	} else if known, ok := containers[name]; ok {
		name = known
	} else {
		name = strings.ToUpper(demux.Printable(name))
	}
	l.file.Container, l.file.Title = name, string(l.fields.text(titleKey))
	if name == bareStream {
		l.file.Warnf("a bare stream has no times: the frame rate is its header's, or else 25; --fps overrides it")
	}
	for _, s := range l.file.Streams {
		s.Broadcast = name == programStream || name == "MPEG-TS"
	}
	return nil
}
