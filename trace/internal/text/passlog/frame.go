package passlog

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/internal/text/cell"
	"github.com/vbrtui/vbrtui/trace/unit"
)

type frame struct {
	size unit.Bits
	kind byte
	duration
}

func parseFrame(entry []byte) (f frame, err error) {
	const fewestParts = 3 // texture, motion and the rest
	parts := 0
	for pair := range bytes.FieldsSeq(entry) {
		key, value, _ := bytes.Cut(pair, []byte(":"))
		n, isCount := text.Digits(value)
		switch string(key) {
		case "tex", "itex", "ptex", "mv", "misc":
			if !isCount || n > math.MaxUint32 {
				return f, fmt.Errorf("%s is not a count of bits", text.Quote(pair))
			}
			f.size += unit.Bits(n)
			parts++
		case "type":
			f.kind = pictureType(value)
		case "in":
			f.shown = uint32(min(n, math.MaxUint32))
		case "dur":
			if isCount && n <= math.MaxUint32 {
				f.ticks = uint32(n)
			}
		}
	}
	if parts < fewestParts {
		return f, errors.New("the frame lacks its counts of bits (tex, mv and misc)")
	}
	return f, nil
}

// pictureType also reads libavcodec's numbers, for I, P, B, S, SI, SP and BI.
func pictureType(value []byte) byte {
	const numbered = "IPBPIPB"
	if n, ok := text.Digits(value); ok && 1 <= n && n <= int64(len(numbered)) {
		return numbered[n-1]
	}
	t, _ := cell.PictureType(value)
	return t
}
