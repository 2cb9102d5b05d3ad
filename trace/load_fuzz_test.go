package trace_test

import (
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/vbrtui/vbrtui/internal/media/video"
	"github.com/vbrtui/vbrtui/trace"
)

// fuzzText holds whatever is read to the promises of a Trace, and every
// message to being one printable line.
func fuzzText(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed, "")
	}
	f.Add(seeds[0], "2")
	f.Fuzz(func(t *testing.T, input, column string) {
		if video.Recognise([]byte(input[:min(len(input), 8<<10)])) {
			t.Skip("it would go to ffprobe")
		}
		got, err := readString(t, input, trace.Options{Column: column})
		if err != nil {
			checkPrintable(t, err.Error())
			return
		}
		for _, n := range got.Notes {
			checkPrintable(t, n.Text)
		}
		n := got.Len()
		if n == 0 || len(got.Types) != n || len(got.Times) != n || slices.Min(got.Sizes) < 0 ||
			got.Times[0] != 0 || !slices.IsSorted(got.Times) || got.FrameRate.Num <= 0 || got.FrameRate.Den <= 0 || got.TicksPerSecond <= 0 {
			t.Fatalf("broken trace %+v", got)
		}
	})
}

func checkPrintable(t *testing.T, message string) {
	t.Helper()
	if strings.ContainsFunc(message, unicode.IsControl) {
		t.Fatalf("unprintable message %q", message)
	}
}

func FuzzTable(f *testing.F) {
	fuzzText(f,
		"time,type,size\nms,,bytes\n0,I,\"12,609\"\n80,P,7022\n40,B,919\nTotal,,20550\n",
		"# title: a\n# fps: 30000/1001\n# unit: kbit\n# gop: G12B2\n12,609\n919\n",
		"1\tH\t9000\t9\t0.000\n2\tP\t700\t1\t0.000\n3\tP\t2000\t2\t0.080\n",
		"25 [frames/second] Rate\n800 [bits] I-Frame\n80 [bits] B-Frame\n",
		"% n | gap | key | size (Bytes)\n0;0,04;1;1.200\n1;N/A;0;12\n",
		"\xff\xfe1\x002\x00\r\x003\x00")
}

func FuzzRecords(f *testing.F) {
	fuzzText(f,
		`[{"time_s":0,"type":"I","size":9},{"time_s":0.5,"size":4,"x":[{"y":"\"\/"}]}]`,
		`{"packets_and_frames":[{"type":"packet","stream_index":0,"pts":1,"size":"9","flags":"K_"},{"type":"frame","stream_index":0,"pts":1,"pict_type":"I"}],"streams":[{"index":0,"time_base":"1/25"}]}`,
		`<?xml version="1.0"?><ffprobe><frames><frame media_type="video" pkt_pts_time="0.1" pkt_size="9" pict_type="I"/></frames></ffprobe>`,
		"packet|pts_time=0.1|dts_time=N/A|size=9|flags=K_\npacket|pts_time=N/A|duration_time=0.1|size=4|flags=__\n",
		"packets.packet.0.size=\"9\"\npackets.packet.1.size=\"4\"\n",
		"[FRAME]\npkt_size=9\n[SIDE_DATA]\nx=1\n[/SIDE_DATA]\n[/FRAME]\n[frames.frame.1]\npkt_size=4\n")
}

func FuzzKeyless(f *testing.F) {
	fuzzText(f,
		"packet,0,0.000000,900,K_\npacket,1,0.020000,300,K_\npacket,0,0.100000,120,__side_data\n",
		"packet,video,0,0,0.000000,N/A,N/A,1,0.100000,900,48,K_\npacket,audio,1,0,0.000000,0,0.000000,1,0.100000,120,948,K_\n",
		"frame,video,0,1,0,0.000000,0,0.000000,0,0.000000,1,0.100000,48,900,64,48,yuv420p,1:1,I,0,0\n",
		"frame,1,0.000000,900,I\nframe,0,0.100000,120,P\n",
		"0.000000\n900\nI\n0.100000\n120\nP\n")
}

func FuzzToolLog(f *testing.F) {
	fuzzText(f,
		"#options: fps=24/1 timebase=1/24\nin:0 out:0 type:I dur:2 tex:7 mv:6 misc:4 ;\nin:1 out:1 type:b dur:4 tex:7 mv:6 misc:4 ;\n",
		"in:0 out:0 type:1 itex:7 ptex:0 mv:6 misc:4;",
		"Encode Order, Type, POC, QP, Bits, Scenecut\n0, I-SLICE, 0, 2.5, 800, 0\n\nSummary\nCommand, Date/Time, Elapsed Time, Bitrate\nx, y, 1, 24.00\n",
		"y4m [info]: 8x8p 1:1 @ 30/1 fps (cfr)\nx264 [debug]: frame=   0 QP=2.0 NAL=3 Slice:I Poc:0 size=100 bytes\nx264 [info]: kb/s:24.00\n",
		"Picture Number:    0\t QP: 1 [ ]\t 100 bytes\n 1 | 24.00 kbps\n",
		"out= 0 st= 1 frame= 0 f_size= 100 s_size= 0kB time= 0.010 br= 24.0kbits/s type= I\nout= 0 st= 1 frame= 1 f_size= 10 s_size= 0kB time= 0.033 br= 2.4kbits/s type= P\n",
		"#tb 0: 1/30\n#media_type 0: video\n0, -1, 0, 1, 100, 0x12345678\n0, 0, 2, 1, 10, 0x12345678, F=0x0\n",
		"Track 1: video, default duration: 40.000ms (25.000 frames\nI frame, track 1, timestamp 00:00:00.000, size 100, adler 0x1\n")
}
