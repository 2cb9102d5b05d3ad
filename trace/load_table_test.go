package trace_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/trace"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A reading is an input, its digest and the topics of its notes.
type reading struct{ name, input, want, notes string }

func checkReadings(t *testing.T, opts trace.Options, readings []reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			got := mustRead(t, r.input, opts)
			if digest(got) != r.want || topics(got) != r.notes {
				t.Errorf("got %s with %v\nwant %s with %q", digest(got), got.Notes, r.want, r.notes)
			}
		})
	}
}

func TestHeaderLines(t *testing.T) {
	const rows = "800\n161\n402\n"
	checkReadings(t, trace.Options{}, []reading{
		{"none", rows, "800 161 402 @25", "ru"},
		{"all", "# title: Reel 60 fps\n# fps: 24\n# unit: bytes\n# gop: IBP\n" + rows, "I800 B161 P402 @24", ""},
		{"equals", "#fps=30000/1001\n#UNIT=Bits\n#pattern=ipp\n" + rows, "I100 P20.125 P50.25 @29.97", ""},
		{"spaces", "# fps 50\n# unit bits\n# GOP IB\n" + rows, "I100 B20.125 I50.25 @50", ""},
		{"one line", "# fps=30 unit=bytes gop=IPB\n" + rows, "I800 P161 B402 @30", ""},
		{"words", "% Frame rate: 30 FPS\n% frame sizes in bits\n" + rows, "100 20.125 50.25 @30", ""},
		{"in passing", "// a test card, 29,97 fps, bytes\n" + rows, "800 161 402 @29.97", ""},
		{"key overrules", "# shot at 60 fps\n# fps: 30\n" + rows, "800 161 402 @30", "u"},
		{"group lengths", "# GoP pattern: G4B1\n" + rows, "I800 B161 P402 @25", "ru"},
		{"statistics state no unit", "# Minimum Frame Size (Bytes): 20\n# Mean size in bytes: 56\n" + rows, "800 161 402 @25", "ru"},
		{"rate of data", "# Data rate: 10 Mbps\n# encoded at a rate in kbit/s\n" + rows, "800 161 402 @25", "ru"},
		{"below the rows", rows + "# fps: 12\n# unit: bits\n", "100 20.125 50.25 @12", ""},
		{"variable", "# fps: variable\n" + rows, "800 161 402 @25", "ru"},
		{"through a spreadsheet", "# fps: 30,\n\"# unit: bits\",\nI,800\nP,160\n", "I100 P20 @30", ""},
		{"kilo of either", "size (kb)\n1.5\n2\n", "1500 2000 @25", "ru"},
		{"bad pattern", "# gop: IBBX\n" + rows, "800 161 402 @25", "ruw"},
		{"kilobytes", "# unit: kB\n1.5\n0.25\n", "1500 250 @25", "r"},
	})
	for input, synthetic := range map[string]bool{
		"# title: Reel (synthetic)\n": true, "# title: Reel (synthetic)\n# synthetic: made by vbrtui synth --frames 3\n": true,
		"# title: Reel (real)\n# synthetic\n": true, "# title: Reel (real)\n": false, "# title: Reel (real)\n# synthetic: no\n": false,
	} {
		if got := mustRead(t, input+rows, trace.Options{}); got.Synthetic != synthetic || !strings.HasPrefix(got.Title, "Reel (") {
			t.Errorf("%q: title %q, synthetic %v", input, got.Title, got.Synthetic)
		}
	}
	if got := mustRead(t, "# title: Am\xe9lie\n"+rows, trace.Options{}); got.Title != "Amélie" {
		t.Errorf("title %q", got.Title)
	}
}

