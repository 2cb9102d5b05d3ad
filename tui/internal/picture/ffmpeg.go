package picture

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vbrtui/vbrtui/internal/text"
)

// containers are ffmpeg's names for the formats that hold their video themselves.
const containers = "mov,matroska,mpegts,mpeg,avi,flv,asf,ogg,mxf,nut,rm,dv,wtv,ivf,obu,av1," +
	"h261,h263,h264,hevc,vvc,vc1,m4v,mpegvideo,dirac,dnxhd,mjpeg,yuv4mpegpipe,gif,apng"

var (
	errNoFFmpeg = errors.New("the picture needs ffmpeg, which is not on PATH; install it, as with apt install ffmpeg")
	errNoFile   = errors.New("the picture needs a video file on this machine")
)

// Available returns an error that says what to install, if pictures cannot be decoded.
func Available() error {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		return errNoFFmpeg
	}
	return nil
}

// stamp is the filters that have ffmpeg log the time of each frame that passes.
const stamp = "settb=1/1000000,showinfo"

var (
	stampLine = text.Pattern(`(?m)^\[Parsed_showinfo.*\] n: *\d+ +pts: *(-?\d+)`)
	errorLine = text.Pattern(`(?m)^(?:\[.*\] )?\[(?:error|fatal)\] (.*)`)
)

// attach gives the video to cmd, and returns what ffmpeg is to call it. The
// caller closes cmd.Stdin if that is a file.
func (v Video) attach(cmd *exec.Cmd) (protocol, path string, err error) {
	if v.held != nil {
		cmd.Stdin = bytes.NewReader(v.held)
		return "pipe", "0", nil
	}
	if path, err = filepath.Abs(v.Path); err != nil {
		return "", "", err
	}
	// ffmpeg may take these for a pattern of pictures, and /dev/stdin would mean its own.
	if runtime.GOOS != "windows" && (strings.ContainsAny(path, "%*?{") || strings.HasPrefix(path, "/dev/")) {
		cmd.Stdin, err = os.Open(path)
		path = "/dev/stdin"
	}
	return "file", path, err
}

// run runs ffmpeg on the video, with options for its input and its output. It
// returns what was written, and the times of the frames that passed [stamp].
func (v Video) run(ctx context.Context, input []string, output ...string) (written []byte, times []time.Duration, err error) {
	cmd := exec.CommandContext(ctx, "ffmpeg")
	protocol, path, err := v.attach(cmd)
	if err != nil {
		return nil, nil, err
	}
	if file, opened := cmd.Stdin.(*os.File); opened {
		defer file.Close()
	}
	name := protocol + ":" + path
	cmd.Args = slices.Concat(cmd.Args, []string{"-nostdin", "-hide_banner", "-nostats", "-v", "level+info"}, input,
		[]string{"-protocol_whitelist", protocol, "-format_whitelist", containers, "-i", name}, output)
	cmd.Env = append(cmd.Environ(), "AV_LOG_FORCE_NOCOLOR=1")
	// FFREPORT would leave a log in the user's folder for each picture.
	cmd.Env = slices.DeleteFunc(cmd.Env, func(v string) bool { return strings.HasPrefix(v, "FFREPORT=") })
	cmd.WaitDelay = time.Second
	var log bytes.Buffer
	cmd.Stderr = &log
	written, err = cmd.Output()
	switch complaint := errorLine().FindSubmatch(log.Bytes()); {
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	case err != nil && bytes.Contains(log.Bytes(), []byte("Format not on whitelist")):
		return nil, nil, errNoFile
	case err != nil && complaint != nil:
		return nil, nil, fmt.Errorf("ffmpeg cannot show this: %s", strings.TrimPrefix(strings.TrimSpace(string(complaint[1])), name+": "))
	case err != nil:
		return nil, nil, fmt.Errorf("running ffmpeg: %w", err)
	}
	for _, found := range stampLine().FindAllSubmatch(log.Bytes(), -1) {
		micros, _ := strconv.ParseInt(string(found[1]), 10, 64) // it matched as digits
		times = append(times, time.Duration(micros)*time.Microsecond)
	}
	return written, times, nil
}
