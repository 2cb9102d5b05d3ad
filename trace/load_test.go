package trace_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func readString(tb testing.TB, input string, opts trace.Options) (*trace.Trace, error) {
	return trace.Read(tb.Context(), "in", strings.NewReader(input), opts)
}

func mustRead(tb testing.TB, input string, opts trace.Options) *trace.Trace {
	tb.Helper()
	t, err := readString(tb, input, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// digest writes a short trace as "I100 B20 @25", in bytes and frames a second.
func digest(t *trace.Trace) string {
	var b strings.Builder
	for k, size := range t.Sizes {
		fmt.Fprintf(&b, "%s%.12g ", t.Types[k], size.Bytes())
	}
	return fmt.Sprintf("%s@%.5g", b.String(), t.FrameRate.PerSecond())
}

// topics writes a letter for each note: w for a warning, and r, u or t for a
// guess at the rate, the unit or the types.
func topics(t *trace.Trace) string {
	letters := map[trace.Topic]byte{trace.Warning: 'w', trace.GuessedFrameRate: 'r', trace.GuessedUnit: 'u', trace.GuessedTypes: 't'}
	var all []byte
	for _, n := range t.Notes {
		all = append(all, letters[n.Topic])
	}
	slices.Sort(all)
	return string(all)
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("error %q lacks %q", err, part)
		}
	}
}

func gzipped(data []byte) []byte {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write(data)
	_ = w.Close()
	return b.Bytes()
}

func TestLoadNamesTheFileOnce(t *testing.T) {
	dir := t.TempDir()
	empty := filepath.Join(dir, "empty")
	if err := os.WriteFile(empty, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for path, cause := range map[string]string{dir: "directory", empty: "empty"} {
		_, err := trace.Load(t.Context(), path, trace.Options{})
		wantError(t, err, path+": ", cause)
	}
	missing := filepath.Join(dir, "missing")
	_, err := trace.Load(t.Context(), missing, trace.Options{})
	if !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), missing) != 1 {
		t.Errorf("missing file: %v", err)
	}
}

func TestCompressedInput(t *testing.T) {
	plain := []byte("# fps: 30\n100\n201\n302\n")
	packers := map[string]func(*testing.T) []byte{
		"gzip":         func(*testing.T) []byte { return gzipped(plain) },
		"gzip, joined": func(*testing.T) []byte { return append(gzipped(plain[:12]), gzipped(plain[12:])...) },
		"zstd": func(t *testing.T) []byte {
			w, err := zstd.NewWriter(nil)
			if err != nil {
				t.Fatal(err)
			}
			return w.EncodeAll(plain, nil)
		},
		"bzip2": func(t *testing.T) []byte {
			// Go has no bzip2 writer, so this is plain, packed beforehand.
			packed, err := base64.StdEncoding.DecodeString("QlpoOTFBWSZTWcGV56oAAANZgAAQSAB4EAEASAAgADEA000FPQ9TSaFcHYwuZpJrY9vxdyRThQkMGV56oA==")
			if err != nil {
				t.Fatal(err)
			}
			return packed
		},
	}
	for name, pack := range packers {
		t.Run(name, func(t *testing.T) {
			packed := string(pack(t))
			if got := digest(mustRead(t, packed, trace.Options{})); got != "100 201 302 @30" {
				t.Errorf("got %s", got)
			}
			_, err := readString(t, packed[:len(packed)-6], trace.Options{})
			wantError(t, err, "in: ", "cut off")
		})
	}
}

