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
	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// textCodecs are what ffprobe makes of any bytes at all, given a name that ends
// in .txt or .bin.
var textCodecs = []string{"ansi", "bintext", "xbin", "idf"}

var inspectable = map[string]codec.Kind{"h264": codec.H264, "hevc": codec.HEVC}

var kinds = map[string]demux.Kind{"video": demux.Video, "audio": demux.Audio, "subtitle": demux.Subtitles}

// containers names the formats whose ffprobe name is not just that in lower case.
var containers = map[string]string{
	"mpeg": programStream, "mpegts": "MPEG-TS", "matroska": "Matroska", "ogg": "Ogg", "rm": "RealMedia",
	"yuv4mpegpipe": "Y4M", "h264": bareStream, "hevc": bareStream, "vvc": bareStream, "m4v": bareStream,
	"mpegvideo": bareStream, "obu": bareStream, "av1": bareStream, "vc1": bareStream, "h263": bareStream,
}

// rateless lists the formats that need not state a frame rate, so that
// [defaultRate] from one of them is most likely ffprobe's own.
var rateless = []string{
	"mjpeg", "mpjpeg", "mjpeg_2000", "ingenient", "dnxhd", "prores", "rawvideo",
	"h264", "hevc", "vvc", "evc", "obu", "av1", "vc1", "h261", "h263", "dirac",
}

const defaultRate = 25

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
	woven    []int                   // the streams of interlaced H.264
	coded    map[int]codec.Kind      // those of H.264 and HEVC
	clocks   map[*demux.Stream]int64 // for streams with no times: the durations so far
}

func parse(r io.Reader, src media.Source) (*listing, error) {
	l := &listing{
		file: demux.NewFile("video", src), progress: src.Progress,
		fields: section{}, coded: map[int]codec.Kind{}, clocks: map[*demux.Stream]int64{},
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
			return l, errors.Join(err, l.format())
		}
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("reading ffprobe's output: %w", err)
	}
	return l, nil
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
	pos := l.fields.number("pos")
	if pos > 0 {
		l.progress(pos)
	}
	size := l.fields.number("size")
	if size < 0 || size > demux.MaxFrameSize {
		return fmt.Errorf("ffprobe gives no usable size for frame %d", s.Len())
	}
	duration := max(0, l.fields.number("duration"))
	p := demux.Packet{
		DTS: l.fields.number("dts"), PTS: l.fields.number("pts"), Duration: duration,
		End: max(0, pos) + size, Size: uint32(size), Key: bytes.HasPrefix(l.fields.text("flags"), []byte("K")),
	}
	clock, untimed := l.clocks[s]
	if p.DTS == demux.NoTime && p.PTS == demux.NoTime && duration > 0 && (untimed || s.Len() == 0) {
		p.DTS, l.clocks[s] = clock, clock+duration
	}
	return s.Add(&p)
}

func (l *listing) stream() error {
	s, err := l.declared("index")
	if err != nil {
		return err
	}
	name, index := string(l.fields.text("codec_name")), int(l.fields.number("index"))
	if slices.Contains(textCodecs, name) {
		return errNotVideo
	}
	if l.fields.number("DISPOSITION:attached_pic") == 1 && s.Len() <= 1 {
		s.Kind = demux.Cover
	}
	if s.Kind == demux.Video && name != "unknown" {
		s.Codec = demux.CodecName(name)
	}
	if kind, ok := inspectable[name]; ok {
		l.coded[index] = kind
	}
	s.Width, s.Height = int(max(0, l.fields.number("width"))), int(max(0, l.fields.number("height")))
	if l.fields.number("has_b_frames") > 0 {
		s.Reordering = demux.FreeReordering
		if strings.HasPrefix(s.Codec, "MPEG-") {
			s.Reordering = demux.SimpleReordering
		}
	}
	if order := string(l.fields.text("field_order")); name == "h264" && slices.Contains([]string{"tt", "bb", "tb", "bt"}, order) {
		l.woven = append(l.woven, index)
	}
	s.Tick = demux.Tick(l.fields.ratio("time_base"))
	s.Rate = l.fields.ratio("avg_frame_rate")
	return nil
}

func (l *listing) format() error {
	name, _, _ := strings.Cut(string(l.fields.text("format_name")), ",")
	assumes, statesLengths := slices.Contains(rateless, name), name == "gif" || name == "apng"
	if name == "image2" || strings.HasSuffix(name, "_pipe") {
		if !slices.ContainsFunc(l.file.Streams, func(s *demux.Stream) bool { return s.Len() > 1 }) {
			return errors.New("a still picture, not a video")
		}
		name, assumes = "picture sequence", true
	} else if known, ok := containers[name]; ok {
		name = known
	} else {
		name = strings.ToUpper(demux.Printable(name))
	}
	l.file.Container, l.file.Title = name, string(l.fields.text(titleKey))
	for _, s := range l.file.Streams {
		s.Broadcast = name == programStream || name == "MPEG-TS"
		s.RateAssumed = assumes && s.Tick.Den == defaultRate*s.Tick.Num*s.LastLength
		// For most formats ffprobe works a packet's length out from the frame rate.
		if !statesLengths {
			s.LastLength = 0
		}
	}
	return nil
}