func TestLayouts(t *testing.T) {
	checkReadings(t, trace.Options{}, []reading{
		{"one frame", "500", "500 @25", "ru"},
		{"zeros", "0\n0\n0\n", "0 0 0 @25", "ru"},
		{"constant", "7\n7\n7\n", "7 7 7 @25", "ru"},
		{"rising", "100\n200\n300\n400\n", "100 200 300 400 @25", "ruw"},
		{"type last", "900 I\n120 b\n450 P\n", "I900 B120 P450 @25", "ru"},
		{"type first", "I 9\nB 1\nP 4\n", "I9 B1 P4 @25", "ru"},
		{"type on some rows", "900 I\n120\n450\n130\n", "I900 120 450 130 @25", "ru"},
		{"type on most rows", "900 I\n120 B\n450\n130 B\n", "I900 B120 450 B130 @25", "ru"},
		{"comment after a row", "900 # opening\n120\n450\n", "900 120 450 @25", "ru"},
		{"numbered", "1 900\n2 120\n3 450\n", "900 120 450 @25", "ru"},
		{"numbered and constant", "1 500\n2 500\n3 500\n", "500 500 500 @25", "ru"},
		{"size and quality", "900\t41.25\n120\t38.5\n450\t39.75\n", "900 120 450 @25", "ru"},
		{"size and quantiser", "900 22\n120 30\n450 26\n", "900 120 450 @25", "ru"},
		{"size and running total", "900 900\n120 1020\n450 1470\n130 1600\n", "900 120 450 130 @25", "ru"},
		{"coding order", "Frame No.\tFrametype\tTime[ms]\tLength [byte]\t}\n------\n1\t\tI\t\t0\t\t900\n2\t\tP\t\t120\t\t450\n3\t\tB\t\t40\t\t120\n4\t\tB\t\t80\t\t130\n",
			"I900 P450 B120 B130 @25", ""},
		{"single spaces", "Frame No. Frametype Time[ms] Length [byte]\n1 I 0 900\n2 P 50 450\n", "I900 P450 @20", ""},
		{"more names than columns", "# Frame   Time [ms]  Type  Size [Bit]  PSNR-Y [dB]  VQM (if exists)\n0\t0.00000\tIDR\t800\t40.125\n2\t66.66667\tP\t400\t39.5\n1\t33.33333\tB\t80\t38.1\n",
			"I100 P50 B10 @30", ""},
		{"unnamed milliseconds", "1\tI\t0\t900\n2\t P\t40\t450\n3\t P\t80\t120\n\t \t\n", "I900 P450 P120 @25", "ru"},
		{"unnamed, in coding order", "0 I 0 900\n3 P 120 450\n1 B 40 120\n2 B 80 130\n", "I900 P450 B120 B130 @25", "ru"},
		{"packet counts", "1\tH\t90000\t88\t0.000\n2\tP\t700\t1\t0.040\n3\tP\t20000\t20\t0.080\n", "I90000 P700 P20000 @25", "ru"},
		{"key flag", "-2.0\t9000.0\t1\n-1.95\t450.0\t0\n-1.9\t120.0\t0\n", "I9000 P450 P120 @20", "rtu"},
		{"bars in a comment", "% Nframe | type | X | timestamp | size (Bytes)\n% X is unused\n0 U 0. 0.0 900\n1 U 0. 0.1 450\n", "900 450 @10", ""},
		{"gaps", "# CSV Format: burstSizeBytes, timeToNextFrameSeconds\n900,0.02\n450,0.02\n120,0.0\n", "900 450 120 @50", ""},
		{"unit on each row", "30  \t[frames/second]\tFrame Rate\n0.1 \t[seconds]\tInitial Delay\n800\t\t[bits]\t\tI-Frame\n84\t\t[bits]\t\tB-Frame\n400\t\t[bits]\t\tP-Frame\n",
			"I100 B10.5 P50 @30", ""},
		{"plotbitrate", "time,size,pict_type\n0.0,800,I\n0.04,160,B\n0.08,400,P\n", "I800 B160 P400 @25", ""},
		{"bits and bytes", "size_bits,size_bytes\n800,100\n160,20\n", "100 20 @25", "r"},
		{"size among other counts", "tex_bits,mv_bits,size\n700,90,101\n100,70,22\n", "101 22 @25", "ru"},
		{"audio rows", "codec_type,pts_time,size\nvideo,0,900\naudio,0,300\nvideo,0.1,450\n", "900 450 @10", "w"},
		{"R", "\"size\" \"type\"\n\"1\" 900 \"I\"\n\"2\" 450 \"P\"\n", "I900 P450 @25", "ru"},
		{"pandas", ",0\n0,900\n1,120\n2,450\n", "900 120 450 @25", "ru"},
		{"Markdown", "```\n| frame | size |\n|---|---:|\n| 0 | 900 |\n| 1 | 120 |\n```\n", "900 120 @25", "ru"},
		{"clock times", "time,bytes\n0:00:59.9,900\n0:01:00.0,120\n", "900 120 @10", ""},
		{"epoch times", "timestamp,bytes\n1700000000.00,900\n1700000000.04,120\n", "900 120 @25", ""},
		{"90 kHz", "pts,bytes\n0,900\n3003,120\n6006,450\n", "900 120 450 @29.97", "r"},
		{"ticks of no known clock", "pts,bytes\n0,900\n512,120\n1024,450\n", "900 120 450 @25", "r"},
		{"times all equal", "time,bytes\n0,900\n0,120\n", "900 120 @25", "r"},
		{"missing time", "time_s,bytes\n0,900\nN/A,120\n0.2,450\n", "900 120 450 @10", "w"},
		{"bunched", "time_s,bytes\n0,1\n0,2\n0,3\n0,4\n0.4,5\n", "1 2 3 4 5 @10", "r"},
		{"unknown names", "a,b\n0,900\n1,120\n2,450\n", "900 120 450 @25", "ruw"},
		{"one line", "9, 1, 4, 1, 5, 9, 2, 6, 5, 3,\n", "9 1 4 1 5 9 2 6 5 3 @25", "ruw"},
		{"JSON objects", `[{"frame":0,"time_s":0,"type":"I","size_bytes":12.125},{"size_bytes":4,"frame":1,"time_s":0.05,"type":null}]`, "I12.125 4 @20", ""},
		{"JSON numbers", "[900, 120,\n 450]", "900 120 450 @25", "ru"},
		{"JSON lines", "{\"bytes\":900}\n{\"bytes\":120}\n", "900 120 @25", "r"},
		{"JSON pairs", `{"trace":{"rows":[[0.0,900],[0.1,120],[0.2,450]]}}`, "900 120 450 @10", "ru"},
	})
}

