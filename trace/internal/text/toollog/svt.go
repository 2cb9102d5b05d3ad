package toollog

import (
	"bytes"

	"github.com/vbrtui/vbrtui/trace/internal/raw"
)

// svtStatistics is the --stat-file of SVT-AV1. A line is a packet, in display
// order: a hidden frame counts with the one that is shown next.
//
//	Picture Number:    1	 QP:   35  [ PSNR-Y: 37.34 dB, ... ]	   2295 bytes
type svtStatistics struct{}

const svtFrame = "Picture Number:"

func recogniseSVT(head []byte) format {
	if hasLine(head, svtFrame) {
		return svtStatistics{}
	}
	return nil
}

func (svtStatistics) read(log *log, line []byte) error {
	if !bytes.HasPrefix(line, []byte(svtFrame)) {
		if rest, ok := bytes.CutSuffix(line, []byte(" kbps")); ok && log.streams[0] != nil {
			log.streams[0].kbps = decimal(rest[bytes.LastIndexAny(rest, " \t")+1:])
		}
		return nil
	}
	number, err := count(after(line, svtFrame), "frame number")
	if err != nil {
		return err
	}
	size, err := sizeInBytes(line)
	if err == nil {
		_, err = log.numberedFrame(0, number, size)
	}
	return err
}

func (svtStatistics) describe(l *raw.Listing, s *stream) error {
	l.Format, l.Untyped = "SVT-AV1 statistics", true // a packet with hidden frames is large, and no I frame
	rateFromSummary(l, s)
	return nil
}
