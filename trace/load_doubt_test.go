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
		{"frames in segments", "gen_time,size,segment\n0.0,9000,0\n0.1,1201,0\n0.2,800,1\n0.3,900,1\n", "9000 1201 800 900 @10", "u"},
		{"a frame's total", "frame,total_bytes,header_bytes\n0,9000,90\n1,1200,41\n2,800,77\n", "9000 1200 800 @25", "r"},
		{"a running total", "frame,total_bytes,slice_bytes\n0,9000,9000\n1,10200,1200\n2,11000,800\n", "9000 1200 800 @25", "r"},
		{"an unlabelled sum", "frame,size\n0,9000\n1,1200\n2,801\n,11001\n", "9000 1200 801 @25", "ruw"},
		{"a sum by chance", "100\n200\n301\n601\n", "100 200 301 601 @25", "ru"},
		{"a mixed row of units", "Frame\tType\tSize\n[No.]\t[IPB]\t[bit]\n0\tI\t9000\n1\tP\t1200\n2\tP\t804\n", "I1125 P150 P100.5 @25", "r"},
		{"numbered columns", ",0,1\n0,0.0,9000\n1,0.05,1201\n2,0.1,800\n3,0.15,900\n", "9000 1201 800 900 @20", "ru"},
		{"numbered columns alone", "0,1,2\n0,I,9000\n1,P,1201\n2,P,800\n", "I9000 P1201 P800 @25", "ru"},
		{"numbered under a title", "Reel\n,0,1\n0,I,9000\n1,P,1201\n2,P,800\n", "I9000 P1201 P800 @25", "ru"},
		{"a time series", "Time series of frames\n9000\n1201\n800\n", "9000 1201 800 @25", "ruw"},
		{"a payload", "frame,type,payload\n0,I,9000\n1,P,1201\n", "I9000 P1201 @25", "ruw"},
		{"access units", "frame,au_size\n0,9000\n1,1201\n", "9000 1201 @25", "ru"},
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
		fieldsOnLines.String(): "lines of their own",
		song.String():          "only audio",
	} {
		_, err := readString(t, input, trace.Options{})
		wantError(t, err, want)
	}
}

// rowsOf returns n rows that format makes of a row's number and of a size.
func rowsOf(n int, row func(k, size int) string) string {
	var b strings.Builder
	for k := range n {
		b.WriteString(row(k, 300+k*k*k*331%1009*7) + "\n")
	}
	return b.String()
}

