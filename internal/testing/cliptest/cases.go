// Package cliptest is what the tests of the video readers share: a table runner
// for files built in Go, and clips made by ffmpeg with ffprobe as their oracle.
package cliptest

import (
	"bytes"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Reader is the Read function of a container's package.
type Reader func(context.Context, media.Source) (*demux.File, error)

// A Case is a file and what reading it must give.
type Case struct {
	Name   string
	Data   []byte
	Stream int // plus one; 0 leaves the choice to the reader

	Sizes  []int        // in bytes
	Times  []unit.Ticks // not checked if nil
	Types  string       // not checked if empty; ? for unknown
	Format string       // not checked if empty
	Title  string
	Warns  []string // a part of each warning, in order
	Err    string   // a part of the error
}

// File returns data as a source with random access.
func File(data []byte) media.Source {
	r := bytes.NewReader(data)
	return media.Source{Reader: r, At: r, Size: r.Size(), Stream: -1, Progress: func(int64) {}}
}

// Pipe returns data as a source that gives it in order, in short reads.
func Pipe(data []byte) media.Source {
	return media.Source{Reader: iotest.HalfReader(bytes.NewReader(data)), Size: -1, Stream: -1, Progress: func(int64) {}}
}

// Frames reads data as a file and as a pipe, and checks that the two agree and
// keep the promises of [media.Frames].
func (read Reader) Frames(tb testing.TB, data []byte, stream int) (*media.Frames, error) {
	tb.Helper()
	from := func(src media.Source) (*media.Frames, error) {
		src.Stream = stream
		file, err := read(tb.Context(), src)
		if err != nil {
			return nil, err
		}
		return file.Frames()
	}
	frames, err := from(File(data))
	piped, pipeErr := from(Pipe(data))
	if strings.Contains(fmt.Sprint(pipeErr), "a pipe") {
		piped, pipeErr = frames, err // a refusal that gives the pipe as its reason
	}
	if fmt.Sprint(err) != fmt.Sprint(pipeErr) {
		tb.Fatalf("a file gives %v, but a pipe %v", err, pipeErr)
	}
	if !reflect.DeepEqual(frames, piped) {
		tb.Fatalf("a file gives %+v, but a pipe %+v", frames, piped)
	}
	said := fmt.Sprint(err)
	if err == nil {
		CheckPromises(tb, frames)
		said = fmt.Sprint(frames.Format, frames.Warnings)
	}
	if said != demux.Printable(said) {
		tb.Fatalf("%q is not safe to print", said)
	}
	return frames, err
}

// CheckPromises checks what [media.Frames] says of its fields.
func CheckPromises(tb testing.TB, f *media.Frames) {
	tb.Helper()
	n := len(f.Sizes)
	if n == 0 || slices.Min(f.Sizes) < 0 || len(f.Types) != n {
		tb.Fatalf("sizes %v, types %q", f.Sizes, f.Types)
	}
	for _, length := range []int{len(f.Keys), len(f.Shown), len(f.Encoded)} {
		if length != 0 && length != n {
			tb.Fatalf("%d values for %d frames in %+v", length, n, f)
		}
	}
	if f.Times != nil && (len(f.Times) != n || f.Times[0] != 0 || !slices.IsSorted(f.Times) || f.TicksPerSecond <= 0) {
		tb.Fatalf("times %v at %d a second for %d frames", f.Times, f.TicksPerSecond, n)
	}
}

// Run checks each case.
func (read Reader) Run(t *testing.T, cases []Case) {
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			frames, err := read.Frames(t, c.Data, c.Stream-1)
			c.Check(t, frames, err)
		})
	}
}

// Check compares what was read with what c wants.
func (c Case) Check(t *testing.T, got *media.Frames, err error) {
	t.Helper()
	if err != nil || c.Err != "" {
		if c.Err == "" || !strings.Contains(fmt.Sprint(err), c.Err) {
			t.Fatalf("error = %v, want %q", err, c.Err)
		}
		return
	}
	if sizes := Bytes(got.Sizes); !slices.Equal(sizes, c.Sizes) {
		t.Errorf("sizes = %v, want %v", sizes, c.Sizes)
	}
	if c.Times != nil && !slices.Equal(got.Times, c.Times) {
		t.Errorf("times = %v, want %v", got.Times, c.Times)
	}
	if types := strings.ReplaceAll(string(got.Types), "\x00", "?"); c.Types != "" && types != c.Types {
		t.Errorf("types = %s, want %s", types, c.Types)
	}
	if c.Format != "" && got.Format != c.Format || got.Title != c.Title {
		t.Errorf("format and title = %q, %q, want %q, %q", got.Format, got.Title, c.Format, c.Title)
	}
	if !slices.EqualFunc(got.Warnings, c.Warns, strings.Contains) {
		t.Errorf("warnings = %q, want %q", got.Warnings, c.Warns)
	}
}

// CutEverywhere checks that however much is cut off data, what is read is the
// start of the whole, and that it grows to the whole.
func (read Reader) CutEverywhere(t *testing.T, data []byte) {
	whole, err := read.Frames(t, data, -1)
	if err != nil {
		t.Fatal(err)
	}
	most := 0
	for size := range len(data) {
		part, err := read.Frames(t, data[:size], -1)
		if err != nil {
			part = &media.Frames{}
		}
		n := len(part.Sizes)
		if n < most || n > len(whole.Sizes) || !slices.Equal(part.Sizes, whole.Sizes[:n]) {
			t.Fatalf("cut at %d: sizes %v (error %v) after %d of %v", size, part.Sizes, err, most, whole.Sizes)
		}
		most = n
	}
	if most < len(whole.Sizes)-1 {
		t.Errorf("losing one byte leaves %d of %d frames", most, len(whole.Sizes))
	}
}

// Fuzz starts from the cases, and checks what [Reader.Frames] does, and that
// sound, payloads and a list of samples can be asked for too.
func (read Reader) Fuzz(f *testing.F, cases []Case) {
	for _, c := range cases {
		if len(c.Data) < 4<<10 {
			f.Add(c.Data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = read.Frames(t, data, -1)
		src, first := File(data), -1
		src.Audio, src.Inspect = &first, true
		if file, err := read(t.Context(), src); err == nil {
			if frames, err := file.Frames(); err == nil {
				CheckPromises(t, frames)
			}
		}
		src.List = true
		if file, err := read(t.Context(), src); err == nil {
			file.Tracks()
		}
	})
}

// Bytes returns sizes in bytes.
func Bytes(sizes []unit.Bits) []int {
	inBytes := make([]int, len(sizes))
	for k, size := range sizes {
		inBytes[k] = int(size / unit.Byte)
	}
	return inBytes
}

// Payload returns n bytes in which no reader finds a signature.
func Payload(n int) []byte { return bytes.Repeat([]byte{0x55}, n) }
