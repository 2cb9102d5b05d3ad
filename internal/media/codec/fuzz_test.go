package codec_test

import (
	"bytes"
	"math"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/codec"
)

func FuzzMeter(f *testing.F) {
	const settings = "0123456789abcdefx265 (build 1) options: aud repeat-headers vbv-maxrate=4 vbv-bufsize=8 vbv-init=0.9"
	for name, c := range madeUp {
		f.Add(kindOf(name) == codec.HEVC, []byte(nil), bytes.Join(c.units, nil))
	}
	sps := madeUp["both.h264"].units[0][4:]
	f.Add(false, append([]byte{1, 77, 0, 30, 0xFF, 0xE1, 0, byte(len(sps))}, sps...), []byte("\x00\x00\x00\x02\x65a\x00\x00\x00\x02\x0c\x80"))
	f.Add(true, append(bytes.Repeat([]byte{1}, 23), append([]byte{39, 0, 1, 0, byte(len(settings) + 4), 78, 1, 5, byte(len(settings))}, settings...)...), []byte("\x00\x03\x26\x01a"))
	f.Fuzz(func(t *testing.T, hevc bool, record, payload []byte) {
		kind := codec.H264
		if hevc {
			kind = codec.HEVC
		}
		m := codec.NewMeter(kind)
		m.Configure(record)
		m.Count(payload)
		before, clone := m.Facts(), m.Clone()
		// A start code is at most three bytes longer than a length, and headers count once.
		count := m.Count(payload)
		if count < 0 || count > 4*len(payload)+len(record)+16 || clone.Count(payload) != count {
			t.Errorf("%d bytes count as %d", len(payload), count)
		}
		for _, l := range []codec.Limits{before.HRD, before.Settings.Limits, before.Level.Limits} {
			if l.Rate < 0 || math.IsInf(float64(l.Rate), 0) || l.Buffer < 0 || (l.Rate > 0) != (l.Buffer > 0) {
				t.Errorf("limits of %+v", l)
			}
		}
		if s, err := codec.ReadSequence(kind, bytes.TrimPrefix(payload, []byte{0, 0, 0, 1})); err == nil {
			if s.Width <= 0 || s.Height <= 0 || s.FieldsShown(record) > 6 {
				t.Errorf("%+v", s)
			}
		}
	})
}