func TestAsPeopleSaveThem(t *testing.T) {
	const want = "I12609 B919 P7022 @25"
	checkReadings(t, trace.Options{}, []reading{
		{"semicolons", "time_s;type;bytes\n0;I;12609\n0,04;B;919\n0,08;P;7022\n", want, ""},
		{"thousands points", "time_s;type;bytes\n0;I;12.609\n0,04;B;919\n0,08;P;7.022\n", want, ""},
		{"thousands spaces", "time_s;type;bytes\n0;I;12\u00a0609\n0,04;B;919\n0,08;P;7 022\n", want, ""},
		{"quoted commas", "time_s,type,bytes\n0,I,\"12,609\"\n0.04,B,919\n0.08,P,\"7,022\"\n", want, ""},
		{"quoted decimal commas", "time_s,type,bytes\n0,I,12609\n\"0,04\",B,919\n\"0,08\",P,7022\n", want, ""},
		{"exponents", "TIME_S,TYPE,BYTES\n0e0,i,1.2609E+04\n4e-2,b,9.19e2\n8e-2,p,7022.0\n", want, ""},
		{"titles", "2001 in 35 mm,,\nExported,2024-05-01,\nRows,3,\n,,\ntime_s,type,bytes\n0,I,12609\n,,\n0.04,B,919\n\n0.08,P,7022\n,,\n", want, ""},
		{"title like ffprobe's row", "Video,2024-05-01\ntime_s,type,bytes\n0,I,12609\n0.04,B,919\n0.08,P,7022\n", want, ""},
		{"row of units", "time,type,size\nms,,bytes\n0,I,12609\n40,B,919\n80,P,7022\n", want, ""},
		{"units in cells", "time,type,size\n0 ms,I,12609 B\n40 ms,B,919 B\n80 ms,P,7022 B\n", want, ""},
		{"sep line", "sep=;\ntime_s;type;bytes\n0;I;12609\n0.04;B;919\n0.08;P;7022\n", want, ""},
		{"empty cells between tabs", "time_s\tnote\ttype\tbytes\n0\t\tI\t12609\n0.04\t\tB\t919\n0.08\t\tP\t7022\n", want, ""},
		{"total", "time_s,type,bytes\n0,I,12609\n0.04,B,919\n0.08,P,7022\nTotal,,20550\n", want, "w"},
		{"one column of commas", "12,609\n919\n7,022\n", "12609 919 7022 @25", "ruw"},
		{"leading zero shows one number", "12,609\n7,022\n", "12609 7022 @25", "ruw"},
		{"one column of points", "12.609\n919\n7.022\n", "12609 919 7022 @25", "ruw"},
		{"one column of spaces", "12 609\n919\n7 022\n", "12609 919 7022 @25", "ruw"},
		{"one column of decimal commas", "bytes\n1576,125\n877,75\n919\n", "1576.125 877.75 919 @25", "rw"},
		{"count shows two numbers", "1,609\n2,919\n3,122\n", "609 919 122 @25", "ru"},
		{"short group shows two numbers", "12,609\n14,85\n11,4122\n", "609 85 4122 @25", "ru"},
		{"words run together", "BURSTSIZEBYTES,TIMETONEXTFRAMESECONDS\n900,0.02\n450,0.02\n", "900 450 @50", ""},
		{"title or damaged row", "about 900\n120\n450\n", "120 450 @25", "ruw"},
		{"pasted JSON", "```json\n[900, 120]\n```", "900 120 @25", "ru"},
		{"DOS ending", "900\r\n120\r\n\x1a", "900 120 @25", "ru"},
		{"joined files", "\ufeff900\n\ufeff120\n", "900 120 @25", "ru"},
		{"fractions of a bit", "900.3333\n120.5\n", "900.375 120.5 @25", "ruw"},
	})
}

