package matroska

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

// narrowBlock is a simple block whose size takes so many bytes.
func narrowBlock(width int, body []byte) []byte {
	size := binary.BigEndian.AppendUint64(nil, 1<<(7*width)|uint64(len(body)))
	return slices.Concat([]byte{idSimpleBlock}, size[8-width:], body)
}

// A pipe that gives a byte at a time never holds a whole block, so nothing is skimmed.
func TestSkimmingChangesNoResult(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	outcome := func(src media.Source) (*media.Frames, string) {
		file, err := Read(t.Context(), src)
		if err != nil {
			return nil, err.Error()
		}
		frames, err := file.Frames()
		return frames, fmt.Sprint(err)
	}
	for trial := range 2000 {
		parts := [][]byte{tracks}
		for c := range uint64(3) {
			var blocks [][]byte
			for k := range int16(6) {
				flags := []byte{0, 0, keyFrame, evenLacing}[random.IntN(4)]
				body := blockBody(byte(1+random.IntN(3)), 40*k-40, flags, []byte{1}, cliptest.Payload(2*(6+random.IntN(56))))
				blocks = append(blocks, narrowBlock(1+random.IntN(5), body))
			}
			parts = append(parts, cluster(240*c+40, blocks...))
		}
		data := file(parts...)
		for range trial % 4 * 4 {
			data[len(file(tracks))+random.IntN(len(data)-len(file(tracks)))] = byte(random.Uint32())
		}
		slow := cliptest.Pipe(nil)
		slow.Reader = iotest.OneByteReader(bytes.NewReader(data))
		want, wantErr := outcome(slow)
		if got, err := outcome(cliptest.File(data)); err != wantErr || !reflect.DeepEqual(got, want) {
			t.Fatalf("trial %d: got %+v, %s; want %+v, %s", trial, got, err, want, wantErr)
		}
	}
}

func TestTheScoutFindsBlocksFromAnyStart(t *testing.T) {
	one := narrowBlock(2, blockBody(1, 0, 0, cliptest.Payload(200)))
	data := bytes.Repeat(one, 5)
	for from := range len(data) + 1 {
		var want []int32
		// The first block that starts in view is the one that it sets out from.
		for at := (from+len(one)-1)/len(one)*len(one) + len(one); at < len(data); at += len(one) {
			want = append(want, int32(at-from))
		}
		if got := scout(data[from:], nil); !slices.Equal(got, want) {
			t.Fatalf("from byte %d: %v, want %v", from, got, want)
		}
	}
}
