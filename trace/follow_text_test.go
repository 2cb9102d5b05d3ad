package trace

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

// A growingFile shows the first n bytes of its data, and counts those that are read.
type growingFile struct {
	data    []byte
	n, read int
}

func (g *growingFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := bytes.NewReader(g.data[:g.n]).ReadAt(p, offset)
	g.read += n
	return n, err
}

func TestFollowedTextIsReadOnceAndEqualsALoad(t *testing.T) {
	const start = 300 << 10 // past any looking ahead
	for name, c := range map[string]struct{ head, row string }{
		"sizes":    {"# fps: 30\n", "%[3]d\n"},
		"table":    {"frame,time_s,size,key\n", "%d,%.2f,%d,1\r\n"},
		"JSON":     {"", `{"frame":%d,"time_s":%.2f,"bytes":%d}` + "\n"},
		"ffprobe":  {"ffprobe version 5\n", "packet,%.6[2]f,%[3]d,K_\n"},
		"compact":  {"", "packet|pts_time=%.6[2]f|size=%[3]d|flags=K_\n"},
		"pass log": {"#options: 8x8 fps=25/1 timebase=1/25\n", "in:%[1]d out:%[1]d type:P dur:2 tex:%[3]d mv:1 misc:1 ;\n"},
		"x265":     {"Encode Order, Type, POC, QP, Bits, Scenecut\n", "%[1]d, P-SLICE, %[1]d, 30.00, %[3]d, 0\n"},
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(5, 6))
			file := &growingFile{data: []byte(c.head)}
			for k := 0; len(file.data) < start+20_000; k++ {
				file.data = fmt.Appendf(file.data, c.row, k, float64(k)/25, 10_000+random.IntN(90_000))
			}
			f := followText(file, Options{})
			defer f.close()
			if _, err := f.more(t.Context()); err == nil {
				t.Error("an empty file has frames")
			}
			for _, n := range []int{500, 777, start, start + 1, start + 9001, len(file.data)} {
				added := n - file.n
				file.n, file.read = n, 0
				got, err := f.more(t.Context())
				whole := string(file.data[:bytes.LastIndexAny(file.data[:n], "\r\n")+1])
				want, wantErr := Read(t.Context(), "in", strings.NewReader(whole), Options{})
				if err != nil || wantErr != nil || !reflect.DeepEqual(got, want) {
					t.Fatalf("at %d bytes, the traces differ (%v, %v)", n, err, wantErr)
				}
				if n > start && file.read > added+500 {
					t.Errorf("read %d bytes, where %d were added", file.read, added)
				}
			}
		})
	}
}
