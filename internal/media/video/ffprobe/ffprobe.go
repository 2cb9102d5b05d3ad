// Package ffprobe reads, by running ffprobe, the video formats for which there
// is no reader here.
//
// ffprobe lists packets and decodes none. It is run without a shell, is given
// the name in a form that cannot pass for an option or a URL, and may open
// nothing but local files. So is ffmpeg, where payloads are asked for.
package ffprobe

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/media/video/demux"
)

const entries = "packet=codec_type,stream_index,pts,dts,duration,size,pos,flags" +
	":stream=index,codec_name,codec_type,width,height,has_b_frames,field_order,avg_frame_rate,time_base" +
	":stream_disposition=attached_pic:format=format_name:format_tags=title"

const pipeURL = "pipe:0"

var errNotVideo = errors.New("not a trace, nor a video in any format that ffprobe knows")

// Read lists the packets of src.
func Read(ctx context.Context, src media.Source) (*demux.File, error) {
	program, err := exec.LookPath("ffprobe")
	if err != nil {
		return nil, errors.New("not a trace, MP4, Matroska or MPEG-TS; for other video formats install ffmpeg, which brings ffprobe")
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	start := &opening{}
	src.Reader = io.TeeReader(src.Reader, start)
	cmd, url, err := command(running, program, src, "-show_entries", entries)
	if err != nil {
		return nil, err
	}
	if url == pipeURL {
		// Whoever supplies the bytes sees them go, and from another goroutine.
		src.Progress = func(int64) {}
	}
	log := errorLog{url: url}
	cmd.Stderr = &log
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("running ffprobe: %w", err)
	}
	l, parseErr := parse(out, src)
	if parseErr != nil {
		stop()
	}
	exitErr := cmd.Wait()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case parseErr != nil:
		return nil, parseErr
	case exitErr != nil && !errors.Is(exitErr, exec.ErrWaitDelay):
		return nil, explain(exitErr, log.complaint, url == pipeURL)
	}
	file := l.file
	for index, kind := range l.coded {
		if s := file.Streams[index]; src.Inspect && s.Wanted() {
			inspect(ctx, program, src, s, index, kind)
		}
	}
	for _, index := range l.woven {
		if s := file.Streams[index]; s.Wanted() && !s.Inspected() {
			src.Reader = start.reader()
			s.AllFields = startsWithFields(ctx, program, src, index)
		}
	}
	switch {
	case log.dropped:
		file.Damagedf("the file is cut off or damaged")
		if file.Container == programStream {
			// Its frames span packets, so the start of the last is still listed.
			for _, s := range file.Streams {
				s.DropLast()
			}
		}
	case log.complaint != "":
		file.Flawf("the file may be damaged or cut off; ffprobe says %q", log.complaint)
	}
	return file, ctx.Err()
}

// command returns the ffprobe to run, and the name by which it knows its input.
func command(ctx context.Context, program string, src media.Source, options ...string) (*exec.Cmd, string, error) {
	path, err := filepath.Abs(src.Path)
	if err != nil {
		return nil, "", err
	}
	protocol, url := "file", "file:"+path
	var stdin io.Reader
	// ffprobe takes a name with % for a pattern of numbered pictures, and
	// /dev/stdin would mean its own.
	if src.Path == "" || strings.Contains(path, "%") || strings.HasPrefix(path, "/dev/") || strings.HasPrefix(path, "/proc/") {
		protocol, url, stdin = "pipe", pipeURL, src.Reader
	}
	cmd := exec.CommandContext(ctx, program, append(options, "-v", "repeat+level+warning", "-fflags", "+discardcorrupt",
		"-protocol_whitelist", protocol, "-of", "default", "-i", url)...)
	cmd.Stdin = stdin
	cmd.Env = append(cmd.Environ(), "AV_LOG_FORCE_NOCOLOR=1")
	cmd.WaitDelay = time.Second // a pipe that has stalled must not hold up cancelling
	return cmd, url, nil
}

func explain(exitErr error, complaint string, piped bool) error {
	invalid := strings.HasPrefix(complaint, "Invalid data found")
	switch {
	case invalid && piped:
		return fmt.Errorf("%w and can read from a pipe", errNotVideo)
	case invalid:
		return errNotVideo
	case complaint != "" && piped:
		return fmt.Errorf("ffprobe cannot read this from a pipe (%s); try it as a plain file", complaint)
	case complaint != "":
		return fmt.Errorf("not a trace, and ffprobe cannot read it as video: %s", complaint)
	}
	return fmt.Errorf("running ffprobe: %w", exitErr)
}
