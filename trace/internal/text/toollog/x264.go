package toollog

import (
	"bytes"
	"errors"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// x264Log is what x264 -v prints, or libx264 under ffmpeg -v debug, in coding order:
//
//	x264 [debug]: frame=   1 QP=27.60 NAL=2 Slice:P Poc:8 ... size=679 bytes
type x264Log struct {
	rate     unit.FrameRate   // the latest that was stated
	encoders map[string]int64 // ffmpeg may run several, and names each by its address
}

var x264Frame = text.Pattern(`frame= *\d+ QP=\S+ NAL=\d Slice:`)

func recogniseX264(head []byte) format {
	if bytes.Contains(head, []byte(" Slice:")) && x264Frame().Match(head) {
		return &x264Log{encoders: map[string]int64{}}
	}
	return nil
}

func (x *x264Log) read(log *log, line []byte) error {
	switch {
	case bytes.Contains(line, []byte(" Slice:")) || bytes.Contains(line, []byte("[debug]: frame=")):
		return x.readFrame(log, line)
	case bytes.HasPrefix(line, []byte("ffmpeg version")):
		log.startOver()
		clear(x.encoders)
	case bytes.Contains(line, []byte(" kb/s:")):
		if s := log.streams[x.encoders[string(after(line, "libx264 @"))]]; s != nil {
			s.kbps = decimal(after(line, " kb/s:"))
		}
	case bytes.Contains(line, []byte("[info]: ")) && bytes.Contains(line, []byte(" fps (")):
		x.rate, _ = notation.ParseFrameRate(string(after(line, " @ ")))
	}
	return nil
}

func (x *x264Log) readFrame(log *log, line []byte) error {
	entry := line[max(0, bytes.LastIndex(line, []byte("frame="))):] // ffmpeg's progress may come first
	number, err := count(after(entry, "frame="), "frame number")
	if err != nil {
		return err
	}
	size, err := sizeInBytes(entry)
	if err != nil {
		return err
	}
	address := after(line, "libx264 @")
	index, known := x.encoders[string(address)]
	if !known {
		index = int64(len(x.encoders))
		x.encoders[string(address)], log.numbered = index, index > 0
	}
	s, err := log.numberedFrame(index, number, size)
	if err != nil {
		return err
	}
	if s.sizes.Len() == 1 {
		s.rate = x.rate
	}
	kind, _ := cell.PictureType(after(entry, "Slice:"))
	s.types.Add(kind)
	return nil
}

// sizeInBytes reads the number before " bytes", which shows that it is whole.
func sizeInBytes(line []byte) (unit.Bits, error) {
	end := bytes.LastIndex(line, []byte(" bytes"))
	if end < 0 {
		return 0, errors.New("the frame's size in bytes is missing")
	}
	n, err := count(line[bytes.LastIndexAny(line[:end], "= \t")+1:end], "frame size")
	return unit.Bits(n) * unit.Byte, err
}

func (x *x264Log) describe(l *raw.Listing, s *stream) error {
	l.Format = "x264 log"
	rateFromSummary(l, s)
	return nil
}
