package workload

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/vbrtui/vbrtui/trace/unit"
)

func readLog(t testing.TB, text string, o LogOptions) (*Workload, error) {
	return testEncoding.ReadLog(t.Context(), "log.csv", strings.NewReader(text), o)
}

// summary writes each request as time, id, segment, version and bytes.
func summary(w *Workload) string {
	var parts []string
	for _, r := range w.Requests {
		parts = append(parts, fmt.Sprint(r.Time, " ", w.Names[r.Video], "/", r.Segment-w.First[r.Video], " v", r.Version+1, " ", r.Size.Bytes()))
	}
	return strings.Join(parts, "; ")
}

func TestLogsAsPeopleSaveThem(t *testing.T) {
	const plain = "time,id,size\n10,a,1500\n11.5,b,20\n12,a,1500\n"
	var zipped bytes.Buffer
	z := gzip.NewWriter(&zipped)
	fmt.Fprint(z, plain)
	z.Close()
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	for name, c := range map[string]struct {
		text    string
		options LogOptions
	}{
		"plain":          {text: plain},
		"gzip":           {text: zipped.String()},
		"UTF-16":         {text: wide},
		"spreadsheet":    {text: "\ufeffRequests;;\r\n;;\r\nTime (s);Object ID;Size (bytes)\r\n10;a;1.500\r\n11,5;b;20\r\n12;a;1.500\r\n"},
		"quotes":         {text: `"size","url","ts"` + "\n" + `"1,500","a",10` + "\n20,b,11.5\n1500,a,12"},
		"comment header": {text: "# made on Monday\n# time obj_id obj_size\n10 a 1500\n11.5 b 20\n# joined\n12 a 1500\n"},
		"joined":         {text: "time,id,size\n10,a,1500\ntime,id,size\n11.5,b,20\n\n12,a,1500\n"},
		"no header":      {text: "10,a,1500\n11.5,b,20\n12,a,1500\n"},
		"units":          {text: "timeMs,id,size_kB\n10000,a,1.5\n11500,b,0.02\n12000,a,1.5\n"},
		"epoch in ms":    {text: "time,id,size\n1700000010000,a,1500\n1700000011500,b,20\n1700000012000,a,1500\n"},
		"dates":          {text: "time,id,size\n2024-05-31T23:59:59Z,a,1500\n2024-06-01T02:00:00.5+02:00,b,20\n2024-06-01 00:00:01,a,1500\n"},
		"out of order":   {text: "time,id,size\n11.5,b,20\n10,a,1500\n12,a,1500\n"},
		"no bytes":       {text: "time,id,size\n10,a,1500\n10,c,0\n11,c,-\n11.5,b,20\n12,a,1500\n"},
		"by name":        {"when,id,what,n\n10,1,a,1500\n11.5,2,b,20\n12,3,a,1500\n", LogOptions{TimeColumn: "When", IDColumn: "what", SizeColumn: "n"}},
		"by number":      {"a,x,1500,10\nb,x,20,11.5\na,x,1500,12\n", LogOptions{TimeColumn: "4", IDColumn: "1", SizeColumn: "3"}},
		"past a header":  {"p,q,r\na,1500,10\nb,20,11.5\na,1500,12\n", LogOptions{TimeColumn: "3", IDColumn: "1", SizeColumn: "2"}},
		"one ignored":    {"time,id,size,version\n10,a,1500,HTTP/2\n11.5,b,20,x\n12,a,1500,9\n", LogOptions{VersionColumn: "none"}},
	} {
		t.Run(name, func(t *testing.T) {
			w, err := readLog(t, c.text, c.options)
			if err != nil {
				t.Fatal(err)
			}
			if got, want := summary(w), "0s a/0 v1 1500; 1.5s b/0 v1 20; 2s a/0 v1 1500"; got != want {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestBadLogsAreRefusedByPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "log.csv: no requests",
		"time,id,size\n":                        "log.csv: no requests",
		"time,thing,size\n1,a,2\n":              "log.csv:1: no id column among time, thing, size: name it with --id-column",
		"1,a,2,3\n":                             "there is no header: give the id column's number with --id-column; the first row has 1 \"1\", 2 \"a\"",
		"time,id,size\n1,a,2\n2,b,lots\n":       `log.csv:3: the size "lots" is not a number of bytes`,
		"time,id,size\n1,a,-2\n":                `log.csv:2: the size "-2"`,
		"time,id,size\n1,a,99999999999999999\n": "up to 1 TB",
		"time,id,size\n1,a,1,000\n":             "log.csv:2: the size 1, followed by 000, could be one number or two",
		"time,id,size\n1,a,2\n2,b\n":            "log.csv:3: the size is missing",
		"time,id,size\n1,,2\n":                  "log.csv:2: the id is missing",
		"time,id,size\n01/02/2024,a,2\n":        `log.csv:2: the time "01/02/2024" is not seconds or a date`,
		"id,size,version\na,2,0\n":              "from 1 to 2",
		"id,size,version\na,2,3\n":              "--version-column none",
		"id,size,duration\na,2,0\n":             "log.csv:2: the duration is missing or zero",
		"id,size,duration,offset\na,2,1,4e9\n":  `the offset "4e9" is not a number of seconds`,
	} {
		if _, err := readLog(t, text, LogOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestGuessesAreNoted(t *testing.T) {
	for text, want := range map[string]string{
		"10,a,15\n":                          "guessed time, id, size",
		"time,id,size\n1700000010000,a,15\n": "milliseconds",
		"time,lbn,size\n2,a,1\n1,a,1\n":      "id (lbn)",
		"time,id,size\n2,a,1\n1,a,1\n":       "sorted",
		"id,size\na,1\nb,0\n":                "left out 1 row of no bytes",
		"time,id,size\n45443.77083,a,1\n":    "time_days",
		"id,size\na,1\n//host/b,1\n#c,1\n":   "2 rows; columns id, size\nleft out 1 comment line",
		"id,size,offset\na,1,4096\n":         "offset column is unused",
		"id,size,duration\na,1,90\n":         "--duration-column none",
		"id,size,offset,duration\na,1,0,4\n": "catalogue.segment",
	} {
		w, err := readLog(t, text, LogOptions{})
		if err != nil || !strings.Contains(strings.Join(w.Notes, "\n"), want) {
			t.Errorf("%q: got %+v (%v), want a note with %q", text, w, err, want)
		}
	}
}

func TestUnseenVersionsAreSizedByTheirShare(t *testing.T) {
	w, err := readLog(t, "id,size,version\na,30,2\nb,100,1\nb,70,2\nb,999,1\n", LogOptions{})
	if want := []unit.Bits{60 * 8, 30 * 8, 100 * 8, 70 * 8}; err != nil || !slices.Equal(w.Sizes, want) || w.Clocked {
		t.Errorf("got %+v (%v), want sizes %v", w, err, want)
	}
}

func TestRowsBecomePlaybacks(t *testing.T) {
	w, err := readLog(t, `time,id,size,offset,duration,session
0,a,900,30,90,x
90,a,300,120,30,x
120,a,600,300,60,x
125,a,60,0,60,y
`, LogOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got := summary(w); got != "0s a/0 v1 300; 30s a/1 v1 600; 1m30s a/2 v1 300; 2m0s a/5 v1 600; 2m5s a/0 v1 60" {
		t.Errorf("got %s", got)
	}
	if want := []Playback{{Session: 0}, {Session: 0, Seek: true}, {Session: 1}}; !slices.Equal(w.Playbacks, want) || w.Requests[1].Last || !w.Requests[2].Last {
		t.Errorf("got %+v and %+v", w.Playbacks, w.Requests)
	}
	// A half-watched segment is sized whole, and an unwatched one at the mean of 1860 B in 4 min.
	if w.Size(0, 0).Bytes() != 600 || w.Size(3, 0).Bytes() != 465 || w.Lengths[0] != 6*time.Minute {
		t.Errorf("got %+v", w.Catalogue)
	}
}

func TestALogMayNameGivenVideos(t *testing.T) {
	o := LogOptions{Videos: []Video{{"a.mp4", 90 * time.Second, []unit.Bits{800, 400}}, {"b.mp4", time.Minute, []unit.Bits{80}}}}
	w, err := readLog(t, "time,url,version\n0,b.mp4,1\n1,/films/a.mp4,2\n", o)
	if err != nil || summary(w) != "0s b.mp4/0 v1 10; 1s a.mp4/0 v2 50; 1m1s a.mp4/1 v2 25" {
		t.Errorf("got %+v (%v)", w, err)
	}
	if _, err := readLog(t, "time,url\n0,c.mp4\n", o); err == nil || !strings.Contains(err.Error(), `log.csv:2: the id "c.mp4"`) {
		t.Errorf("got %v", err)
	}
}

func TestManyIDsKeepTheirIdentity(t *testing.T) {
	log := []byte("id,size\n")
	for i := range 20_000 {
		log = fmt.Appendf(log, "n%d,1\n", i*i%4999)
	}
	w, err := readLog(t, string(log), LogOptions{})
	if err != nil || len(w.Names) != 2500 { // the squares modulo a prime
		t.Fatalf("got %d ids (%v)", len(w.Names), err)
	}
	for i, r := range w.Requests {
		if want := fmt.Sprint("n", i*i%4999); w.Names[r.Video] != want {
			t.Fatalf("row %d is for %s, want %s", i, w.Names[r.Video], want)
		}
	}
}

func TestAWrittenLogReadsBack(t *testing.T) {
	objects, err := readLog(t, "time,id,size,version\n0.1,\"a, b\",3,2\n7,c,4,1\n", LogOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range []*Workload{generate(t, testAudience, 5), objects} {
		var first, second strings.Builder
		if err := w.WriteLog(&first); err != nil {
			t.Fatal(err)
		}
		back, err := readLog(t, first.String(), LogOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if err := back.WriteLog(&second); err != nil || summary(back) != summary(w) || first.String() != second.String() {
			t.Errorf("%d requests changed on the way (%v)", len(w.Requests), err)
		}
	}
}

func FuzzReadLog(f *testing.F) {
	f.Add("time,id,size,version,offset,duration,session\n1,a,5,2,0,70,x\n80,a,5,1,70,1,x\n")
	f.Add("t;key;bytes\n2024-05-31 18:30;é;1,5\n")
	f.Add("#Fields: date time cs-uri-stem cs-uri-query sc-status sc-bytes\n2024-05-31 18:30:00 /a b 200 5\n")
	f.Add(`h - - [31/May/2024:23:59:59 +0000] "GET /a?b HTTP/1.1" 200 5 "-"`)
	f.Add(`{"ts":1,"request":"GET /a HTTP/2","size":5,"x":[{"y":"\u00e9"}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		w, err := Encoding{Segment: 24 * time.Hour, Shares: []float64{1, 0.5}}.ReadLog(t.Context(), "log", strings.NewReader(text), LogOptions{})
		if err != nil {
			return
		}
		for i, r := range w.Requests {
			if r.Size <= 0 || w.Size(r.Segment, int(r.Version)) <= 0 || r.Segment >= w.First[r.Video+1] || r.Time < w.Requests[max(i-1, 0)].Time {
				t.Fatalf("request %d is %+v", i, r)
			}
		}
	})
}