func TestCommaIsDecidedFarDown(t *testing.T) {
	rows := strings.Repeat("12,609\n14,377\n", 20_000)
	if got := mustRead(t, rows+"7,022\n", trace.Options{}); got.Sizes[0] != 12609*unit.Byte {
		t.Errorf("with a leading zero, the first size is %v bytes", got.Sizes[0].Bytes())
	}
	if got := mustRead(t, rows+"7,4022\n", trace.Options{}); got.Sizes[0] != 609*unit.Byte {
		t.Errorf("with a long group, the first size is %v bytes", got.Sizes[0].Bytes())
	}
}

func TestRefusals(t *testing.T) {
	long := strings.Repeat("900\n120\n", 2000)
	for _, c := range []struct{ input, want string }{
		{"", "in: the file is empty"},
		{" \n\n", "in: the file is empty"},
		{"# fps: 25\n", "in: found no frames"},
		{"frame,size\n", "in:1: found no frames"},
		{"900\n-5\n120\n", `in:2: the frame size "-5" is negative`},
		{"-5\n900\n120\n", `in:1: the frame size "-5" is negative`},
		{"-5\n", `in:1: the frame size "-5" is negative`},
		{"1 I 900\n2 P -5\n3 P 120\n", `in:2: the frame size "-5" is negative`},
		{"900\noops\n120\n", `in:2: "oops" is not a frame size`},
		{"900\n120\noops\n", `in:3: "oops" is not a frame size`},
		{"9o0\n120\n450\n", `in:1: "9o0" is not a frame size`},
		{"NaN\n120\n450\n", `in:1: "NaN" is not a frame size`},
		{"900\nInf\n450\n", `in:2: "Inf" is not a frame size`},
		{"900\n#DIV/0!\n450\n", `in:2: "#DIV/0!" is not a frame size`},
		{"900\n0x10\n450\n", `in:2: "0x10" is not a frame size`},
		{long + "\x1b[2J\n", `in:4001: "\x1b[2J" is not a frame size`},
		{"90000\n" + long + "12 609\n", "in:4002: \"12 609\" could be one number or two"},
		{long + "900 oops\n", "in:4001: \"900 oops\" has 2 fields"},
		{"900\n120\ntotal\n450\n", "in:3: "},
		{"900\n120\ntotal\n", "in:3: "},
		{"I oops\nP 450\nB 120\n", `in:1: "oops" is not a frame size`},
		{"time,size\n0,900\n0.1,\n0.2,450\n", "in:3: the frame size is missing"},
		{"time,size\nsoon,900\n0.1,120\n0.2,450\n", `in:2: "soon" is not a time`},
		{"time,size\n0,oops\n0.1,120\n0.2,450\n", `in:2: "oops" is not a frame size`},
		{"1 I 0 900\n2 P 450\n3 P 80 120\n4 P 120 130\n", "in:2: "},
		{"12,609\n14,377\n", `in:1: "12,609" could be one number or two`},
		{"type,size\nI,12,609\nB,919\n", `in:2: "12,609" could be one number or two`},
		{"type,size\nI,12,609\nB,1,919\n", `in:2: "12,609" could be one number or two`},
		{"12,609,I\n7,122,B\n11,391,P\n", "could be one number or two"},
		{"9000 4100\n1200 7700\n4500 2300\n", "--column: 1 (9000, 1200, 4500), 2 (4100, 7700, 2300)"},
		{"900 180000\n120 24000\n450 90000\n", "--column"},
		{"video_size,audio_size,alt_size\n", "no frames"},
		{"low_bytes,high_bytes\n900,4000\n120,900\n", `--column: 1 "low_bytes" (900, 120), 2 "high_bytes" (4000, 900)`},
		{"time,bitrate\n0,9000\n1,1200\n", "no size column"},
		{"frame,time_s,cumulative_bytes,buffer_bytes\n0,0,900,700\n1,0.1,1020,300\n", "no size column"},
		{"Start-Pos. Length LId TId QId\n0x00 461 0 0 0\n0x1cd 14 0 0 1\n", "NAL units"},
		{"# fps: 0\n900\n", `in:1: "0" is not a frame rate`},
		{"# fps: -25\n900\n", `in:1: "-25" is not a frame rate`},
		{"# fps: fast\n900\n", `in:1: "fast" is not a frame rate`},
		{"100\n200 300\n400\n", `in:2: "200 300" could be one number or two`},
		{"# unit: bit/s\n900\n", `in:1: "bit/s" is not a unit`},
		{"# unit: cells\n900\n", `in:1: "cells" is not a unit`},
		{"800 [bits] I\n100 [bytes] P\n", "in:2: the unit"},
		{"[{\"size\": 1},\n{\"size\" 2}]", "in:2: the JSON has an unexpected"},
		{`{"times":[0,1],"sizes":[900,120]}`, "two lists"},
		{`{"name":"vbrtui"}`, "no size column"},
		{"<html><body>12</body></html>", "lists no packets or frames"},
		{"PK\x03\x04\x14\x00\x00\x00\x08\x00\x00\x00", "unpack it"},
		{"in:0 out:0 type:I tex:1 mv:x misc:1;\n", `in:1: "mv:x" is not a count of bits`},
	} {
		t.Run(c.want, func(t *testing.T) {
			got, err := readString(t, c.input, trace.Options{})
			if err == nil {
				t.Fatalf("read %.40q as %.60s with %v", c.input, digest(got), got.Notes)
			}
			wantError(t, err, c.want)
		})
	}
}

