package report

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/view/figure"
)

func screen() Files {
	table := figure.NewTable([]figure.Column{{Name: "n", Kind: figure.KindCount}}, [][]figure.Cell{{figure.Number(7)}})
	return Files{Chart("a", figure.Chart{Title: "a"}, ""), Table("b", table)}
}

func TestSaysWhatItWouldOverwrite(t *testing.T) {
	b, dir := screen(), filepath.Join(t.TempDir(), "not", "yet")
	if existing := b.Existing(dir); existing != nil {
		t.Fatalf("found %q in no directory", existing)
	}
	if err := b.Write(t.Context(), dir, nil); err != nil {
		t.Fatal(err)
	}
	if existing := b.Existing(dir); !slices.Equal(existing, []string{filepath.Join(dir, "a.svg"), filepath.Join(dir, "b.csv")}) {
		t.Errorf("found %q", existing)
	}
	if content, _ := os.ReadFile(filepath.Join(dir, "b.csv")); string(content) != "n\n7\n" {
		t.Errorf("b.csv holds %q", content)
	}
}

func TestWritesNothingIfOneFileIsAnInput(t *testing.T) {
	dir, input := t.TempDir(), filepath.Join(t.TempDir(), "trace")
	if err := errors.Join(os.WriteFile(input, []byte("mine"), 0o600), os.Link(input, filepath.Join(dir, "b.csv"))); err != nil {
		t.Fatal(err)
	}
	err := screen().Write(t.Context(), dir, []string{input})
	if files, _ := os.ReadDir(dir); err == nil || !strings.Contains(err.Error(), "it is the input") || len(files) != 1 {
		t.Errorf("got %v, leaving %v", err, files)
	}
}

func TestCancelledWriteLeavesNoFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	err := screen().Write(ctx, dir, nil)
	if files, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(files) != 0 {
		t.Errorf("got %v, leaving %v", err, files)
	}
}

func TestFolders(t *testing.T) {
	for paths, want := range map[string]string{
		"a/one.mp4 b/two.txt.gz -":           "one two-txt stdin",
		"film.mp4 film.mkv":                  "film-mp4 film-mkv",
		"/x/hi/film.mp4 /x/lo/film.mp4":      "hi-film lo-film",
		"a/x/f.ts b/x/f.ts g.ts":             "a-x-f b-x-f g",
		"f.txt f.txt f-2.txt":                "f f-2 f-2-2",
		"F.txt f.txt":                        "F f-2",
		"../.. 映画.mkv a:b*?\x1b.txt .hidden": "trace 映画 a-b hidden",
	} {
		if got := strings.Join(Folders(strings.Fields(paths)), " "); got != want {
			t.Errorf("%q: got %q, want %q", paths, got, want)
		}
	}
}

func TestEscape(t *testing.T) {
	for given, want := range map[string]string{
		"t_peak at 1:33 (2.5%)":      "t_peak at 1:33 (2.5%)",
		"![x](http://h/i) <img>":     `!\[x\](http\://h/i) \<img\>`,
		"*a* __b__ `c` d|e $f$ &lt;": "\\*a\\* \\_\\_b\\_\\_ \\`c\\` d\\|e \\$f\\$ \\&lt;",
		"a\n# b":                     `a\\x0a\# b`,
	} {
		if got := escape(given); got != want {
			t.Errorf("%q: got %s, want %s", given, got, want)
		}
	}
}
