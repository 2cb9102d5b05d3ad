package playlist

import (
	"bytes"
	"testing"

	"github.com/vbrtui/vbrtui/internal/media/fetch"
)

func FuzzHLS(f *testing.F) {
	f.Add([]byte(ladder))
	fuzzManifest(f, hlsListings)
}

func FuzzMPD(f *testing.F) { fuzzManifest(f, dashListings) }

// fuzzManifest checks that whatever is read has sane segments, and can be rewritten.
func fuzzManifest(f *testing.F, seeds []listing) {
	for _, seed := range seeds {
		f.Add([]byte(seed.files["m"]))
	}
	// A URL that a local manifest names is refused, and so is all that it names:
	// whatever the fuzzer writes, nothing is opened.
	local, _ := fetch.Named("m", fetch.Options{})
	nowhere, _ := local.Resolve("http://example.invalid/m")
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := parse(data, nowhere, nowhere)
		if err != nil {
			return
		}
		p.spent.Store(MaxSegments - 1000) // so that a run is quick
		for _, r := range p.Renditions {
			list, err := p.List(t.Context(), r)
			if err != nil {
				continue
			}
			for _, s := range list.Segments {
				if !(s.Duration >= 0) || s.Offset < 0 || s.Length < -1 {
					t.Fatalf("%+v", s)
				}
			}
		}
		if same, err := p.Rewrite(nil); p.encoding == nil && (err != nil || !bytes.Equal(same, data)) {
			t.Fatalf("with no figures it became %q, %v", same, err)
		}
		fixed, err := p.Rewrite(sameFigures(p))
		if err != nil {
			t.Fatal(err)
		}
		if again, err := parse(fixed, nowhere, nowhere); err != nil || len(again.Renditions) != len(p.Renditions) {
			t.Fatalf("%q cannot be read again: %v", fixed, err)
		}
	})
}
