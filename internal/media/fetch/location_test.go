package fetch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func named(t *testing.T, operand string, o Options) Location {
	t.Helper()
	l, err := Named(operand, o)
	if err != nil {
		t.Fatal(err)
	}
	l.session.pause = 0
	return l
}

func resolve(t *testing.T, l Location, refs ...string) Location {
	t.Helper()
	for _, ref := range refs {
		var err error
		if l, err = l.Resolve(ref); err != nil {
			t.Fatal(ref, err)
		}
	}
	return l
}

func TestNameDropsSecrets(t *testing.T) {
	for operand, want := range map[string]string{
		"https://ann:secret@cdn.example/a%20b/c.m3u8?token=secret#secret": "https://cdn.example/a%20b/c.m3u8",
		"HTTP://cdn.example:81?secret":                                    "http://cdn.example:81",
		"https://ann:sec/ret@cdn.example/c.m3u8":                          "https://...",
		"https://ann:12/secret@cdn.example/c.m3u8":                        "https://...",
		"https://ann:12?secret@cdn.example/c.m3u8":                        "https://...",
		"https://cdn.example/c@2x.m3u8":                                   "https://cdn.example/c@2x.m3u8",
		"ftp://ann:secret@cdn.example/c":                                  "ftp://cdn.example/c",
		"what?.mp4":                                                       "what?.mp4",
	} {
		if got := Name(operand); got != want {
			t.Errorf("%s is shown as %s, want %s", operand, got, want)
		}
	}
}

// Nothing is read here, so no request is made.
func TestResolve(t *testing.T) {
	for _, c := range []struct {
		base string
		refs []string
		want string
	}{
		{"p/master.m3u8", []string{"v/index.m3u8", "../s%201.ts?token=x"}, "p/s 1.ts"},
		{"a.mpd", []string{"./", "video/", "", "1.m4s"}, "video/1.m4s"},
		{"p/a.mpd", []string{"q/..", "1.m4s"}, "p/1.m4s"},
		{"p/a.m3u8", []string{"100%.ts"}, "p/100%.ts"},
		{"p/a.m3u8", []string{"10:30.ts"}, "p/10:30.ts"},
		{"p/a.m3u8", []string{"file:///media/1.ts"}, "/media/1.ts"},
		{"https://h.example/p/a.m3u8?x", []string{"../v/", "1.ts?y"}, "https://h.example/v/1.ts"},
		{"https://h.example/p/a.m3u8", []string{"/media/1.ts"}, "https://h.example/media/1.ts"},
		{"https://h.example/p/a.m3u8", []string{"//g.example/1.ts"}, "https://g.example/1.ts"},
		{"https://h.example/p/a.m3u8", []string{"100%.ts?secret"}, "https://h.example/p/100%25.ts"},
		{"https://h.example/p/a.m3u8", []string{"10:30.ts"}, "https://h.example/p/10:30.ts"},
		{"https://h.example/p/a.m3u8", []string{"data:secret"}, "data://..."},
	} {
		if got := resolve(t, named(t, c.base, Options{}), c.refs...).String(); filepath.ToSlash(got) != c.want {
			t.Errorf("%s then %q is %s, want %s", c.base, c.refs, got, c.want)
		}
	}
}

func TestAnUnescapedNameIsFoundOnDisk(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "take#2%41.ts"), []byte("abc"), 0o600); err != nil {
		t.Fatal(err)
	}
	size, err := resolve(t, named(t, filepath.Join(dir, "a.m3u8"), Options{}), "take#2%41.ts").Size(t.Context())
	if size != 3 || err != nil {
		t.Error(size, err)
	}
}

func TestOnlyRegularFilesAreRead(t *testing.T) {
	manifest := named(t, filepath.Join(t.TempDir(), "a.m3u8"), Options{})
	for ref, want := range map[string]error{".": ErrRefused, "none.ts": fs.ErrNotExist} {
		l := resolve(t, manifest, ref)
		_, sizeErr := l.Size(t.Context())
		_, _, readErr := l.ReadAll(t.Context(), 1<<20)
		if !errors.Is(sizeErr, want) || !errors.Is(readErr, want) {
			t.Errorf("%s: %v and %v, want %v", ref, sizeErr, readErr, want)
		}
	}
}

func TestSameHost(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"http://a.example/x", "http://A.example:80/y"}:   true,
		{"http://a.example", "https://a.example"}:         true,
		{"https://a.example", "http://a.example"}:         false,
		{"https://a.example", "https://a.example:8443"}:   false,
		{"https://a.example", "https://cdn.a.example"}:    false,
		{"https://a.example", "https://a.example@b.test"}: false,
	} {
		if got := sameHost(Location{url: pair[0]}.parsed(), Location{url: pair[1]}.parsed()); got != want {
			t.Errorf("%v: %v", pair, got)
		}
	}
}
