package cliptest

import "math/bits"

// FieldPictures returns a synthetic bare H.264 stream of so many frames at 25 a
// second, each coded as two fields, which x264 never does. Every macroblock is
// uncompressed or skipped, and every sixth frame is a key frame.
func FieldPictures(frames int) []byte {
	const gop = 6
	var stream []byte
	for k := range 2 * frames {
		number, bottom := uint64(k/2%gop), uint64(k%2)
		if number == 0 && bottom == 0 {
			stream = append(append(stream, fieldSequence()...), fieldParameters()...)
			stream = append(stream, intraField(uint64(k))...)
			continue
		}
		w := nalWriter{bytes: []byte{0x41}}
		w.golombs(0, 5, 0) // the first macroblock, a P slice, its parameter set
		w.put(4, number).put(1, 1).put(1, bottom)
		w.put(3, 0).golombs(0, 1) // the usual references and quantiser; a macroblock skipped
		stream = append(stream, w.end()...)
	}
	return stream
}

// fieldSequence describes frames that are one macroblock wide and two high.
func fieldSequence() []byte {
	w := nalWriter{bytes: []byte{0x67, 77, 0, 30}}
	w.golombs(0, 0, 2, 1).put(1, 0) // 4 bits of frame number, shown in order, one reference
	w.golombs(0, 0).put(4, 0b0010)  // the size; fields allowed, and no cropping
	w.put(6, 0b100001).put(32, 1).put(32, 50).put(5, 0b10000)
	return w.end()
}

func fieldParameters() []byte {
	w := nalWriter{bytes: []byte{0x68}}
	return w.golombs(0, 0).put(2, 0).golombs(0, 0, 0).put(3, 0).golombs(0, 0, 0).put(3, 0).end()
}

func intraField(id uint64) []byte {
	const uncompressed, samples = 25, 384
	w := nalWriter{bytes: []byte{0x65}}
	w.golombs(0, 7, 0).put(4, 0).put(2, 0b10).golombs(id).put(2, 0).golombs(0, uncompressed)
	w.bytes, w.spare = append(w.bytes, Payload(samples)...), 0
	return w.end()
}

type nalWriter struct {
	bytes []byte
	spare int // bits in the last
}

func (w *nalWriter) put(width int, value uint64) *nalWriter {
	for i := width - 1; i >= 0; i-- {
		if w.spare == 0 {
			w.bytes, w.spare = append(w.bytes, 0), 8
		}
		w.spare--
		w.bytes[len(w.bytes)-1] |= byte(value>>i&1) << w.spare
	}
	return w
}

func (w *nalWriter) golombs(values ...uint64) *nalWriter {
	for _, v := range values {
		w.put(2*bits.Len64(v+1)-1, v+1)
	}
	return w
}

// end returns the unit after a start code, escaped so that it holds no other.
func (w *nalWriter) end() []byte {
	unit := []byte{0, 0, 0, 1}
	for _, b := range w.put(1, 1).bytes {
		if n := len(unit); b <= 3 && unit[n-1] == 0 && unit[n-2] == 0 {
			unit = append(unit, 3)
		}
		unit = append(unit, b)
	}
	return unit
}
