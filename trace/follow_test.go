package trace_test

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/trace"
)

// following follows path, and returns a function that waits for a trace with
// the given sizes in bytes or, given none, for an error.
func following(t *testing.T, path string) (await func(sizes []int), pending func() int) {
	ctx, cancel := context.WithCancel(t.Context())
	updates, done := make(chan *trace.Trace, 100), make(chan error)
	go func() {
		done <- trace.Follow(ctx, path, trace.Options{Unit: trace.InBytes}, func(t *trace.Trace, _ error) { updates <- t })
	}()
	t.Cleanup(func() {
		cancel()
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	return func(sizes []int) {
		t.Helper()
		for {
			select {
			case got := <-updates:
				if got == nil && sizes == nil || got != nil && slices.Equal(cliptest.Bytes(got.Sizes), sizes) {
					return
				}
			case <-time.After(time.Minute):
				t.Fatalf("no update with %d frames", len(sizes))
			}
		}
	}, func() int { return len(updates) }
}

func appendTo(t *testing.T, path string, data []byte) {
	f, err := os.OpenFile(path, os.O_APPEND|os.O_WRONLY, 0)
	if err == nil {
		_, err = f.Write(data)
		f.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestFollowAVideoThatGrowsAndIsWrittenOver(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	const x264 = "-c:v libx264 -preset ultrafast -qp 1"
	s.FFmpeg("-f lavfi -i testsrc2=size=96x64:duration=2", x264, "-frames 20 a.ts", x264, "longer.mkv")
	ts, packets := s.Read("a.ts"), cliptest.Probe(t, s.Path("a.ts"))
	path, half := s.Write("growing", nil), packets.Packets[10].Pos+200
	await, pending := following(t, path)
	await(nil)
	appendTo(t, path, ts[:half])
	await(packets.Sizes()[:10])
	appendTo(t, path, ts[half:])
	await(packets.Sizes())
	if time.Sleep(600 * time.Millisecond); pending() > 1 {
		t.Errorf("%d updates of a file that is still", pending())
	}
	s.Write("growing", s.Read("longer.mkv"))
	await(cliptest.Probe(t, s.Path("longer.mkv")).Sizes())
}

func TestFollowTextThatShrinksGoesAndComesBack(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	const lines = 5000
	path, sizes := s.Write("a.txt", []byte(strings.Repeat("123\n", lines))), slices.Repeat([]int{123}, lines)
	await, _ := following(t, path)
	await(sizes)
	appendTo(t, path, []byte("45\n6"))
	await(append(sizes, 45))
	s.Write("a.txt", []byte("7\n9\n"))
	await([]int{7, 9})
	if err := os.Remove(path); err != nil {
		t.Skip("this system does not remove an open file")
	}
	await(nil)
	s.Write("a.txt", []byte("1\n2\n3\n"))
	await([]int{1, 2, 3})
}

func TestOnlyAFileCanBeFollowed(t *testing.T) {
	for _, path := range []string{t.TempDir(), "no-such-file"} {
		if err := trace.Follow(t.Context(), path, trace.Options{}, nil); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: %v", path, err)
		}
	}
}
