package ffprobe

import (
	"bufio"
	"context"
	"os/exec"
	"strconv"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/codec"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

// inspect gives a stream of a plain file its payloads, which ffmpeg copies out:
// ffprobe's own dump of them is far too slow. Without ffmpeg, or on any fault,
// the stream is left with only its sizes as stored.
func inspect(ctx context.Context, program string, src media.Source, s *demux.Stream, index int, kind codec.Kind) {
	ffmpeg, err := exec.LookPath("ffmpeg")
	if err != nil {
		return
	}
	cmd, url, err := command(ctx, program, src, "-select_streams", strconv.Itoa(index), "-show_data", "-show_entries", "stream=extradata")
	if err != nil || url == pipeURL {
		return
	}
	dump, err := cmd.Output()
	if err != nil {
		return
	}
	_, record := dumps(string(dump))

	running, stop := context.WithCancel(ctx)
	defer stop()
	cmd = exec.CommandContext(running, ffmpeg, "-nostdin", "-v", "quiet", "-fflags", "+discardcorrupt", "-protocol_whitelist", "file", "-i", url,
		"-map", "0:"+strconv.Itoa(index), "-c", "copy", "-copyinkf", "-f", "rawvideo", "pipe:1")
	payloads, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		return
	}
	s.Inspect(kind, record, bufio.NewReaderSize(payloads, demux.BlockSize))
	stop()
	_ = cmd.Wait() // Inspect has held its output to ffprobe's sizes
}
