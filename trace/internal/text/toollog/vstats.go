package toollog

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/raw"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// vstats is the file of ffmpeg -vstats, in coding order. Version 1 has no out and st.
//
//	out=  0 st=  1 frame=  3 q= 29.0 f_size=  276 s_size=  3kB time= 0.033 br=  66.2kbits/s ... type= B
type vstats struct{}

const (
	streamsInOutput = 100 // so that stream 1 of output 2 can be asked for as 201
	earliestVStat   = 1e7 // ffmpeg writes every earlier time as this many nanoseconds
)

func recogniseVStats(head []byte) format {
	if bytes.Contains(head, []byte(" f_size=")) && bytes.Contains(head, []byte(" s_size=")) {
		return vstats{}
	}
	return nil
}

func (vstats) read(log *log, line []byte) error {
	if !bytes.HasPrefix(line, []byte("out=")) && !bytes.HasPrefix(line, []byte("frame=")) {
		return nil
	}
	var output, index int64
	var errOutput, errIndex error
	if log.numbered = line[0] == 'o'; log.numbered {
		output, errOutput = count(after(line, "out="), "number of an output")
		index, errIndex = count(after(line, " st="), "stream index")
	}
	number, errNumber := count(after(line, "frame="), "frame number")
	size, errSize := count(after(line, "f_size="), "frame size")
	at, errTime := cell.Time(text.Dialect{}, after(line, "time="), cell.Seconds)
	if err := cmp.Or(errOutput, errIndex, errNumber, errSize, errTime); err != nil {
		return err
	}
	if len(after(line, "type=")) == 0 {
		return errors.New("the frame's type is missing")
	}
	s, err := log.numberedFrame(output*streamsInOutput+index, number, unit.Bits(size)*unit.Byte)
	if err != nil {
		return err
	}
	kind, _ := cell.PictureType(after(line, "type="))
	s.types.Add(kind)
	s.times.Add(at)
	s.kbps += decimal(bytes.TrimSuffix(after(line, " br="), []byte("kbits/s")))
	return nil
}

func (vstats) describe(l *raw.Listing, s *stream) error {
	l.Format, l.TicksPerSecond = "ffmpeg -vstats", cell.Seconds.TicksPerSecond
	if len(l.Sizes) > 1 && !l.HasTypes() && slices.Min(l.Sizes) == slices.Max(l.Sizes) {
		l.Warnf("the frames have one size and no types, as when ffmpeg encodes nothing (-f null without -c:v, or raw video)")
	}
	// br is a frame's size over the encoder's time base, which at a constant rate
	// is the exact interval that the times only give to a millisecond.
	if rate, ok := usualRate(s.kbps*1000/total(l.Sizes), 0.05*float64(len(l.Sizes))/s.kbps+1e-4); ok {
		l.Rate = rate
	}
	known := slices.IndexFunc(l.Times, func(t unit.Ticks) bool { return t > earliestVStat })
	if known < 0 || known == len(l.Times)-1 {
		l.Times = nil
		return nil
	}
	step := float64(l.Times[known+1] - l.Times[known])
	if interval := float64(l.TicksPerSecond) / l.Rate.PerSecond(); l.Rate.Num > 0 && step < 1.5*interval {
		step = interval
	}
	for k := range known {
		l.Times[k] = l.Times[known] - unit.Ticks(float64(known-k)*step)
	}
	return nil
}
