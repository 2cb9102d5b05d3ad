package audit

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
	"github.com/vbrtui/vbrtui/internal/testing/servertest"
)

func TestFFmpegsDASHModes(t *testing.T) {
	for name, mode := range map[string]string{
		"timeline":           "",
		"duration":           "-use_timeline 0",
		"list":               "-use_template 0",
		"a fragment a frame": "-streaming 1",
	} {
		t.Run(name, func(t *testing.T) {
			s := newStudio(t)
			s.FFmpeg(toDASH, mode, "m.mpd")
			result := s.audit("m.mpd")
			for i, selector := range []string{"v", "a"} {
				if r, want := result.Renditions[i], s.directDASH(i, selector, result.Renditions[i].Segments); r.Segments < 5 || !near(r.Measured, want, want*1e-6) {
					t.Errorf("%s: got %v, want %v", selector, r.Measured, want)
				}
			}
			if got := found(s.fix("m.mpd")); got != "" {
				t.Errorf("once fixed, found %s", got)
			}
			declared := int(s.audit("m.mpd").Renditions[0].Declared)
			s.edit("m.mpd", fmt.Sprintf(`bandwidth="%d"`, declared), fmt.Sprintf(`bandwidth="%d"`, declared-1))
			if got := found(s.audit("m.mpd")); got != "bandwidth" {
				t.Errorf("a bit a second short, found %q", got)
			}
		})
	}
}

// The same fragments need the same rate however they are named and indexed, but for the index's own bytes.
func TestOtherWaysToTheSameFragments(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg(toDASH, "-an m.mpd")
	want := s.directDASH(0, "v", 5)
	s.FFmpeg(toDASH, "-an -media_seg_name t$Time$.m4s time.mpd")
	s.FFmpeg(toDASH, "-an -single_file 1 ranges.mpd")
	s.FFmpeg(toDASH, "-an -single_file 1 -global_sidx 1 global.mpd")
	s.FFmpeg("-i in.mp4 -an -c copy -min_frag_duration 1900000 -movflags frag_keyframe+empty_moov+global_sidx absolute.mp4")
	for _, file := range []string{"ranges-stream0.mp4", "global-stream0.mp4", "absolute.mp4"} {
		s.Write(file+".mpd", []byte(`<MPD minBufferTime="PT4S"><Period><AdaptationSet><Representation id="0"><BaseURL>`+file+
			`</BaseURL><SegmentBase/></Representation></AdaptationSet></Period></MPD>`))
	}
	for _, name := range []string{"time.mpd", "ranges.mpd", "global.mpd", "ranges-stream0.mp4.mpd", "global-stream0.mp4.mpd", "absolute.mp4.mpd"} {
		result := s.audit(name)
		if r := result.Renditions[0]; r.Segments != 5 || !near(r.Measured, want, want*0.003) || found(result, Bandwidth) != "" {
			t.Errorf("%s: %d segments need %v, want %v; found %s", name, r.Segments, r.Measured, want, found(result))
		}
	}
}

func TestWebM(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg("-i in.mp4 -an -c:v libvpx -deadline realtime -g 50 -keyint_min 50 -f webm -dash 1 v.webm")
	s.FFmpeg("-f webm_dash_manifest -i v.webm -c copy -map 0 -f webm_dash_manifest -adaptation_sets id=0,streams=0 cues.mpd")
	s.FFmpeg("-i v.webm -c copy -f dash -seg_duration 2 -dash_segment_type webm files.mpd")
	s.edit("cues.mpd", `minBufferTime="PT1S"`, `minBufferTime="PT4S"`)
	packets := cliptest.Probe(t, s.Path("v.webm")).Packets
	var want float64
	for i, start := range packets {
		for _, p := range packets[i:] {
			if strings.HasPrefix(start.Flags, "K") {
				want = max(want, 8*float64(p.Pos+p.Size-start.Pos)/(4+*p.DTS-*start.DTS))
			}
		}
	}
	for _, name := range []string{"cues.mpd", "files.mpd"} {
		result := s.fix(name)
		if r := result.Renditions[0]; r.Segments != 5 || !near(r.Measured, want, want*0.003) || found(result) != "" {
			t.Errorf("%s: %d segments need %v, want %v; found %s", name, r.Segments, r.Measured, want, found(result))
		}
	}
}

