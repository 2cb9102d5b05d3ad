package elementary

import "bytes"

// A soundFrame is what the header of a frame of sound says. The zero value is no frame.
type soundFrame struct {
	size, wrapping int   // in bytes; the wrapping is the transport stream's own
	samples, rate  int64 // 0 where the header does not say
}

var dtsSync = []byte{0x7F, 0xFE, 0x80, 0x01}

// StartsSound reports whether b starts with AC-3, DTS or TrueHD.
func StartsSound(b []byte) bool {
	return bytes.HasPrefix(b, []byte{0x0B, 0x77}) || bytes.HasPrefix(b, dtsSync) || len(b) > 4 && bytes.HasPrefix(b[4:], []byte{0xF8, 0x72, 0x6F, 0xBA})
}

// frameAt reads the header that b starts with, telling its kind by its sync word.
func (s *Sound) frameAt(b []byte) soundFrame {
	if s.opus {
		return opusFrame(b)
	}
	if len(b) < 7 {
		return soundFrame{}
	}
	switch sync := int(b[0])<<8 | int(b[1]); {
	case sync&0xFFF6 == 0xFFF0:
		return adtsFrame(b)
	case sync&0xFFE0 == 0xFFE0:
		return mpegFrame(b)
	case sync == 0x0B77:
		return ac3Frame(b)
	case len(b) > 8 && bytes.HasPrefix(b, dtsSync):
		return dtsFrame(b)
	case sync&0xFFE0 == 0x56E0: // AAC in LATM
		return soundFrame{size: 3 + int(b[1]&0x1F)<<8 + int(b[2])}
	}
	return soundFrame{}
}

// adtsFrame follows ISO/IEC 13818-7, 6.2.
func adtsFrame(b []byte) soundFrame {
	rates := [16]int64{96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350}
	return soundFrame{
		size:    int(b[3]&3)<<11 | int(b[4])<<3 | int(b[5]>>5),
		samples: 1024 * int64(b[6]&3+1), rate: rates[b[2]>>2&15],
	}
}

// mpegKbps lists bitrates for layers I to III of MPEG-1, and then of MPEG-2.
var mpegKbps = [6][16]int64{
	{0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
	{0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
	{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
	{0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
	{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
	{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
}

// mpegFrame follows ISO/IEC 11172-3, 2.4.2.3, and its lower sampling rates.
func mpegFrame(b []byte) soundFrame {
	slower, layer := [4]int64{4, 0, 2, 1}[b[1]>>3&3], int(4-b[1]>>1&3)
	rate := [4]int64{44100, 48000, 32000}[b[2]>>2&3]
	if slower == 0 || layer == 4 || rate == 0 {
		return soundFrame{}
	}
	f, table, slot := soundFrame{samples: 1152, rate: rate / slower}, layer-1, int64(1)
	if slower > 1 {
		table += 3
	}
	if layer == 1 {
		f.samples, slot = 384, 4
	} else if layer == 3 && slower > 1 {
		f.samples = 576
	}
	if kbps := mpegKbps[table][b[2]>>4]; kbps > 0 {
		f.size = int((f.samples/8*kbps*1000/f.rate/slot + int64(b[2]>>1&1)) * slot)
	}
	return f
}

// ac3Frame follows ATSC A/52, 5.4.1 and, for E-AC-3, E.2.3.1.
func ac3Frame(b []byte) soundFrame {
	const lastPlain, dependent = 10, 1
	rates := [4]int64{48000, 44100, 32000}
	f := soundFrame{samples: 1536, rate: rates[b[4]>>6]}
	if b[5]>>3 > lastPlain {
		f.size = 2 * (int(b[2]&7)<<8 + int(b[3]) + 1)
		if f.rate == 0 {
			f.rate = rates[b[4]>>4&3] / 2
		} else {
			f.samples = 256 * [4]int64{1, 2, 3, 6}[b[4]>>4&3]
		}
		if b[2]>>6 == dependent {
			f.samples = 0
		}
		return f
	}
	kbps := [32]int64{32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640}[b[4]&63>>1]
	if f.rate == 0 || kbps == 0 {
		return soundFrame{}
	}
	if f.size = 2 * int(kbps*1000*f.samples/16/f.rate); f.rate == 44100 {
		f.size += 2 * int(b[4]&1)
	}
	return f
}

// dtsFrame reads the core's header (ETSI TS 102 114, 5.3.1).
func dtsFrame(b []byte) soundFrame {
	rates := [16]int64{1: 8000, 2: 16000, 3: 32000, 6: 11025, 7: 22050, 8: 44100, 11: 12000, 12: 24000, 13: 48000}
	return soundFrame{
		size:    1 + (int(b[5]&3)<<12 | int(b[6])<<4 | int(b[7]>>4)),
		samples: 32 * (1 + int64(b[4]&1<<6|b[5]>>2)), rate: rates[b[8]>>2&15],
	}
}

// opusFrame reads the control header that a transport stream puts before each
// packet, and the packet's first bytes (RFC 6716, 3.1).
func opusFrame(b []byte) soundFrame {
	const startTrim, endTrim, extension = 0x10, 0x08, 0x04
	if len(b) < 3 || b[0] != 0x7F || b[1]&0xE0 != 0xE0 {
		return soundFrame{}
	}
	at, size := 2, 0
	for more := true; more && at < len(b); at++ {
		size, more = size+int(b[at]), b[at] == 0xFF
	}
	for _, trim := range [...]byte{startTrim, endTrim} {
		if b[1]&trim != 0 {
			at += 2
		}
	}
	if b[1]&extension != 0 && at < len(b) {
		at += 1 + int(b[at])
	}
	f := soundFrame{size: at + size, wrapping: at}
	if at+1 >= len(b) {
		return f
	}
	switch config := b[at] >> 3; {
	case config < 12:
		f.samples = [4]int64{480, 960, 1920, 2880}[config&3]
	case config < 16:
		f.samples = 480 << (config & 1)
	default:
		f.samples = 120 << (config & 3)
	}
	f.samples *= [4]int64{1, 2, 2, int64(b[at+1] & 63)}[b[at]&3]
	f.rate = 48000
	return f
}
