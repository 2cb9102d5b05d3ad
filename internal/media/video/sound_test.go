package video

import (
	"slices"
	"sort"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media"
	"github.com/vbrtui/vbrtui/internal/testing/cliptest"
)

func loadAsking(t *testing.T, s cliptest.Studio, name string, ask func(*media.Source)) (*media.Frames, error) {
	src := cliptest.File(s.Read(name))
	src.Path = s.Path(name)
	ask(&src)
	return Read(t.Context(), src)
}

func audio(stream int) func(*media.Source) { return func(src *media.Source) { src.Audio = &stream } }

// withSound follows the definition, on ffprobe's packets and times.
func withSound(t *testing.T, path, stream string) []int {
	frames := cliptest.Probe(t, path)
	sizes, times := frames.Sizes(), decodeTimes(path, frames)
	for _, p := range cliptest.Probe(t, path, "-select_streams", stream).Packets {
		sizes[max(0, sort.Search(len(times), func(k int) bool { return times[k] > *p.DTS })-1)] += p.Size
	}
	return sizes
}

func TestSoundGoesToTheFrameDecodedAtOrBeforeIt(t *testing.T) {
	t.Parallel()
	s := cliptest.NewStudio(t)
	s.FFmpeg(picture, x264, "video.mp4")
	const copied = "-map 0 -map 1 -c:v copy "
	outputs := []string{
		"-c:a aac aac.mp4", "-c:a aac -movflags frag_keyframe+empty_moov fragmented.mp4", "-c:a aac -movflags negative_cts_offsets negative.mp4",
		"-c:a aac -output_ts_offset 3 late.mp4", "-c:a pcm_s16le pcm.mov", "-c:a pcm_s24le -ac 2 wide.mov",
		"-c:a aac aac.mkv", "-c:a libopus opus.mkv", "-c:a ac3 -ar 48000 ac3.mkv",
		"-c:a aac aac.ts", "-c:a aac -mpegts_flags latm latm.ts", "-c:a mp2 -ar 44100 -b:a 64k mp2.ts", "-c:a libmp3lame mp3.ts", "-c:a libopus opus.ts",
		"-c:a ac3 -ar 44100 -b:a 32k ac3.ts", "-c:a eac3 -ar 48000 eac3.ts", "-c:a ac3 -ar 48000 ac3.m2ts", "-c:a aac aac.m2ts", "-c:a pcm_bluray -ar 48000 pcm.m2ts",
		"-c:a dca -strict -2 -ar 48000 dts.ts", "-c:a aac aac.flv",
	}
	s.FFmpeg("-i video.mp4", sound, copied+strings.Join(outputs, " "+copied))
	s.Run("mkvmerge", "-q -o laced.mkv ac3.mkv")
	if layout, err := Tracks(t.Context(), cliptest.File(s.Read("laced.mkv"))); err != nil ||
		layout.Tracks[1].Samples[1].End-layout.Tracks[1].Samples[0].End != layout.Tracks[1].Samples[1].Size {
		t.Errorf("mkvmerge laced nothing: %v", err)
	}
	for _, output := range append(outputs, "laced.mkv") {
		name := output[strings.LastIndex(output, " ")+1:]
		t.Run(name, func(t *testing.T) {
			got, err := loadAsking(t, s, name, audio(-1))
			if (cliptest.Case{Sizes: withSound(t, s.Path(name), "a:0")}).Check(t, got, err); !got.Sound {
				t.Error("the sound is not declared")
			}
		})
	}

	once := withSound(t, s.Path("aac.ts"), "a:0")
	s.Write("joined.ts", slices.Repeat(s.Read("aac.ts"), 2))
	got, err := loadAsking(t, s, "joined.ts", audio(-1))
	cliptest.Case{Sizes: slices.Concat(once, once), Warns: []string{"the clock jumps"}}.Check(t, got, err)

	got, err = loadAsking(t, s, "video.mp4", audio(-1))
	if (cliptest.Case{Sizes: cliptest.Probe(t, s.Path("video.mp4")).Sizes(), Warns: []string{"finds no sound"}}).Check(t, got, err); got.Sound {
		t.Error("sound is declared")
	}
}

func TestChoiceOfSound(t *testing.T) {
	const options = "-map 0 -map 1 -map 1 -c:a aac -b:a:1 12k " + x264
	s := studioWith(t, picture+" "+sound, options)
	for _, name := range native {
		for stream, want := range map[int]cliptest.Case{
			-1: {Sizes: withSound(t, s.Path(name), "1")}, 2: {Sizes: withSound(t, s.Path(name), "2")},
			0: {Err: "--audio=0 is video, not audio"}, 3: {Err: "--audio=3: no such stream"},
		} {
			got, err := loadAsking(t, s, name, audio(stream))
			want.Check(t, got, err)
		}
	}
}

func TestTracksListWhatFFprobeDoes(t *testing.T) {
	s := studioWith(t, picture+" "+sound, "-c:a aac "+x264)
	for _, name := range native {
		layout, err := Tracks(t.Context(), cliptest.File(s.Read(name)))
		if err != nil || len(layout.Tracks) != 2 || layout.Damage != "" {
			t.Fatalf("%s: %+v, %v", name, layout, err)
		}
		for i, stream := range []string{"v:0", "a:0"} {
			track, packets := layout.Tracks[i], cliptest.Probe(t, s.Path(name), "-select_streams", stream).Packets
			if !slices.EqualFunc(track.Samples, packets, func(got Sample, want cliptest.Packet) bool {
				late := float64(got.PTS+track.Shift)/float64(track.TicksPerSecond) - *want.PTS
				placed := got.End > int64(want.Pos) && (name != "a.mp4" || got.End == int64(want.Pos+want.Size))
				return got.Size == int64(want.Size) && got.Key == (want.Flags[0] == 'K') && late*late < 1e-9 && placed && got.Duration > 0
			}) {
				t.Errorf("%s: stream %s is %+v", name, stream, track)
			}
		}
	}
}
