package workload

import (
	"fmt"
	"strings"
	"testing"
)

const combinedRow = `192.0.2.1 - - [%s] "GET %s HTTP/1.1" 200 %d "-" "player/1.0 (X11; Linux)"` + "\n"

func TestFormsOfOneLog(t *testing.T) {
	combined := fmt.Sprintf(combinedRow, "31/May/2024:23:59:59 +0000", "/a", 1500) +
		fmt.Sprintf(combinedRow, "01/Jun/2024:02:00:00 +0200", "/b", 20) + fmt.Sprintf(combinedRow, "31/May/2024:17:00:01 -0700", "/a", 1500)
	for name, c := range map[string]struct{ text, note string }{
		"date and time":     {"date,time,url,bytes\n2024-05-31,23:59:59,/a,1500\n2024-06-01,00:00:00,/b,20\n2024-06-01,00:00:01,/a,1500\n", "date"},
		"between spaces":    {"Date Time URL Bytes\n31.05.2024 23:59:59 /a 1500\n01.06.2024 00:00:00 /b 20\n01.06.2024 00:00:01 /a 1500\n", ""},
		"month first":       {"time,date,url,bytes\n11:59:59 PM,5/31/2024,/a,1500\n12:00:00 AM,6/1/2024,/b,20\n12:00:01 AM,6/1/2024,/a,1500\n", ""},
		"day first":         {"date,time,url,bytes\n31/05/2024,23:59:59,/a,1500\n01/06/2024,00:00:00,/b,20\n01/06/2024,00:00:01,/a,1500\n", ""},
		"qualified names":   {"start_date,start_time,url,bytes\n2024-06-01,00:00:01,/a,1500\n2024-05-31,23:59:59,/a,1500\n2024-06-01,00:00:00,/b,20\n", "date (start_date)"},
		"order shown later": {"date,time,url,bytes\n01/06/2024,00:00:00,/b,20\n31/05/2024,23:59:59,/a,1500\n01/06/2024,00:00:01,/a,1500\n", ""},
		"one date":          {"date,time,url,bytes\n3/4/2024,10:00:00,/a,1500\n3/4/2024,10:00:01,/b,20\n3/4/2024,10:00:02,/a,1500\n", ""},
		"a code":            {"t,url,code,size\n0,/a,200,1500\n1,/b,200,20\n1,/c,404,9\n2,/a,200,1500\n", "1 error"},
		"other codes":       {"t,id,code,area_code,size\n0,/a,404,404,1500\n1,/b,500,500,20\n2,/a,404,404,1500\n", ""},
		"short keys": {`{"t":0,"req":{"method":"GET","url":"/a"},"res":{"statusCode":200},"bytes":1500}
{"t":1,"req":{"method":"GET","url":"/b"},"res":{"statusCode":200},"bytes":20}
{"t":1,"req":{"method":"PUT","url":"/b"},"res":{"statusCode":200},"bytes":2}
{"t":2,"req":{"method":"GET","url":"/c"},"res":{"statusCode":404},"bytes":9}
{"t":2,"req":{"method":"GET","url":"/a"},"res":{"statusCode":200},"bytes":1500}`, "1 error (status 400 and up), 1 request other"},
		"over midnight":   {"time,url,bytes\n23:59:59,/a,1500\n00:00:00,/b,20\n00:00:01,/a,1500\n", ""},
		"date and epoch":  {"date,time,url,bytes\n2024-05-31,10,/a,1500\n2024-05-31,11,/b,20\n2024-05-31,12,/a,1500\n", "date column is unused"},
		"HTTP in a table": {"id,time,method,url,status,bytes\n1,0,GET,/a,200,1500\n2,0,POST,/a,200,9\n3,1,get,/b,206,20\n4,1,GET,/c,404,9\n5,2,GET,/a,200,1500\n", "1 request for a range"},
		"other statuses":  {"time,method,id,status,size\n0,read,/a,HIT,1500\n1,write,/b,0,20\n2,read,/a,1,1500\n", ""},
		"pasted":          {"```\n" + combined + "```\n", ""},
		"pasted table":    {"```csv\nt,id,size\n1,/a,1500\n2,/b,20\n3,/a,1500\n```\n", ""},
		"combined":        {combined, ""},
		"cut off":         {combined + `192.0.2.1 - - [01/Jun/2024:00:00:02 +0000] "GET /c HTTP/1.1" 200 12`, "cut off in line 4"},
		"no request":      {`192.0.2.1 - a b [31/May/2024:00:00:00 +0000] "\x16\x03\"" 400 157` + "\n" + combined, "1 error"},
		"IIS": {"#Software: Microsoft Internet Information Services 10.0\r\n#Date: 2024-05-31 23:59:59\r\n" +
			"#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query sc-status sc-substatus sc-bytes cs-bytes time-taken\r\n" +
			"2024-05-31 23:59:59 192.0.2.1 GET /a - 200 0 1500 300 15\r\n2024-05-31 23:59:59 192.0.2.1 GET /a - 304 0 143 300 1\r\n" +
			"#Fields: date time sc-bytes cs-uri-stem\r\n2024-06-01 00:00:00 20 /b\r\n2024-06-01 00:00:01 1500 /a\r\n", "1 redirect"},
		"CloudFront": {"#Version: 1.0\n#Fields: date time x-edge-location sc-bytes cs-method cs-uri-stem sc-status cs(User-Agent) cs-uri-query\n" +
			"2024-06-01\t00:00:01\tAAA1\t1500\tGET\t/a\t200\ta player\t-\n2024-05-31\t23:59:59\tAAA1\t1500\tGET\t/a\t200\t-\t-\n" +
			"2024-06-01\t00:00:00\tAAA1\t20\tGET\t/b\t200\t-\t-\n2024-06-01\t00:00:00\tAAA1\t9\tGET\t/c\t000\t-\t-\n", "1 error"},
		"JSON Lines": {`{"time":1,"url":"/a","bytes":1500}` + "\n" + `{ "bytes": "20", "url": "\/b", "time": 2, "x": [1, {"y": "}"}] }` + "\n\n" + `{"time":3,"url":"/\u0061","bytes":1.5e3}`, ""},
		"JSON array": {"[\n" + `{"t":1,"id":"/a","size":1500},` + "\n" + `{"t":2,"id":"/b","size":20},` + "\n" + `{"t":3,"id":"/a","size":1500}` + "\n]\n", ""},
		"nested JSON": {`{"ts":0.5,"msg":"started"}` + "\n" + `{"ts":1,"request":{"method":"GET","uri":"/a"},"duration":0.01,"size":1500,"status":200}` + "\n" +
			`{"ts":2,"request":{"method":"GET","uri":"/b"},"duration":0.01,"size":20,"status":200}` + "\n" +
			`{"ts":3,"request":{"method":"GET","uri":"/a"},"duration":0.01,"size":1500,"status":200}` + "\n", "1 line with no id or size"},
	} {
		t.Run(name, func(t *testing.T) {
			w, err := readLog(t, c.text, LogOptions{})
			if err != nil {
				t.Fatal(err)
			}
			if got := summary(w); got != "0s /a/0 v1 1500; 1s /b/0 v1 20; 2s /a/0 v1 1500" || !strings.Contains(fmt.Sprint(w.Notes), c.note) {
				t.Errorf("got %s with %q", got, w.Notes)
			}
		})
	}
}

