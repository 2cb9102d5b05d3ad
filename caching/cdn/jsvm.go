package cdn

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// The sizes of the identifiers in an SVC NAL unit header.
const spatialIDs, temporalIDs, qualityIDs = 8, 8, 16

// A layeredStream sums up a packet trace of JSVM, the SVC reference software,
// which has a row for each NAL unit.
type layeredStream struct {
	// sizes is by layer and then by TId. Layers are stacked by LId and then by
	// QId, which is the order in which they are decoded.
	sizes    [spatialIDs * qualityIDs][temporalIDs]unit.Bits
	pictures int

	lastLayer   int  // of the last slice
	afterPrefix bool // the last row was a prefix NAL unit
}

// A packet is one row of the trace.
type packet struct {
	size            unit.Bits
	layer, temporal int
	isSlice         bool
}

func loadJSVM(ctx context.Context, path string) (stream *layeredStream, err error) {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		stream, err = readJSVM(ctx, file)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return nil, text.InFile(path, err)
	}
	return stream, nil
}

func readJSVM(ctx context.Context, r io.Reader) (*layeredStream, error) {
	lines, err := text.Open(ctx, r, nil)
	if err != nil {
		return nil, err
	}
	columns, err := findColumns(lines)
	if err != nil {
		return nil, err
	}
	s := &layeredStream{lastLayer: math.MaxInt}
	var fields [][]byte
	for lines.Next() {
		fields = columns.split(fields, lines.Bytes())
		if _, isComment := text.Comment(lines.Bytes()); isComment || len(fields) == 0 || columns.isHeading(fields) {
			continue
		}
		p, err := columns.parse(fields)
		if err != nil {
			return nil, lines.Errorf("%w", err)
		}
		s.add(p)
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if s.pictures == 0 {
		return nil, errors.New("has no SliceData rows")
	}
	return s, nil
}

// add counts a packet. The trace does not mark pictures, but the layers of one
// picture ascend, so a slice that is no higher than the last begins the next.
func (s *layeredStream) add(p packet) {
	const largestPrefix = 10 * unit.Byte
	s.sizes[p.layer][p.temporal] += p.size
	if !p.isSlice {
		return
	}
	// A base-layer slice is announced by a tiny NAL unit that the trace also calls a slice.
	if s.afterPrefix = !s.afterPrefix && p.layer == 0 && p.size <= largestPrefix; s.afterPrefix {
		return
	}
	if p.layer <= s.lastLayer {
		s.pictures++
	}
	s.lastLayer = p.layer
}

// rates returns the mean rate of each piece that the stream has, by layer, with
// notes on what was found and guessed. Zero fps or frames are not given.
func (s *layeredStream) rates(fps unit.FrameRate, frames int) (rates [][]unit.Rate, notes []string, err error) {
	if fps.Num == 0 {
		fps = unit.FrameRate{Num: 30, Den: 1}
		notes = append(notes, "guessed 30 frames a second, since a JSVM trace does not say; set fps")
	}
	if frames == 0 {
		frames = s.pictures
		notes = append(notes, fmt.Sprintf("counted %s, taking one slice for each layer of a frame; if that is wrong, set frames", notation.Plural(frames, "frame")))
	}
	var total unit.Rate
	var pieces int
	var spatial []int
	for layer, sizes := range s.sizes {
		var row []unit.Rate
		for _, size := range sizes {
			if size > 0 {
				rate := unit.Rate(max(1, math.Round(float64(size)*fps.PerSecond()/float64(frames))))
				row, total = append(row, rate), total+rate
			}
		}
		if len(row) > 0 {
			rates, pieces, spatial = append(rates, row), pieces+len(row), append(spatial, layer/qualityIDs)
		}
	}
	if total > 10e9 {
		return nil, nil, fmt.Errorf("%s is too much for a video: check fps and frames", notation.Rate(total))
	}
	found := fmt.Sprintf("%s in %s, %s in all", notation.Plural(pieces, "piece"), notation.Plural(len(rates), "layer"), notation.Rate(total))
	if n := len(slices.Compact(spatial)); n > 1 {
		found += fmt.Sprintf("; its %d spatial layers are stacked as quality layers", n)
	}
	return rates, slices.Insert(notes, 0, found), nil
}