func TestLoadEndsWhileInputIsBlocked(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = io.WriteString(w, "100\n200\n")
		cancel()
	}()
	if _, err := trace.Read(ctx, "in", r, trace.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestProgressAndCancelling(t *testing.T) {
	path := filepath.Join(t.TempDir(), "long")
	data := bytes.Repeat([]byte("12345\n"), 400_000)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	var seen []int64
	record := func(done, total int64) {
		if seen = append(seen, done); total != int64(len(data)) {
			t.Errorf("total %d", total)
		}
	}
	if _, err := trace.Load(t.Context(), path, trace.Options{Progress: record}); err != nil {
		t.Fatal(err)
	}
	if len(seen) < 10 || !slices.IsSorted(seen) || seen[len(seen)-1] != int64(len(data)) {
		t.Errorf("progress %v", seen)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last int64
	_, err := trace.Load(ctx, path, trace.Options{Progress: func(done, total int64) {
		if last = done; done > total/4 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || last > int64(len(data))/2 {
		t.Errorf("got %v after %d bytes", err, last)
	}
}

func TestFailedReadIsNoEndOfFile(t *testing.T) {
	failure := errors.New("the disk is gone")
	for _, row := range []string{"100\n", "in:0 out:0 type:I tex:1 mv:1 misc:1;\n", `{"size":1}` + "\n", "packet,0.040000,12,K_\n", "packet|size=1\n"} {
		for _, rows := range []int{1, 100_000} {
			r := io.MultiReader(strings.NewReader(strings.Repeat(row, rows)), iotest.ErrReader(failure))
			if _, err := trace.Read(t.Context(), "in", r, trace.Options{}); !errors.Is(err, failure) {
				t.Errorf("%d of %q: %v", rows, row, err)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	for name, c := range map[string]struct{ input, want string }{
		"first line":   {strings.Repeat("7", 5<<20), "in:1: the line is longer than the limit"},
		"long title":   {strings.Repeat("a", 2<<20) + "\n1\n2\n", "in:1: the line is longer than the limit of 1 MiB"},
		"long row":     {strings.Repeat("900,", 500_000), "in:1: the line is longer than the limit of 1 MiB"},
		"lines above":  {strings.Repeat("title\n", 10_001) + "1\n2\n", "longer than the limit of 4 MiB or 10,000 lines"},
		"text above":   {strings.Repeat("#"+strings.Repeat("a", 1022)+"\n", 4097) + "1\n2\n", "longer than the limit of 4 MiB or 10,000 lines"},
		"later line":   {"1\n2\n" + strings.Repeat(" ", 2<<20) + "3\n", "in:3: the line is longer than the limit"},
		"JSON nesting": {strings.Repeat("[", 1000), "nested deeper than the limit"},
		"XML nesting":  {strings.Repeat("<a>", 1000), "nested deeper than the limit"},
		"one size":     {"1\n99999999999999999999999\n", "in:2: the frame size"},
		"total":        {strings.Repeat("900000000000000\n900000000000001\n", 3), "add up to more than the limit"},
		"time":         {"time_s,size\n0,100\n1e30,200\n", "in:3: the time \"1e30\" is too large"},
		"streams":      {"packet|stream_index=5000|size=1\n", "limit of 1000"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := readString(t, c.input, trace.Options{})
			wantError(t, err, c.want)
		})
	}
}

func TestInputAtTheLimitsIsRead(t *testing.T) {
	for _, above := range []string{strings.Repeat("title\n", 10_000), strings.Repeat("#"+strings.Repeat("a", 1022)+"\n", 4096), "#" + strings.Repeat("a", 1<<20-1) + "\n"} {
		if got := digest(mustRead(t, above+"900\n120\n", trace.Options{})); got != "900 120 @25" {
			t.Errorf("below %d bytes: got %s", len(above), got)
		}
	}
}

func TestOptionsOnAVideo(t *testing.T) {
	path := makeVideo(t, "a.mp4")
	plain, err := trace.Load(t.Context(), path, trace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	rate := unit.FrameRate{Num: 10, Den: 1}
	got, err := trace.Load(t.Context(), path, trace.Options{Unit: trace.InBits, Column: "2", FrameRate: rate})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got.Sizes, plain.Sizes) || got.FrameRate != rate || got.Unit != "" || topics(got) != "tww" {
		t.Errorf("got %s with %v", digest(got), got.Notes)
	}
	if amended, err := plain.WithUnit(trace.InBits); err != nil || !slices.Equal(amended.Sizes, plain.Sizes) {
		t.Errorf("a video's sizes changed with its unit (%v)", err)
	}
}