func TestAPointThatMayMarkThousandsIsNoted(t *testing.T) {
	for sizes, want := range map[string]int{"12.609\nb;919\nc;1.000": 1, "12.625\nb;0.5": 0} {
		w, err := readLog(t, "id;bytes\na;"+sizes+"\n", LogOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if strings.Count(fmt.Sprint(w.Notes), "marks thousands") != want {
			t.Errorf("%q: got %q", sizes, w.Notes)
		}
	}
}

func TestDaysKeepTheirOrder(t *testing.T) {
	log := "date,time,url,bytes\n"
	for i := range 12 {
		log += fmt.Sprintf("2024-05-0%d,%d:00:00,/day%[1]d,1000\n", 1+i/4, 10+i%4)
	}
	w, err := readLog(t, log, LogOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for i, r := range w.Requests {
		if int(r.Video) != i/4 || int(r.Time.Hours()) != i/4*24+i%4 {
			t.Errorf("request %d is %+v", i, r)
		}
	}
}

func TestQueriesAndColumnsOfAServersLog(t *testing.T) {
	combined := fmt.Sprintf(combinedRow+combinedRow, "31/May/2024:23:59:59 +0000", "/a?k=1", 5, "31/May/2024:23:59:59 +0000", "/a?k=2", 5)
	const extended = "#Fields: cs-uri-stem cs-uri-query sc-bytes\n/a k=1 5\n/a k=2 5\n"
	for _, c := range []struct {
		text    string
		options LogOptions
		want    string
	}{
		{combined, LogOptions{}, "[/a?k=1 /a?k=2]"},
		{combined, LogOptions{IDColumn: "path"}, "[/a]"},
		{combined, LogOptions{IDColumn: "1", SizeColumn: "8"}, "[192.0.2.1]"},
		{extended, LogOptions{}, "[/a?k=1 /a?k=2]"},
		{extended, LogOptions{IDColumn: "cs-uri-stem"}, "[/a]"},
		{extended, LogOptions{IDColumn: "2"}, "[k=1 k=2]"},
	} {
		if w, err := readLog(t, c.text, c.options); err != nil || fmt.Sprint(w.Names) != c.want {
			t.Errorf("%+v: got %+v (%v), want %s", c.options, w, err, c.want)
		}
	}
}

func TestBadServerLogsAreRefused(t *testing.T) {
	row := fmt.Sprintf(combinedRow, "31/May/2024:23:59:59 +0000", "/a", 5)
	for text, want := range map[string]string{
		row + "oops\n" + row:                                          `log.csv:2: "oops" is not a request`,
		strings.Replace(row, " 200 ", " 503 ", 1):                     "no requests, once these are left out: 1 error",
		"#Fields: date time cs-uri-stem cs-bytes\n":                   "log.csv:1: the log has no sizes",
		"#Fields: cs-uri-stem sc-bytes\n/a b 5\n":                     "log.csv:2: the row has 3 fields",
		"date,time,id,size\n1/2/2024,10:00,a,5\n2/2/2024,10:00,a,5\n": "day or the month first",
		"date,time,id,size\n13/02/2024,10:00,a,5\n,10:00,a,5\n":       "log.csv:3: the date is missing",
		`{"url":"a","bytes":5}` + "\n" + `{"url":"a",` + "\n":         "log.csv:2: expected a whole JSON object",
		`{"url":"a","bytes":5}` + "\n" + `{"url":"a"}` + "\n":         "log.csv:2: the size is missing",
		"[\n  {\n    \"url\": \"a\"\n  }\n]\n":                        "jq -c",
		`{"thing":"a","bytes":5}`:                                     "no id column among thing, bytes",
	} {
		if _, err := readLog(t, text, LogOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func BenchmarkReadLog(b *testing.B) {
	for _, form := range []struct{ name, head, row string }{
		{"CSV", "time,id,size\n", "%d,/v/%d.ts,%d\n"},
		{"combined", "", `192.0.2.1 - - [31/May/2024:23:59:%02d +0000] "GET /v/%d.ts HTTP/1.1" 200 %d "-" "player/1.0 (X11; Linux)"` + "\n"},
		{"W3C", "#Fields: date time cs-method cs-uri-stem cs-uri-query sc-status sc-bytes\n", "2024-05-31 23:59:%02d GET /v/%d.ts - 200 %d\n"},
		{"JSON", "", `{"time":%d,"method":"GET","url":"/v/%d.ts","status":200,"bytes":%d}` + "\n"},
	} {
		b.Run(form.name, func(b *testing.B) {
			const rows = 300_000
			log := []byte(form.head)
			for i := range rows {
				log = fmt.Appendf(log, form.row, i*60/rows, i*i%99991, 512+i%65536)
			}
			for text := string(log); b.Loop(); {
				if _, err := readLog(b, text, LogOptions{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(rows*b.N)/b.Elapsed().Seconds(), "rows/s")
		})
	}
}
