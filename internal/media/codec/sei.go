package codec

import (
	"bytes"
	"iter"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// The kinds of SEI message that are read.
const (
	bufferingPeriod = 0
	pictureTiming   = 1
	userData        = 5
)

// messages yields the kind and the body of each message in an SEI payload.
func messages(payload []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		rest := payload
		// number reads a run of bytes that add up, each but the last being 255.
		number := func() (n int, ok bool) {
			for len(rest) > 0 {
				b := rest[0]
				if n, rest = n+int(b), rest[1:]; b != 0xFF {
					return n, true
				}
			}
			return 0, false
		}
		for {
			kind, _ := number()
			size, ok := number()
			if !ok || size > len(rest) || !yield(kind, rest[:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

// Settings are what x264 or x265 wrote of its options.
type Settings struct {
	Encoder string  // "x264" or "x265"; "" where there is no such message
	Limits          // none where the rate was not capped
	Fill    float64 // the share of the buffer that is full at the start; x265 alone says, to one decimal

	repeatsHeaders, delimits bool // x265 alone says
}

// readSettings reads a message of user data, if it is an encoder's options.
func readSettings(message []byte) (Settings, bool) {
	const uuidSize = 16
	text := message[min(uuidSize, len(message)):]
	if !bytes.HasPrefix(text, []byte("x264 - core ")) && !bytes.HasPrefix(text, []byte("x265 (build ")) {
		return Settings{}, false
	}
	options := map[string]string{}
	for word := range strings.FieldsSeq(strings.TrimRight(string(text), "\x00")) {
		name, value, _ := strings.Cut(word, "=")
		name = strings.ReplaceAll(name, "_", "-")
		if _, seen := options[name]; !seen { // a zone's own come later
			options[name] = value
		}
	}
	s := Settings{Encoder: string(text[:len("x264")])}
	_, s.repeatsHeaders = options["repeat-headers"]
	_, s.delimits = options["aud"]
	rate, rateErr := strconv.ParseUint(options["vbv-maxrate"], 10, 31)
	buffer, bufferErr := strconv.ParseUint(options["vbv-bufsize"], 10, 31)
	if rateErr == nil && bufferErr == nil && rate > 0 && buffer > 0 {
		s.Limits = Limits{unit.Rate(1000 * rate), unit.Bits(1000 * buffer)}
	}
	if fill, err := strconv.ParseFloat(options["vbv-init"], 64); err == nil && fill > 0 && fill <= 1 {
		s.Fill = fill
	}
	return s, true
}
