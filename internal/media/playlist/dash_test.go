package playlist

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
)

// mpdOf returns an MPD of one adaptation set.
func mpdOf(attributes, set string) string {
	return "<MPD " + attributes + "><Period><AdaptationSet>" + set + "</AdaptationSet></Period></MPD>"
}

// templated returns an MPD of one representation, whose segments are named by their numbers.
func templated(attributes, timing string) string {
	return mpdOf(attributes, `<SegmentTemplate media="$Number$" `+timing+`</SegmentTemplate><Representation id="v"/>`)
}

const (
	fiveSeconds = `mediaPresentationDuration="PT5S"`
	longAgo     = `type="dynamic" availabilityStartTime="1970-01-01T00:00:00Z"`
)

var dashListings = []listing{
	{
		name: "inherited templates and BaseURLs",
		files: files{"m": `<MPD mediaPresentationDuration="P0Y0M0DT0H0M3.5S"><BaseURL> a/ </BaseURL><BaseURL>mirror/</BaseURL>
			<Period><SegmentTemplate timescale="10" duration="20"/><AdaptationSet><BaseURL>b/</BaseURL>
			<SegmentTemplate media="$RepresentationID$-$Bandwidth%04d$-$Number%03d$$$?x=1&y=2" initialization="$RepresentationID$.i"/>
			<Representation id="v" bandwidth="80"><BaseURL>../c/</BaseURL><SegmentTemplate startNumber="0"/></Representation>
			</AdaptationSet></Period></MPD>`},
		want: "v = [a/c/v.i] 0:a/c/v-0080-000$ 0+2 1:a/c/v-0080-001$ 2+1.5",
	},
	{
		name: "a timeline with open repeats and a jump",
		files: files{"m": mpdOf(`mediaPresentationDuration="PT12S"`, `<Representation id="v">
			<SegmentTemplate media="$Time%04d$" presentationTimeOffset="100"><SegmentTimeline>
			<S t="100" d="2" r="-1"/><S t="104" d="1" r="1"/><S t="107" d="3" r="-1"/></SegmentTimeline></SegmentTemplate></Representation>`)},
		want: "v = 1:0100 0+2 2:0102 2+2 3:0104 4+1 4:0105 5+1 | 5:0107 7+3 6:0110 10+3",
	},
	{name: "endNumber", files: files{"m": templated(fiveSeconds, `duration="1" startNumber="4" endNumber="5">`)}, want: "v = 4:4 0+1 5:5 1+1"},
	{name: "a rounded duration", files: files{"m": templated(fiveSeconds, `timescale="1000" duration="2499">`)}, want: "v = 1:1 0+2.499 2:2 2.499+2.499"},
	{name: "a sliver that exists", files: files{"m": templated(fiveSeconds, `duration="4.99">`), "2": "x"}, want: "v = 1:1 0+4.99 2:2 4.99+0.01"},
	{
		name:  "a timeline that runs past its period",
		files: files{"m": templated(fiveSeconds, `><SegmentTimeline><S d="5" r="2"/></SegmentTimeline>`), "2": "x"},
		want:  "v = 1:1 0+5 2:2 5+5",
	},
	{
		name: "a list, in a namespace",
		files: files{"m": `<d:MPD xmlns:d="x"><d:Period duration="PT4S"><d:AdaptationSet><d:SegmentList duration="2"><d:Initialization range="0-9"/></d:SegmentList>
			<d:Representation id="v"><d:BaseURL>f</d:BaseURL><d:SegmentList><d:SegmentURL mediaRange="10-19"/><d:SegmentURL media="g"/></d:SegmentList>
			</d:Representation></d:AdaptationSet></d:Period></d:MPD>`},
		want: "v = [f(10@0)] 1:f(10@10) 0+2 2:g 2+2",
	},
	{
		name: "periods",
		files: files{"m": `<MPD mediaPresentationDuration="PT7S">
			<Period duration="PT2S"><AdaptationSet><SegmentTemplate media="a$Number$" duration="2"/><Representation id="v"/></AdaptationSet></Period>
			<Period><AdaptationSet><SegmentTemplate media="ad$Number$" duration="3"/><Representation id="ad"/></AdaptationSet></Period>
			<Period start="PT5S"><AdaptationSet><SegmentTemplate media="b$Number$" duration="2"/><Representation id="v"/></AdaptationSet></Period></MPD>`},
		want: "v = 1:a1 0+2 | 1:b1 5+2\nad = 1:ad1 2+3",
	},
	{
		name:  "a file with no index",
		files: files{"m": mpdOf(fiveSeconds, `<Representation id="s"><BaseURL>s.vtt</BaseURL></Representation>`), "s.vtt": "WEBVTT\n\n\n\n"},
		want:  "s = 1:s.vtt(10@0) 0+5",
	},
	{
		name: "segments encrypted whole",
		files: files{"m": mpdOf(fiveSeconds, `<ContentProtection schemeIdUri="urn:mpeg:dash:sea:2012"/>
			<SegmentTemplate media="$Number$" duration="5"/><Representation id="v"/>`)},
		want: "v = sealed 1:1 0+5",
	},
	{
		name:  "dynamic, from its start, with a hole",
		files: files{"m": templated(longAgo, `duration="2">`), "1": "x", "2": "x", "4": "x"},
		want:  "v = 1:1 0+2 2:2 2+2 3:3 4+2 4:4 6+2 ...",
	},
	{
		name:  "dynamic, as it was published",
		files: files{"m": templated(longAgo+` publishTime="1970-01-01T00:10:00"`, `duration="2">`), "299": "x", "300": "x"},
		want:  "v = 299:299 596+2 300:300 598+2 ...",
	},
	{
		name:  "dynamic, with ends that are gone or yet to come",
		files: files{"m": templated(longAgo, `><SegmentTimeline><S d="2" r="9"/></SegmentTimeline>`), "8": "x", "9": "x"},
		want:  "v = 8:8 14+2 9:9 16+2 ...",
	},
	{
		name:  "dynamic, with a long hole",
		files: files{"m": templated(longAgo, `><SegmentTimeline><S d="1" r="6"/></SegmentTimeline>`), "1": "x", "7": "x"},
		want:  "v = 1:1 0+1 2:2 1+1 3:3 2+1 4:4 3+1 5:5 4+1 6:6 5+1 7:7 6+1 ...",
	},
	{name: "no timing", files: files{"m": templated(fiveSeconds, `>`)}, fault: "needs a @duration"},
	{name: "a bad duration", files: files{"m": templated(`minBufferTime="2s"`, `>`)}, fault: "line 1: @minBufferTime must be a duration"},
	{name: "no segments", files: files{"m": mpdOf("", `<Representation id="v"/>`)}, fault: "no BaseURL, SegmentList or SegmentTemplate"},
	{name: "cut off", files: files{"m": "<MPD>\n<Period><Adapt"}, fault: "line 2: the MPD is cut off"},
	{name: "a huge width", files: files{"m": strings.Replace(templated(fiveSeconds, `duration="1">`), "$Number$", "$Number%0999999999d$", 1)}, fault: "$Number%05d$"},
}

