package trace_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

func runTool(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := exec.Command(testenv.Program(t, program), append([]string{"-v", "error"}, args...)...).Output()
	if err != nil {
		t.Fatalf("%s %q: %v", program, args, err)
	}
	return string(out)
}

// makeVideo returns a clip of H.264 with B frames, whose first stream is audio.
func makeVideo(t *testing.T, name string, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	runTool(t, "ffmpeg", slices.Concat(strings.Fields(`-f lavfi -i sine=d=1.5 -f lavfi -i testsrc2=s=128x96:r=30000/1001:d=1.5
		-map 0 -map 1 -c:v libx264 -g 15`), args, []string{path})...)
	return path
}

// probeColumn asks ffprobe for one value of each video packet or frame.
func probeColumn(t *testing.T, path, entry string) []string {
	t.Helper()
	return strings.Fields(runTool(t, "ffprobe", "-select_streams", "v", "-show_entries", entry+":side_data=", "-of", "default=nw=1:nk=1", path))
}

func asSizes(t *testing.T, values []string) (sizes []unit.Bits) {
	t.Helper()
	for _, v := range values {
		n, err := strconv.Atoi(v)
		if err != nil {
			t.Fatal(err)
		}
		sizes = append(sizes, unit.Bits(n)*unit.Byte)
	}
	return sizes
}

var probeForms = []string{"json", "xml", "csv", "csv=p=0", "compact", "flat", "default"}

// The VBRTUI_EXHAUSTIVE variable widens this to every form in three containers.
func TestFFprobeOutput(t *testing.T) {
	containers, forms := []string{"a.ts"}, probeForms
	exhaustive := os.Getenv("VBRTUI_EXHAUSTIVE") != ""
	if exhaustive {
		containers = append(containers, "a.mp4", "a.mkv")
		forms = append(forms, "json=c=1", "ini", "default=nw=1", "compact=p=0", "compact=nk=1", "csv=nk=0", "flat=s=_", "xml=q=1")
	}
	for _, container := range containers {
		path := makeVideo(t, container)
		packets, frames := asSizes(t, probeColumn(t, path, "packet=size")), asSizes(t, probeColumn(t, path, "frame=pkt_size"))
		types := strings.Join(probeColumn(t, path, "frame=pict_type"), "")
		for i, c := range []struct {
			args         string
			want         []unit.Bits
			timed, typed bool
		}{
			{"-show_packets", packets, true, false},
			{"-show_frames", frames, true, true},
			{"-show_packets -show_frames -show_streams -show_format", packets, true, true},
			{"-select_streams v -show_entries packet=pts_time,size,flags", packets, true, false},
			{"-select_streams v -show_entries packet=pts,pts_time,dts_time,duration_time,size,pos", packets, true, false},
			{"-select_streams v -show_entries packet=size", packets, false, false},
			{"-select_streams v -show_entries packet=duration_time,size,flags", packets, container != "a.mkv", false},
			{"-show_entries packet=codec_type,dts_time,size", packets, true, false},
			{"-show_entries packet=stream_index,pts_time,size,flags", packets, true, false},
			{"-show_entries frame=best_effort_timestamp_time,pkt_size,pict_type", frames, true, true},
			{"-show_entries frame=media_type,key_frame,pkt_size,width,height,pict_type,coded_picture_number", frames, false, true},
			{"-select_streams v -show_entries frame=pkt_size,pict_type", frames, false, true},
			{"-select_streams v -show_entries frame=key_frame,pkt_pos,pkt_size", frames, false, false},
			{"-sexagesimal -unit -select_streams v -show_packets", packets, true, false},
		} {
			for j, form := range forms {
				if !exhaustive && i != 2 && j != 2+i%2 {
					continue
				}
				t.Run(container+" "+form+" "+c.args, func(t *testing.T) {
					t.Parallel()
					got := mustRead(t, runTool(t, "ffprobe", append(strings.Fields(c.args), "-of", form, path)...), trace.Options{})
					if !slices.Equal(got.Sizes, c.want) {
						t.Errorf("got %.200s with %v", digest(got), got.Notes)
					}
					if c.timed && math.Abs(got.FrameRate.PerSecond()/29.97-1) > 0.001 {
						t.Errorf("got %v fps with %v", got.FrameRate, got.Notes)
					}
					if c.typed && (countB(got) != strings.Count(types, "B") || strings.Contains(topics(got), "t")) {
						t.Errorf("got %v with %v, want %s", got.Types, got.Notes, types)
					}
				})
			}
		}
	}
}