func TestOtherTablesOfNumbersAreRefused(t *testing.T) {
	milliseconds := rowsOf(50, func(k, _ int) string { return fmt.Sprint(k * 40) })
	sizes := rowsOf(50, func(_, size int) string { return fmt.Sprint(size) })
	for name, c := range map[string]struct{ input, want string }{
		"rates of chunks":     {"chunk_index,num_frames,bitrate_per_chunk,chunk_size,duration\n0,90,146.9,1.0,3.0\n1,90,95.5,1.0,3.0\n", "rates of chunks"},
		"sizes of segments":   {"segment,duration,bytes\n0,4,900000\n1,4,120000\n", "chunks"},
		"groups of pictures":  {"start,n_frames,bytes\n0,48,900000\n2,48,120000\n", "chunks"},
		"a list of segments":  {"segment_size\n" + sizes, "chunks"},
		"numbered groups":     {"gop,bytes\n0,900000\n1,120000\n2,450000\n", "chunks"},
		"files":               {"900000 a0.ts\n120000 a1.ts\n", "chunks"},
		"an access log":       {`192.0.2.1 - - [31/May/2024:23:59:59 +0000] "GET /a HTTP/1.1" 200 5`, "proxy --log"},
		"mkvextract's":        {"# timestamp format v2\n" + milliseconds, "list of timestamps"},
		"named times":         {"frame_time_ms\n" + milliseconds, "lists times"},
		"times in words":      {"Presentation time in ms\n" + milliseconds, "lists times"},
		"times in a comment":  {"# timestamps (ms)\n" + milliseconds, "lists times"},
		"named rates":         {"Bitrate (kbps)\n" + sizes, "lists rates"},
		"rates in a comment":  {"# rate in kbit/s\n" + sizes, "lists rates"},
		"rates in JSON":       {`{"bitrates":[900,120,450]}`, "lists rates"},
		"seconds":             {rowsOf(50, func(k, _ int) string { return fmt.Sprintf("%.6f", float64(k)/30) }), "fractions"},
		"throughput":          {rowsOf(50, func(k, size int) string { return fmt.Sprintf("%d.0\t%.6f", 5*k, float64(size)/2311) }), "fractions"},
		"three decimals":      {rowsOf(50, func(_, size int) string { return fmt.Sprintf("%.3f", float64(size)/11) }), "fractions"},
		"fractions as a size": {"size\n5.1\n4.9\n4.7\n", "fractions"},
		"unknown names":       {"year,visitors\n2001,9000\n2002,1200\n2003,4500\n", "no size column"},
		"frame numbers":       {"frame_num\n" + rowsOf(50, func(k, _ int) string { return fmt.Sprint(k) }), "no size column"},
		"VMAF":                {`{"frames":[{"frameNum":0,"metrics":{"vmaf":91.5}},{"frameNum":1,"metrics":{"vmaf":90.1}}]}`, "picture quality"},
		"ping": {rowsOf(9, func(k, _ int) string {
			return fmt.Sprintf("64 bytes from 192.0.2.1: icmp_seq=%d ttl=64 time=1.5 ms", k)
		}), "network"},
		"messages": {rowsOf(50, func(k, size int) string { return fmt.Sprintf("worker %d finished job %d without errors", k, size) }), "no frames"},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := readString(t, c.input, trace.Options{})
			if err == nil {
				t.Fatalf("read %.60s with %v", digest(got), got.Notes)
			}
			wantError(t, err, c.want)
		})
	}
	if got := mustRead(t, "size\n5.1\n4.9\n", trace.Options{Column: "1"}); digest(got) != "5.125 4.875 @25" {
		t.Errorf("with --column: got %s", digest(got))
	}
}

func TestDoubtIsSpoken(t *testing.T) {
	timed := func(heading string, time func(k, size int) int) string {
		return heading + "\n" + rowsOf(50, func(k, size int) string { return fmt.Sprintf("%d,%d", time(k, size), size) })
	}
	for name, c := range map[string]struct {
		input  string
		fps    float64
		saying string
	}{
		"a ramp":                  {"0\n40\n80\n120\n", 25, "only rises"},
		"offsets":                 {rowsOf(20, func(k, size int) string { return fmt.Sprint(k*10_000 + size) }), 25, "only rises"},
		"a running total":         {"bytes\n" + rowsOf(20, func(k, size int) string { return fmt.Sprint(k*10_000 + size) }), 25, "only rises"},
		"a title or a name":       {"foreman\n900\n120\n450\n", 25, `column 1 "foreman"`},
		"a size of something":     {"step,batch_size\n0,900\n1,120\n", 25, `column 2 "batch_size"`},
		"bytes in each second":    {timed("time_s,bytes", func(k, _ int) int { return k }), 1, "unlikely 1 frames a second"},
		"packets":                 {timed("time_ms,length", func(k, _ int) int { return k }), 1000, "unlikely"},
		"the encoder's time":      {"Frame Bit/pic QP SnrY Time(ms)\n0 21000 28 37.4 250\n1 5200 28 36.8 6400\n2 6800 28 36.7 12600\n", 25, "encoder's running time"},
		"a quick encoder's":       {"frame,qp,bits,time_ms\n0,28,9000,20\n1,28,1200,31\n2,29,4500,75\n3,28,800,90\n", 25, "encoder's running time"},
		"time taken":              {timed("elapsed_time_ms,bytes", func(k, _ int) int { return 50 * k }), 25, "times something else"},
		"time to download":        {timed("download_duration_ms,bytes", func(_, size int) int { return size / 50 }), 25, "times something else"},
		"time spent on a frame":   {timed("time_ms,bytes", func(_, size int) int { return 200 - size/50 }), 25, "does not rise"},
		"quantisers":              {rowsOf(50, func(k, size int) string { return fmt.Sprint(k, " P ", 20+size%15) }), 25, "nothing says"},
		"pts, dts and duration":   {rowsOf(50, func(k, _ int) string { return fmt.Sprint(512*k+1024, 512*k, 512) }), 25, "nothing says"},
		"pts and duration":        {rowsOf(50, func(k, _ int) string { return fmt.Sprint(512*k, ",512") }), 25, "nothing says"},
		"a dump without sizes":    {rowsOf(50, func(k, _ int) string { return fmt.Sprintf("packet,%d,512,__", 512*k) }), 25, "hardly vary"},
		"readings by the second":  {timed("", func(k, _ int) int { return 1_700_000_000 + k }), 1, "unlikely 1 frames"},
		"and in milliseconds":     {rowsOf(50, func(k, size int) string { return fmt.Sprintf("17000000%02d000 %d", 2*k, size) }), 0.5, "unlikely 0.5 frames"},
		"segments of ten seconds": {timed("duration,size", func(_, _ int) int { return 10 }), 100, "unlikely"},
		"a sender's dump":         {rowsOf(50, func(k, size int) string { return fmt.Sprintf("%.2f id %d udp %d", float64(k)/50, k, size) }), 50, "packets"},
		"tshark's fields":         {"frame.time_relative,frame.len\n0.00,1400\n0.02,300\n", 50, "packets"},
		"a ladder":                {"name,bitrate,size\nlow,800,1200000\nhigh,2400,3600000\n", 25, "whole encodes"},
		"a capture":               {"Time,Protocol,Length\n0.00,UDP,1400\n0.02,UDP,300\n", 50, "packets"},
		"a rising reference":      {timed("ref,bytes", func(k, _ int) int { return 20 * k }), 25, "its name does not say so"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := mustRead(t, c.input, trace.Options{}); got.FrameRate.PerSecond() != c.fps || !strings.Contains(fmt.Sprint(got.Notes), c.saying) {
				t.Errorf("got %v fps with %v", got.FrameRate.PerSecond(), got.Notes)
			}
		})
	}
}