func TestFlagsOverruleTheFile(t *testing.T) {
	checkReadings(t, trace.Options{FrameRate: unit.FrameRate{Num: 60, Den: 1}, Unit: trace.InBits}, []reading{
		{"unstated", "800\n160\n", "100 20 @60", ""},
		{"stated", "# fps: 30\n# unit: bytes\n800\n160\n", "100 20 @60", "w"},
		{"broken", "# fps: fast\n# unit: cells\ntime,size\n0,800\nsoon,160\n0.2,8\n", "100 20 1 @60", ""},
	})
	const table = "low,High [bytes]\n900,4000\n120,700\n"
	for column, want := range map[string]string{"1": "900 120 @25", "2": "4000 700 @25", "LOW": "900 120 @25", "high": "4000 700 @25"} {
		if got := digest(mustRead(t, table, trace.Options{Column: column})); got != want {
			t.Errorf("--column %s: got %s", column, got)
		}
	}
	for _, column := range []string{"0", "3", "middle"} {
		_, err := readString(t, table, trace.Options{Column: column})
		wantError(t, err, "no column", `1 "low"`)
	}
	checkReadings(t, trace.Options{Column: "2"}, []reading{{"two numbers", "12,609\n14,377\n", "609 377 @25", "ru"}})
}

func TestBitsAreInferredFromManyMultiplesOfEight(t *testing.T) {
	var rows strings.Builder
	for k := range 40 {
		fmt.Fprintln(&rows, 8*(100+k*k%37))
	}
	for input, want := range map[string]trace.SizeUnit{
		rows.String():                      trace.InBits,
		rows.String() + "801\n":            trace.InBytes,
		"# unit: bytes\n" + rows.String():  trace.InBytes,
		strings.Repeat("800\n1600\n", 100): trace.InBytes,
	} {
		if got := mustRead(t, input, trace.Options{}); got.Unit != want {
			t.Errorf("%.30q: got %s", input, got.Unit)
		}
	}
}

func TestPassLogs(t *testing.T) {
	const x264 = "#options: 64x64 fps=24/1 timebase=1/1000 cabac=1\n" +
		"in:0 out:0 type:I dur:200 q:25.1 tex:700 mv:60 misc:40 d:- ref:;\n" +
		"in:2 out:1 type:P dur:200 q:26.2 tex:300 mv:60 misc:40 d:- ref:0 ;\n" +
		"in:1 out:2 type:b dur:600 q:27.3 tex:20 mv:20 misc:44 d:s ref:0 ;\n"
	checkReadings(t, trace.Options{}, []reading{
		{"x264 at a varying rate", x264, "I100 P50 B10.5 @5", ""},
		{"cut off", x264 + "in:3 out:3 type:P dur:2 q:2 tex:31", "I100 P50 B10.5 @5", "w"},
		{"x265", "#options: fps=50/1 input-res=64x64\nin:0 out:0 type:i q:3 tex:700 mv:60 misc:40 icu:1.0 ;\n", "I100 @50", "w"},
		{"libavcodec", "in:0 out:0 type:1 q:9 itex:700 ptex:0 mv:60 misc:40 hbits:80;\nin:1 out:1 type:3 q:9 itex:8 ptex:8 mv:8 misc:8 hbits:80;\n", "I110 B14 @25", "rw"},
	})
}
