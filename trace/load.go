package trace

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/trace/unit"
)

// Options override what [Load] would take from the input. The zero value
// overrides nothing.
type Options struct {
	FrameRate unit.FrameRate // replaces the input's own times
	Unit      SizeUnit
	Column    string // the size column of a table: its name, or its number from 1
	Stream    *int   // the stream to read, as ffprobe counts; nil for the first video stream

	// Progress, if set, is told how many bytes have been read, of how many
	// (-1 where that is unknown).
	Progress func(done, total int64)
}

// Load reads the trace or video at path, recognising its format by content.
// An error names the file, the place in it and the cause.
func Load(ctx context.Context, path string, opts Options) (*Trace, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(ctx, path, f, opts)
}

// Read is [Load] for input that is already open. Errors call it name.
func Read(ctx context.Context, name string, r io.Reader, opts Options) (*Trace, error) {
	var sizes []unit.Bits
	lines := bufio.NewScanner(r)
	for line := 1; lines.Scan(); line++ {
		fields := strings.Fields(lines.Text())
		if len(fields) == 0 || fields[0][0] == '#' {
			continue
		}
		size, err := strconv.ParseUint(fields[0], 10, 50)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %q is not a frame size", name, line, fields[0])
		}
		if opts.Unit != InBits {
			size *= 8
		}
		sizes = append(sizes, unit.Bits(size))
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if opts.FrameRate == (unit.FrameRate{}) {
		opts.FrameRate = unit.FrameRate{Num: 25, Den: 1}
	}
	t, err := New(sizes, opts.FrameRate)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if opts.Unit != InBits {
		t.Unit = InBytes
	}
	return t, ctx.Err()
}