func TestBFramesAtTimeZero(t *testing.T) {
	for name, c := range map[string]struct {
		types string
		shown func(k int) int
	}{
		"coding order":  {"I" + strings.Repeat("PBB", 20), func(k int) int { return k + min(k, 1)*2 }},
		"display order": {strings.Repeat("IBBPBB", 10) + "P", func(k int) int { return k }},
		"a few rows":    {"IPBBPBBPBB", func(k int) int { return k + min(k, 1)*2 }},
	} {
		rows := rowsOf(len(c.types), func(k, size int) string {
			if c.types[k] == 'B' {
				return fmt.Sprintf("%d B 0 %d", k+1, size)
			}
			return fmt.Sprintf("%d %c %d %d", k+1, c.types[k], 50*c.shown(k), size)
		})
		for _, heading := range []string{"", "Frame Type Time[ms] Length[byte]\n"} {
			got := mustRead(t, heading+rows, trace.Options{})
			if got.Len() != len(c.types) || got.Sizes[1].Bytes() != 2617 || got.FrameRate.PerSecond() != 20 || got.Time(2) != 0.1 {
				t.Errorf("%s: got %s with %v", name, digest(got), got.Notes)
			}
		}
	}
}

func TestKeysAndTheLastLengthReadBack(t *testing.T) {
	got := mustRead(t, "frame,time_s,type,size_bytes,cumulative_bytes,key,duration_s\n0,0,I,900,900,1,0.1\n1,0.1,I,800,1700,0,0.1\n2,0.2,P,100,1800,0,7.8\n", trace.Options{})
	if !got.IsKey(0) || got.IsKey(1) || got.Types[1] != trace.TypeI || got.Duration() != 8 || len(got.Notes) > 0 {
		t.Errorf("got %s, lasting %v, with %v", digest(got), got.Duration(), got.Notes)
	}
}

func TestAnExportIsNotDoubted(t *testing.T) {
	rows := rowsOf(20, func(k, _ int) string { return fmt.Sprintf("%d,%d,%d,%d", k, k, 100+k, (k+1)*(200+k)/2) })
	if got := mustRead(t, "frame,time_s,size_bytes,cumulative_bytes\n"+rows, trace.Options{}); got.Len() != 20 || len(got.Notes) > 0 {
		t.Errorf("got %s with %v", digest(got), got.Notes)
	}
}
