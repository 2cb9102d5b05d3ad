package segment

import (
	"bytes"
	"io"
)

// timestampOwner names the ID3 frame that times packed audio (RFC 8216, 3.4).
const timestampOwner = "com.apple.streaming.transportStreamTimestamp\x00"

const adtsHeader = 7

func isADTS(b []byte) bool { return len(b) >= adtsHeader && b[0] == 0xFF && b[1]&0xF6 == 0xF0 }

// isPacked reports whether head starts with an ID3 tag or with AAC.
func isPacked(head []byte) bool { return bytes.HasPrefix(head, []byte("ID3")) || isADTS(head) }

var adtsRates = [16]int64{96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350}

// readPacked reads audio that has no container. Its start is in its ID3 tag.
// Its length is known for AAC alone, by counting frames.
func readPacked(r *io.SectionReader, depth Depth) (Contents, error) {
	const tagHeader, samplesPerBlock = 10, 1024
	c := Contents{Key: true, Wraps: true}
	var at int64
	stamped := false
	for {
		header, err := readRange(r, at, at+tagHeader)
		if err != nil {
			return Contents{}, err
		}
		if len(header) < tagHeader || !bytes.HasPrefix(header, []byte("ID3")) {
			break
		}
		var size int64
		for _, b := range header[6:] {
			size = size<<7 | int64(b&0x7F)
		}
		tag, err := readRange(r, at, at+tagHeader+min(size, 64<<10))
		if err != nil {
			return Contents{}, err
		}
		if _, stamp, ok := bytes.Cut(tag, []byte(timestampOwner)); ok && len(stamp) >= 8 {
			start := since(int64(bigEndian(stamp[:8])%(1<<33)), 90000)
			c.Start, stamped = Clock{start, start}, true
		}
		at += tagHeader + size
	}
	if stamped && depth < Span {
		return c, nil
	}

	data, err := readRange(r, at, at+maxHeader)
	if err != nil {
		return Contents{}, err
	}
	var samples, rate int64
	for isADTS(data) {
		length := int(bigEndian(data[3:6]) >> 5 & 0x1FFF)
		if rate = adtsRates[data[2]>>2&0xF]; length < adtsHeader || length > len(data) || rate == 0 {
			break
		}
		if at += int64(length); depth == Everything {
			c.Samples = append(c.Samples, Sample{at, c.Start.Decode + since(samples, rate)})
		}
		samples, data = samples+samplesPerBlock*int64(data[6]&3+1), data[length:]
	}
	if c.Ended = samples > 0 && len(data) == 0; c.Ended {
		end := c.Start.Decode + since(samples, rate)
		c.End, c.Frame = Clock{end, end}, since(samplesPerBlock, rate)
	} else if !stamped || depth == Everything {
		return Contents{}, Flaw{Cause: "it is packed audio that is not whole AAC frames, and has no timestamp"}
	}
	return c, nil
}