func TestDASHLists(t *testing.T) { checkListings(t, dashListings) }

func TestHugeMPDsArePastALimit(t *testing.T) {
	for _, text := range []string{
		templated(`mediaPresentationDuration="PT1000000000S"`, `duration="1">`),
		templated(`mediaPresentationDuration="P9999Y"`, `duration="1">`),
		templated(fiveSeconds, `timescale="1000000000" duration="1">`),
		templated(fiveSeconds, `><SegmentTimeline><S d="1" r="1000000000"/></SegmentTimeline>`),
		templated(fiveSeconds, `><SegmentTimeline><S d="4000000000" r="4000000000000"/></SegmentTimeline>`),
		mpdOf(`mediaPresentationDuration="PT900000S"`, `<SegmentTemplate duration="1" media="`+strings.Repeat("x", 9000)+`$Number$"/><Representation/>`),
		mpdOf("", strings.Repeat("<Representation/>", maxRenditions+1)),
		"<MPD>" + strings.Repeat("<a>", 100),
	} {
		if _, err := (files{"m": text}).describe(t); !errors.Is(err, ErrLimit) {
			t.Errorf("%.200s: got %v", text, err)
		}
	}
}

func TestAnOriginThatMakesUpSegmentsIsBoundedByTheClock(t *testing.T) {
	var requests atomic.Int64
	began := time.Now().Add(-1000*time.Hour - 30*time.Minute).UTC().Format(time.RFC3339)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		fmt.Fprint(w, templated(`type="dynamic" timeShiftBufferDepth="PT10H" availabilityStartTime="`+began+`"`, `duration="3600">`))
	}))
	defer server.Close()
	at, err := fetch.Named(server.URL+"/m", fetch.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := Open(t.Context(), at)
	if err != nil {
		t.Fatal(err)
	}
	list, err := p.List(t.Context(), p.Renditions[0])
	if err != nil || len(list.Segments) != 10 || list.Segments[9].Number != 1000 || requests.Load() > 12 {
		t.Errorf("got %+v, %v in %d requests", list, err, requests.Load())
	}
}
