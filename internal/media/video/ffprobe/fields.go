package ffprobe

import (
	"bytes"
	"context"
	"encoding/hex"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/codec"
)

// An opening keeps the start of a pipe, for a second look.
type opening struct {
	mu   sync.Mutex // a pipe that has stalled may yet be written from
	kept []byte
}

func (o *opening) Write(p []byte) (int, error) {
	const most = 4 << 20
	o.mu.Lock()
	defer o.mu.Unlock()
	o.kept = append(o.kept, p[:min(len(p), most-len(o.kept))]...)
	return len(p), nil
}

func (o *opening) reader() io.Reader {
	o.mu.Lock()
	defer o.mu.Unlock()
	return bytes.NewReader(o.kept)
}

// startsWithFields reports whether two of a stream's first packets of H.264 are
// the fields of one frame, which ffprobe's list does not show.
func startsWithFields(ctx context.Context, program string, src media.Source, index int) bool {
	cmd, _, err := command(ctx, program, src, "-select_streams", strconv.Itoa(index), "-read_intervals", "%+#4",
		"-show_data", "-show_entries", "packet=data:stream=extradata")
	if err != nil {
		return false
	}
	out, _ := cmd.Output() // the start of a pipe ends badly
	pictures, record := dumps(string(out))
	headers := codec.Headers{Kind: codec.H264}
	headers.Configure(record)
	var last codec.Field
	for _, picture := range pictures {
		field := headers.FieldOfPicture(picture)
		if field.Completes(last) {
			return true
		}
		last = field
	}
	return false
}

// dumps reads the bytes that ffprobe shows, in lines such as "00000010: 0a0b 0c0d  ....".
func dumps(out string) (packets [][]byte, extradata []byte) {
	const from, to = len("00000000: "), len("00000000: ") + 8*len("0000 ")
	into := new([]byte)
	for line := range strings.Lines(out) {
		switch {
		case strings.HasPrefix(line, "data="):
			packets = append(packets, nil)
			into = &packets[len(packets)-1]
		case strings.HasPrefix(line, "extradata="):
			into = &extradata
		case len(line) > to:
			*into, _ = hex.AppendDecode(*into, []byte(strings.ReplaceAll(line[from:to], " ", "")))
		}
	}
	return packets, extradata
}
