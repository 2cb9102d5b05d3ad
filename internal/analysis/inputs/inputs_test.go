package inputs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vbrtui/vbrtui/internal/testing/servertest"
	"github.com/vbrtui/vbrtui/trace"
)

const binary = "\x00\x01\x02\x03\x04\x05"

func media(segment string) string {
	return "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + segment + "\n#EXT-X-ENDLIST\n"
}

// enter makes a working directory of encodes, two packages and some clutter.
func enter(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	const variant = "#EXT-X-STREAM-INF:BANDWIDTH=1,CODECS="
	for name, content := range map[string]string{
		"d/crf10.mp4": binary, "d/crf9.mp4": binary, "d/Crf9.5.MKV": binary, "d/take2/a.ts": binary, "d/take10/deep/a.264": binary,
		"d/summary.csv": "1\n2\n", "d/app.ts": "export {}\n", "d/._crf9.mp4": binary, "d/.git/a.mp4": binary, "d/song.m4a": binary, "d/poster.jpg": binary,
		"d/hls/master.m3u8": "#EXTM3U\n" + variant + "\"avc1\"\nhi/a.m3u8?token=1\n" +
			variant + "\"avc1\"\nlo.m3u8\n" + variant + "\"mp4a.40.2\"\nsound.m3u8\n",
		"d/hls/hi/a.m3u8": media("1.ts"), "d/hls/hi/1.ts": binary,
		"d/hls/lo.m3u8": media("../lo.ts"), "d/lo.ts": binary,
		"d/hls/sound.m3u8": media("sound.ts"), "d/hls/sound.ts": binary, "d/hls/source.mp4": binary,
		"d/lone.m3u8": media("lone.ts"), "d/lone.ts": binary, "d/words.m3u8": media("1.vtt"),
		"empty/notes.txt": "1\n2\n", "one/a#b.mp4": binary,
	} {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	_ = os.Symlink("..", "d/take2/loop") // where links can be made
}

func one(t *testing.T, operand string) Input {
	t.Helper()
	in, _ := One(t.Context(), operand)
	return in
}

func wantNames(t *testing.T, got []string, want ...string) {
	t.Helper()
	for i := range got {
		got[i] = filepath.ToSlash(got[i])
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestAFolderGivesItsVideosAndRenditionsInNaturalOrder(t *testing.T) {
	enter(t)
	wantNames(t, Names(Expand(t.Context(), []string{"d", "-", "none.mp4"}, trace.Options{})),
		"d/Crf9.5.MKV", "d/crf9.mp4", "d/crf10.mp4", "d/hls/master.m3u8#hi/a.m3u8", "d/hls/master.m3u8#lo.m3u8", "d/hls/source.mp4",
		"d/lone.m3u8", "d/take2/a.ts", "d/take10/deep/a.264", "-", "none.mp4")
	packages, err := Packages(t.Context(), "d")
	if wantNames(t, packages, "d/hls/master.m3u8", "d/lone.m3u8", "d/words.m3u8"); err != nil {
		t.Error(err)
	}
}

func TestANameWorksAsAnOperand(t *testing.T) {
	enter(t)
	for _, in := range Expand(t.Context(), []string{"d", "one"}, trace.Options{}) {
		again := Expand(t.Context(), []string{in.Name}, trace.Options{})
		if len(again) != 1 || again[0].Name != in.Name || again[0].Path != in.Path || again[0].Rendition != in.Rendition {
			t.Errorf("%s gives %+v", in.Name, again)
		}
	}
}

func TestWhatCannotBeListedFailsToLoad(t *testing.T) {
	enter(t)
	ctx := t.Context()
	for want, in := range map[string]Input{
		"empty: this directory holds no video": Expand(ctx, []string{"empty"}, trace.Options{})[0],
		"d: this folder holds 9":               one(t, "d"),
		"use one of hi/a.m3u8, lo.m3u8":        Expand(ctx, []string{"d/hls/master.m3u8"}, trace.Options{Rendition: "sound.m3u8"})[0],
	} {
		if _, err := in.Load(ctx, nil, trace.Options{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	wantNames(t, []string{one(t, "one").Name}, "one/a#b.mp4")
}

func TestFilesHasAllOfAPackage(t *testing.T) {
	enter(t)
	got := Files(t.Context(), []Input{one(t, "d/hls/master.m3u8#lo.m3u8"), File("-"), Sample("starwars.txt")})
	slices.Sort(got)
	wantNames(t, slices.Compact(got), "-", "d/hls/hi/1.ts", "d/hls/hi/a.m3u8", "d/hls/lo.m3u8", "d/hls/master.m3u8", "d/hls/sound.m3u8", "d/hls/sound.ts", "d/lo.ts")
}

func TestAURLsRenditionsAreNamedWithoutItsSecrets(t *testing.T) {
	enter(t)
	home := servertest.New(t, "d/hls", servertest.Quirks{Query: "secret"}).URL
	operand := strings.Replace(home, "//", "//ann:secret@", 1) + "/master.m3u8?secret"
	wantNames(t, Names(Expand(t.Context(), []string{operand, operand + "#lo.m3u8"}, trace.Options{})),
		home+"/master.m3u8#hi/a.m3u8", home+"/master.m3u8#lo.m3u8", home+"/master.m3u8#lo.m3u8")
}

func TestASampleStandsInOnlyForAFileThatIsNotThere(t *testing.T) {
	t.Chdir(t.TempDir())
	load := func(path string) (*trace.Trace, error) { return File(path).Load(t.Context(), nil, trace.Options{}) }
	for _, path := range []string{"traces/starwars.txt", "./traces/terminator2.txt"} {
		if got, err := load(path); err != nil || !got.Synthetic || got.Notes[0].Topic != trace.Chosen {
			t.Errorf("%s: %v", path, err)
		}
	}
	for _, path := range []string{"starwars.txt", "mine/traces/starwars.txt", "traces/jaws.txt"} {
		if _, err := load(path); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s: %v", path, err)
		}
	}
	if err := errors.Join(os.Mkdir("traces", 0o700), os.WriteFile("traces/starwars.txt", []byte("100\n200\n300\n"), 0o600)); err != nil {
		t.Fatal(err)
	}
	if got, err := load("traces/starwars.txt"); err != nil || got.Len() != 3 {
		t.Errorf("the user's own file was passed over (%v)", err)
	}
}

func TestNaturalOrder(t *testing.T) {
	want := []string{"", "01", "1", "2", "10", "99999999999999999999999", "a", "A1", "a1", "a1b", "a02", "a10", "B"}
	for i, a := range want {
		for j, b := range want {
			if got := naturally(a, b); (got < 0) != (i < j) || (got == 0) != (i == j) {
				t.Errorf("%q against %q is %d", a, b, got)
			}
		}
	}
}
