package trace_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/trace"
)

func TestLayoutsThatAreEasilyMisread(t *testing.T) {
	checkReadings(t, trace.Options{}, []reading{
		{"skipped frames", "1 I 0 9000\n2 P 40 1201\n3 P 440 800\n4 P 560 3100\n5 P 600 900\n6 P 760 700\n", "I9000 P1201 P800 P3100 P900 P700 @6.5789", "ru"},
		{"skipped at 29.97", "0 I 9000\n33 P 1201\n100 P 800\n133 P 3100\n267 P 900\n400 P 700\n", "I9000 P1201 P800 P3100 P900 P700 @12.5", "ru"},
		{"a frame's total", "frame,total_bytes,header_bytes\n0,9000,90\n1,1200,41\n2,800,77\n", "9000 1200 800 @25", "r"},
		{"a running total", "frame,total_bytes,slice_bytes\n0,9000,9000\n1,10200,1200\n2,11000,800\n", "9000 1200 800 @25", "r"},
		{"an unlabelled sum", "frame,size\n0,9000\n1,1200\n2,801\n,11001\n", "9000 1200 801 @25", "ruw"},
		{"a sum by chance", "100\n200\n301\n601\n", "100 200 301 601 @25", "ru"},
		{"a mixed row of units", "Frame\tType\tSize\n[No.]\t[IPB]\t[bit]\n0\tI\t9000\n1\tP\t1200\n2\tP\t804\n", "I1125 P150 P100.5 @25", "r"},
		{"numbered columns", ",0,1\n0,0.0,9000\n1,0.05,1201\n2,0.1,800\n3,0.15,900\n", "9000 1201 800 900 @20", "ru"},
		{"audio by value", "type,time,size\nvideo,0,9000\naudio,0.01,400\nvideo,0.05,1201\naudio,0.06,401\n", "9000 1201 @20", "uw"},
		{"a rate before a bitrate", "# 352x288, 30 fps, 500 kb/s\n9000\n1201\n", "9000 1201 @30", "u"},
		{"an encoder's speed", "# encoded 2 frames, 412.5 fps, 500 kb/s\n9000\n1201\n", "9000 1201 @25", "ru"},
		{"compact with durations", "duration=512|size=9000|pos=48\nduration=512|size=1201|pos=9048\n", "9000 1201 @25", "r"},
	})
}

func TestDoubtIsRefused(t *testing.T) {
	var fieldsOnLines, song strings.Builder
	song.WriteString("packet|codec_type=video|stream_index=1|size=5000|flags=K_\n")
	for k := range 60 {
		fmt.Fprintf(&fieldsOnLines, "%d\n%d\n", 3600*k, 200+k*k%97*40)
		fmt.Fprintf(&song, "packet|codec_type=audio|stream_index=0|size=%d|flags=K_\n", 400+k%3)
	}
	for input, want := range map[string]string{
		"frame,encoded,target_size\n0,9000,2500\n1,1200,2500\n2,800,2500\n": "--column",
		"data,packet_size\n9000,1400\n1200,1400\n800,1400\n":                "--column",
		fieldsOnLines.String():        "lines of their own",
		song.String():                 "only audio",
		"#EXTM3U\n#EXTINF:4,\na.ts\n": "playlist",
	} {
		_, err := readString(t, input, trace.Options{})
		wantError(t, err, want)
	}
}