func TestFaultsOfADASHPackage(t *testing.T) {
	sound := newStudio(t)
	sound.FFmpeg(toDASH, "-an m.mpd")
	sound.fix("m.mpd")
	const second, last = "chunk-stream0-00002.m4s", "chunk-stream0-00005.m4s"
	for name, c := range map[string]struct {
		spoil    func(s studio)
		want     string
		measured bool
	}{
		"missing":   {func(s studio) { s.remove(last) }, "missing-segment@5", true},
		"cut":       {func(s studio) { s.Write(second, s.Read(second)[:3000]) }, "short-segment@2", true},
		"no media":  {func(s studio) { s.Write(second, []byte("\x01\x02\x03")) }, "not-checked@2", true},
		"no init":   {func(s studio) { s.remove("init-stream0.m4s") }, "missing-segment@1", false},
		"no buffer": {func(s studio) { s.edit("m.mpd", "minBufferTime", "x") }, "not-measured", false},
		"encrypted whole": {func(s studio) {
			s.edit("m.mpd", "<Representation", `<ContentProtection schemeIdUri="urn:mpeg:dash:sea:2012"/><Representation`)
		}, "not-measured", false},
		"a wrong timeline": {func(s studio) {
			s.edit("m.mpd", `d="25600" r="4"`, `d="25600" r="1"/><S d="24000"/><S d="25600" r="1"`)
		}, "drift@3", true},
		"dynamic":        {func(s studio) { s.remove(last); s.edit("m.mpd", "static", "dynamic") }, "", true},
		"dynamic, holed": {func(s studio) { s.remove(second); s.edit("m.mpd", "static", "dynamic") }, "missing-segment@2", true},
	} {
		t.Run(name, func(t *testing.T) {
			s := sound.copy(t)
			c.spoil(s)
			if result := s.audit("m.mpd"); found(result) != c.want || known(result.Renditions[0].Measured) != c.measured {
				t.Errorf("found %q and measured %v, want %q", found(result), result.Renditions[0].Measured, c.want)
			}
		})
	}
}

func TestEachPeriodIsHeldToItsOwnClaim(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg(toDASH, "-an m.mpd")
	period := func(first, seconds, bandwidth int) string {
		return fmt.Sprintf(`<Period duration="PT%dS"><AdaptationSet><Representation id="v" bandwidth="%d"><SegmentTemplate duration="2" startNumber="%d"
			initialization="init-stream0.m4s" media="chunk-stream0-$Number%%05d$.m4s"/></Representation></AdaptationSet></Period>`, seconds, bandwidth, first)
	}
	s.Write("m.mpd", []byte(`<MPD minBufferTime="PT4S">`+period(1, 10, 9_000_000)+period(1, 4, 1000)+`</MPD>`))
	result := s.audit("m.mpd")
	if r := result.Renditions; len(r) != 1 || r[0].Segments != 7 || r[0].Declared != 1000 || r[0].Peak.Time < 10 || found(result) != "bandwidth" {
		t.Errorf("got %+v", r)
	}
	if got := found(s.fix("m.mpd")); got != "" {
		t.Errorf("once fixed, found %s", got)
	}
	if claims := regexp.MustCompile(`bandwidth="\d+"`).FindAllString(string(s.Read("m.mpd")), -1); claims[0] == claims[1] {
		t.Errorf("both periods have %s", claims[0])
	}
}

func TestAFixNeverRenamesSegments(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg(toDASH, "-an -media_seg_name $Bandwidth$-$Number$.m4s m.mpd")
	fixed, undone, err := s.audit("m.mpd").Fix()
	if err != nil || string(fixed) != string(s.Read("m.mpd")) || len(undone) != 1 || undone[0].Rule != InNames {
		t.Errorf("got %v, %v and\n%s", undone, err, fixed)
	}
}

func TestALongRunOfMissingSegmentsIsCounted(t *testing.T) {
	s := studio{cliptest.NewStudio(t), t}
	s.Write("m.mpd", []byte(`<MPD minBufferTime="PT2S"><Period duration="PT1200S"><AdaptationSet>
		<SegmentTemplate media="$Number$" duration="1"/><Representation id="v" bandwidth="1"/></AdaptationSet></Period></MPD>`))
	if all := s.audit("m.mpd").Findings(); len(all) != 1000 || all[999].Count != 201 {
		t.Errorf("got %d findings, the last %+v", len(all), all[len(all)-1])
	}
	server := servertest.New(t, s.Path("."), servertest.Quirks{})
	if got := mustAudit(t, server.URL+"/m.mpd"); got.Verdict() != Fail || len(server.Requests()) > 1100 {
		t.Errorf("got %v after %d requests", got.Verdict(), len(server.Requests()))
	}
}

// Each half of a film that is split in two lists all of the film.
func TestAPeriodIsHeldOnlyToWhatItPlays(t *testing.T) {
	s := newStudio(t)
	s.FFmpeg(toDASH, "-an m.mpd")
	s.FFmpeg(toDASH, "-an -single_file 1 -global_sidx 1 one.mpd")
	want := s.directDASH(0, "v", 2)
	for _, listing := range []string{
		`<BaseURL>one-stream0.mp4</BaseURL><SegmentBase presentationTimeOffset="%d"/>`,
		`<SegmentTemplate presentationTimeOffset="%d" initialization="init-stream0.m4s" media="chunk-stream0-$Number%%05d$.m4s">
			<SegmentTimeline><S t="0" d="2" r="4"/></SegmentTimeline></SegmentTemplate>`,
	} {
		period := func(from, to int, bandwidth float64) string {
			return fmt.Sprintf(`<Period duration="PT%dS"><AdaptationSet><Representation id="v" bandwidth="%.0f">`+listing+
				`</Representation></AdaptationSet></Period>`, to-from, bandwidth, from)
		}
		s.Write("m.mpd", []byte(`<MPD minBufferTime="PT4S">`+period(0, 4, want+1)+period(4, 10, 9e9)+`</MPD>`))
		result := s.audit("m.mpd")
		if r := result.Renditions[0]; r.Segments != 5 || !near(r.Measured, want, want*0.003) || found(result) != "" || result.Notes[0].Count != 5 {
			t.Errorf("%d segments need %v, want %v; found %q", r.Segments, r.Measured, want, found(result))
		}
	}
}
