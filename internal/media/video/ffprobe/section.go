package ffprobe

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A section holds the fields of one packet, stream or format. Its values are
// emptied and written over, so that a packet allocates nothing.
type section map[string]*bytes.Buffer

func (s section) set(key, value []byte) {
	const mostKeys = 64
	field := s[string(key)]
	if field == nil {
		if len(s) == mostKeys {
			return
		}
		field = new(bytes.Buffer)
		s[string(key)] = field
	}
	field.Reset()
	field.Write(value)
}

func (s section) reset() {
	for _, field := range s {
		field.Reset()
	}
}

func (s section) text(key string) []byte {
	if field := s[key]; field != nil {
		return field.Bytes()
	}
	return nil
}

// number returns a field's value, or else demux.NoTime, which is negative.
func (s section) number(key string) int64 {
	if text := s.text(key); len(text) > 0 && string(text) != "N/A" {
		if n, err := strconv.ParseInt(string(text), 10, 64); err == nil {
			return n
		}
	}
	return demux.NoTime
}

// ratio returns a field such as "30000/1001", or zero unless it is positive.
func (s section) ratio(key string) unit.FrameRate {
	var r unit.FrameRate
	if _, err := fmt.Sscanf(string(s.text(key)), "%d/%d", &r.Num, &r.Den); err != nil || r.Num <= 0 || r.Den <= 0 {
		return unit.FrameRate{}
	}
	return r
}
