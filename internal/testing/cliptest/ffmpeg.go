package cliptest

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

// A Studio is a temporary folder in which to make clips.
type Studio struct {
	tb  testing.TB
	dir string
}

// NewStudio returns an empty studio that lasts as long as the test.
func NewStudio(tb testing.TB) Studio { return Studio{tb, tb.TempDir()} }

// Path returns where a file in the studio is.
func (s Studio) Path(name string) string { return filepath.Join(s.dir, name) }

// FFmpeg is [Studio.Run] for ffmpeg.
func (s Studio) FFmpeg(args ...string) {
	s.tb.Helper()
	s.Run("ffmpeg", "-nostdin -v error -y", strings.Join(args, " "))
}

// Run runs a program in the studio, on arguments that are split at spaces, and
// returns what it prints.
func (s Studio) Run(program string, args ...string) string {
	s.tb.Helper()
	cmd := exec.CommandContext(s.tb.Context(), testenv.Program(s.tb, program), strings.Fields(strings.Join(args, " "))...)
	cmd.Dir = s.dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		s.tb.Fatalf("%v: %v\n%s", cmd, err, out)
	}
	return string(out)
}

// Read returns the contents of a file in the studio.
func (s Studio) Read(name string) []byte {
	s.tb.Helper()
	data, err := os.ReadFile(s.Path(name))
	if err != nil {
		s.tb.Fatal(err)
	}
	return data
}

// Write makes a file in the studio, and returns its path.
func (s Studio) Write(name string, data []byte) string {
	s.tb.Helper()
	if err := os.WriteFile(s.Path(name), data, 0o600); err != nil {
		s.tb.Fatal(err)
	}
	return s.Path(name)
}

// A Packet is one as ffprobe lists it.
type Packet struct {
	Size  int      `json:"size,string"`
	Pos   int      `json:"pos,string"`
	DTS   *float64 `json:"dts_time,string"`
	PTS   *float64 `json:"pts_time,string"`
	Flags string   `json:"flags"`
}

// A Listing is what ffprobe says of one stream.
type Listing struct {
	Packets []Packet `json:"packets"`
	Program struct {
		Version string `json:"version"`
	} `json:"program_version"`
}

// Probe lists the packets of a file's first video stream, unless options say otherwise.
func Probe(tb testing.TB, path string, options ...string) Listing {
	tb.Helper()
	args := append(strings.Fields("-v quiet -of json -show_program_version -select_streams v:0 "+
		"-show_entries packet=size,pos,dts_time,pts_time,flags "+strings.Join(options, " ")), path)
	out, err := exec.CommandContext(tb.Context(), testenv.Program(tb, "ffprobe"), args...).Output()
	var listing Listing
	if err == nil {
		err = json.Unmarshal(out, &listing)
	}
	if err != nil || len(listing.Packets) == 0 {
		tb.Fatalf("ffprobe lists no packets in %s: %v", path, err)
	}
	return listing
}

// Sizes returns the size of each packet in bytes.
func (l Listing) Sizes() []int {
	sizes := make([]int, len(l.Packets))
	for k, p := range l.Packets {
		sizes[k] = p.Size
	}
	return sizes
}
