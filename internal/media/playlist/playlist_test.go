package playlist

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
)

// files is the contents of a folder, whose manifest is named "m".
type files map[string]string

func (f files) open(t *testing.T) (*Package, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range f {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	at, err := fetch.Named("m", fetch.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Open(t.Context(), at)
}

// describe writes each rendition on a line, with its segments as "NUMBER:PART START+DURATION".
func (f files) describe(t *testing.T) (string, error) {
	t.Helper()
	p, err := f.open(t)
	if err != nil {
		return "", err
	}
	var lines []string
	for _, r := range p.Renditions {
		list, err := p.List(t.Context(), r)
		if err != nil {
			return "", err
		}
		words := []string{r.Name + " ="}
		var init *Part
		for _, s := range list.Segments {
			if s.Init != init {
				init, words = s.Init, append(words, "["+describePart(*s.Init)+"]")
			}
			for mark, set := range []bool{s.Discontinuity, s.Gap, s.Sealed} {
				if set {
					words = append(words, []string{"|", "gap", "sealed"}[mark])
				}
			}
			words = append(words, fmt.Sprintf("%d:%s %.6g+%.6g", s.Number, describePart(s.Part), s.Start, s.Duration))
		}
		if list.Live {
			words = append(words, "...")
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return strings.Join(lines, "\n"), nil
}

func describePart(p Part) string {
	name := filepath.ToSlash(p.Location.String())
	if p.Length < 0 && p.Offset == 0 {
		return name
	}
	return fmt.Sprintf("%s(%d@%d)", name, p.Length, p.Offset)
}

// A listing is a package, and either its description or the words of its error.
type listing struct {
	name        string
	files       files
	want, fault string
}

func checkListings(t *testing.T, listings []listing) {
	for _, c := range listings {
		t.Run(c.name, func(t *testing.T) {
			got, err := c.files.describe(t)
			if got != c.want || (err != nil) != (c.fault != "") || err != nil && !strings.Contains(err.Error(), c.fault) {
				t.Errorf("got\n%s\n%v\nwant\n%s\n%s", got, err, c.want, c.fault)
			}
		})
	}
}

func TestRecognise(t *testing.T) {
	for head, want := range map[string]bool{
		"#EXTM3U\n":            true,
		"\uFEFF\r\n#EXTM3U":    true,
		"# by hand\n#EXTM3U\n": true,
		"\xFF\xFE#\x00E\x00X\x00T\x00M\x003\x00U\x00": true,
		"<?xml version='1.0'?>\n<!-- a\nb -->\n<MPD>": true,
		"<dash:MPD xmlns:dash='x'>":                   true,
		"# frame sizes\n100\n#EXTM3U\n":               false,
		"<?xml version='1.0'?><ffprobe><MPD>":         false,
		"":                                            false,
	} {
		if got := Recognise([]byte(head)); got != want {
			t.Errorf("Recognise(%q) = %v", head, got)
		}
	}
}

func TestRewriteChangesOnlyTheFigures(t *testing.T) {
	utf16 := func(text string) string { return "\xFF\xFE" + strings.Join(strings.Split(text, ""), "\x00") + "\x00" }
	for _, c := range [][2]string{
		{
			"\uFEFF#EXTM3U\r\n# BANDWIDTH=1\r\n#EXT-X-STREAM-INF:AVERAGE-BANDWIDTH=1,NAME=\"a,BANDWIDTH=1\", BANDWIDTH=2 \r\nv",
			"\uFEFF#EXTM3U\r\n# BANDWIDTH=1\r\n#EXT-X-STREAM-INF:AVERAGE-BANDWIDTH=500,NAME=\"a,BANDWIDTH=1\", BANDWIDTH=900 \r\nv",
		},
		{"#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=2,X=1\nv\n", "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=900,AVERAGE-BANDWIDTH=500,X=1\nv\n"},
		{"#EXTM3U\n#EXT-X-STREAM-INF:X=1\nv\n", "#EXTM3U\n#EXT-X-STREAM-INF:X=1,BANDWIDTH=900,AVERAGE-BANDWIDTH=500\nv\n"},
		{"#EXTM3U\n#EXT-X-STREAM-INF\nv\n", "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=900,AVERAGE-BANDWIDTH=500\nv\n"},
		{utf16("#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=2\nv"), utf16("#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=900,AVERAGE-BANDWIDTH=500\nv")},
		{
			mpdOf("", "<!-- caf\xE9 --><Representation x=' bandwidth=\"1\"'\r\n bandwidth = '2'><SubRepresentation bandwidth='3'/></Representation><Representation id='b' />"),
			mpdOf("", "<!-- caf\xE9 --><Representation x=' bandwidth=\"1\"'\r\n bandwidth = '900'><SubRepresentation bandwidth='3'/></Representation><Representation bandwidth=\"900\" id='b' />"),
		},
	} {
		p, err := files{"m": c[0]}.open(t)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := p.Rewrite(sameFigures(p)); err != nil || string(got) != c[1] {
			t.Errorf("got\n%q, %v; want\n%q", got, err, c[1])
		}
	}
}

func sameFigures(p *Package) map[*Claim]Figures {
	figures := map[*Claim]Figures{}
	for _, r := range p.Renditions {
		for _, c := range r.Claims {
			figures[c] = Figures{Bandwidth: 900, Average: 500}
		}
	}
	return figures
}