func countB(t *trace.Trace) (n int) {
	for _, kind := range t.Types {
		if kind == trace.TypeB {
			n++
		}
	}
	return n
}

func TestUnlabelledAudioIsWarnedOf(t *testing.T) {
	path := makeVideo(t, "a.mp4")
	for entries, form := range map[string]string{"packet=size,flags": "csv", "packet=pts_time,size": "csv=p=0", "packet=size": "json"} {
		dump := runTool(t, "ffprobe", "-show_entries", entries, "-of", form, path)
		if got := mustRead(t, dump, trace.Options{}); !strings.Contains(got.Notes[0].Text, "-select_streams") {
			t.Errorf("%s: notes %v", entries, got.Notes)
		}
	}
}

func TestFFprobeOfOtherVersionsAndInDamage(t *testing.T) {
	const twoVideos = "packet|codec_type=video|stream_index=0|size=5000|flags=K_\n" +
		"packet|codec_type=video|stream_index=2|size=70|flags=K_\npacket|codec_type=video|stream_index=2|size=30|flags=__\n" +
		"packet|codec_type=video|stream_index=1|size=900|flags=K_\npacket|codec_type=video|stream_index=1|size=120|flags=__\n"
	checkReadings(t, trace.Options{}, []reading{
		{"old names", `{"frames":[{"media_type":"video","pkt_pts_time":"0.0","pkt_size":"900","pict_type":"I"},{"media_type":"video","pkt_pts_time":"0.1","pkt_size":"120","pict_type":"P"},]}`, "I900 P120 @10", ""},
		{"old packets", "packet,video,0,0,0.000000,N/A,N/A,1,0.100000,N/A,N/A,900,48,K\npacket,video,0,1,0.100000,N/A,N/A,1,0.100000,N/A,N/A,120,948,_\n", "I900 P120 @10", "t"},
		{"old frames", "frame,video,1,0,0.000000,0,0.000000,0,0.000000,1,0.100000,48,900,64,48,yuv420p,1:1,I,0,0\nframe,audio,1,0,0.000000,0,0.000000,9,0.020000,948,300,fltp,1024,2\nframe,video,0,1,0.100000,1,0.100000,1,0.100000,1,0.100000,1248,120,64,48,yuv420p,1:1,P,1,0\n", "I900 P120 @10", ""},
		{"new frames", "frame,video,0,1,0,0.000000,0,0.000000,0,0.000000,1,0.100000,48,900,64,48,0,0,0,0,yuv420p,1:1,I,0,0,\nframe,video,0,0,1,0.100000,N/A,N/A,1,0.100000,1,0.100000,948,120,64,48,0,0,0,0,yuv420p,1:1,P,0,0\n", "I900 P120 @10", ""},
		{"through a spreadsheet", "packet;video;0;0;0;0;0;1;0,1;900;48;K_\npacket;audio;1;0;0;0;0;1;0,02;300;948;K_\npacket;video;0;1;0,1;1;0,1;1;0,1;120;1248;__\n", "I900 P120 @10", "t"},
		{"through pandas", "packet,0.0,4221.0,K_\npacket,0.5,120.0,__\npacket,1.0,450.0,__\n", "I4221 P120 P450 @2", "t"},
		{"whole rows through pandas", "packet,video,0,0.0,0.0,0.0,0.0,1.0,0.1,4221.0,48.0,K_\npacket,video,0,1.0,0.1,1.0,0.1,1.0,0.1,120.0,948.0,__\n", "I4221 P120 @10", "t"},
		{"frames through pandas", "frame,0.0,4221.0,I\nframe,0.04,120.0,P\nframe,0.08,450.0,P\n", "I4221 P120 P450 @25", ""},
		{"decimal commas", "packet;0,000000;900;K_\npacket;0,100000;120;__\npacket;0,200000;450;__\n", "I900 P120 P450 @10", "t"},
		{"sexagesimal", "packet|dts_time=0:00:-0.100000|size=900 byte\npacket|dts_time=0:00:00.000000|size=1.5 Kibyte\n", "900 1536 @10", ""},
		{"side data run on", "packet,0.000000,900,K__side_data,\n\npacket,0.100000,120,___side_data,\n", "I900 P120 @10", "t"},
		{"trailing commas", "900,\n120\n450\n", "900 120 450 @25", "ru"},
		{"a value a line", "0.000000\n900\nI\n0.100000\n120\nP\n", "I900 P120 @10", ""},
		{"durations alone", "packet|pts_time=N/A|dts_time=N/A|duration_time=0.050000|size=900\npacket|pts_time=N/A|dts_time=N/A|duration_time=0.050000|size=120\n", "900 120 @20", ""},
		{"time base", "[PACKET]\npts=0\nsize=900\n[/PACKET]\n[PACKET]\npts=512\nsize=120\n[/PACKET]\n[STREAM]\nr_frame_rate=1/1\ntime_base=1/15360\n[/STREAM]\n", "900 120 @30", ""},
		{"banner", "ffprobe version 4\n  configuration: --prefix=/usr\n[PACKET]\nsize=900\n[/PACKET]\n", "900 @25", "rw"},
		{"cut-off JSON", `{"packets":[{"size":"900"},{"size":"120"},{"size":"45`, "900 120 @25", "rww"},
		{"cut-off XML", `<ffprobe><packets><packet size="900"/><packet size="120"/><packet size="45`, "900 120 @25", "rww"},
		{"cut-off sections", "[PACKET]\nsize=900\n[/PACKET]\n[PACKET]\nsize=12", "900 @25", "rww"},
		{"cut-off CSV", "packet,0.000000,900,K_\npacket,0.100000,120,__\npacket,0.200000,45", "I900 P120 @10", "tw"},
		{"cut-off compact", "packet|size=900|flags=K_\npacket|size=120|flags=__\npacket|size=45", "I900 P120 @25", "rtw"},
		{"cover art and two videos", twoVideos, "I900 P120 @25", "rtw"},
	})
	two, nine := 2, 9
	checkReadings(t, trace.Options{Stream: &two}, []reading{{"chosen stream", twoVideos, "I70 P30 @25", "rt"}})
	for _, c := range []struct {
		input  string
		stream *int
		want   string
	}{
		{"packet,0.000000,900,K_\npack et,0.100000,120,__\npacket,0.200000,450,__\n", nil, "in:2: this is not a row"},
		{twoVideos, &nine, "no stream 9"},
		{"packet|codec_type=audio|stream_index=0|size=300\n", nil, "no video"},
		{"frame,1,I,0\nframe,0,B,2\nframe,0,B,3\nframe,0,P,1\n", nil, "no size column"},
		{"frame,0.000000,640,480,I\nframe,0.040000,640,480,P\n", nil, "no size column"},
		{"frame,0.000000,640,I\nframe,0.040000,640,P\nframe,0.080000,640,P\n", nil, "no size column"},
		{`{"frames":[{"media_type":"video","pict_type":"I"}]}`, nil, "no size column"},
		{`{"streams":[{"index":0,"codec_type":"video"}],"format":{"size":"900"}}`, nil, "no packets or frames"},
		{"packet|size=900\npacket|size=-1\n", nil, "in:2: the frame size"},
	} {
		_, err := readString(t, c.input, trace.Options{Stream: c.stream})
		wantError(t, err, c.want)
	}
}
