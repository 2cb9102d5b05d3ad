// Package proxy simulates a caching proxy between many viewers and the origin of
// a catalogue of videos, under replacement policies of three families: those
// that transcode, those that stream parts of one version, and those that cache
// layers. One engine runs them all on the same requests and takes the same
// measures; docs/proxy.md gives the model.
//
// Read a [Scenario], get a workload from [Scenario.Generate] or from a log, and
// [Scenario.Simulate] each of its [Scenario.Points]. The parameters are the keys
// of a TOML file rather than exported fields, so that there is one interface to
// keep stable. [Scenario.String] lists them.
package proxy

import (
	"bytes"
	"context"
	"embed"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/internal/notation"
)

//go:embed scenarios
var builtIn embed.FS

// Families returns the families of policies, the default first. Each names a
// built-in scenario, which differs in some keys from the one before it.
func Families() []string { return []string{"transcoding", "streaming", layeredFamily} }

const layeredFamily = "layered"

// BuiltIn returns the names that [ReadBuiltIn] knows: the [Families], and presets
// that follow the set-up and the metrics of one paper each.
func BuiltIn() []string { return append(Families(), "cacheprofit", "mpr") }

// ReadBuiltIn returns one of the [BuiltIn] scenarios.
func ReadBuiltIn(name string, overrides ...Override) (*Scenario, error) {
	switch {
	case slices.Contains(Families(), name):
		return Read("", strings.NewReader(fmt.Sprintf("family = %q", name)), overrides...)
	case slices.Contains(BuiltIn(), name):
		return Read(name, bytes.NewReader(builtInText(name)), overrides...)
	}
	return nil, notation.Unknown("scenario", name, BuiltIn())
}

func builtInText(name string) []byte {
	text, err := builtIn.ReadFile("scenarios/" + name + ".toml")
	if err != nil {
		panic(err)
	}
	return text
}

// A Scenario is a proxy, its network, its videos and its viewers, with the
// policies and capacities to try. It is safe for concurrent use.
type Scenario struct{ settings settings }

// An Override takes the place of one key of a scenario file.
type Override struct {
	Flag  string // how errors name it: "--capacity"
	Key   string // "viewers.sessions"
	Value string // without quotes; commas part a list
}

// Read reads a scenario in TOML. What it leaves out is as in the built-in one of
// its family, so an empty r gives the default and family = "layered" another.
// Name is used in errors, and the catalogue's files are looked for beside it.
func Read(name string, r io.Reader, overrides ...Override) (*Scenario, error) {
	flags := make([]sim.Override, len(overrides))
	for i, o := range overrides {
		flags[i] = sim.Override(o)
	}
	// A first reading finds the family, and a second lays the file over its defaults.
	var text bytes.Buffer
	s := &Scenario{settings{Family: Families()[0]}}
	if _, err := sim.Decode(name, io.TeeReader(r, &text), &s.settings, flags...); err != nil {
		return nil, err
	}
	s.settings = defaults(s.settings.Family)
	source, err := sim.Decode(name, &text, &s.settings, flags...)
	if err != nil {
		return nil, err
	}
	s.settings.fillClasses()
	if err := s.settings.check(); err != nil {
		return nil, source.Locate(err)
	}
	for i, file := range s.settings.Catalogue.Files {
		if !filepath.IsAbs(file) && source.Flag("catalogue.files") == "" {
			s.settings.Catalogue.Files[i] = filepath.Join(filepath.Dir(name), file)
		}
	}
	return s, nil
}

func defaults(family string) (s settings) {
	for _, f := range Families()[:slices.Index(Families(), family)+1] {
		if _, err := sim.Decode(f, bytes.NewReader(builtInText(f)), &s); err != nil {
			panic(fmt.Sprint("built-in scenario: ", err))
		}
	}
	return s
}

// Family returns one of [Families].
func (s *Scenario) Family() string { return s.settings.Family }

// Metrics returns the columns by which the scenario asks to be judged, if any.
// They are as written: this package does not know the columns' names.
func (s *Scenario) Metrics() []string { return slices.Clone(s.settings.Metrics) }

// Audience returns the viewers that [Scenario.Generate] draws.
func (s *Scenario) Audience() workload.Audience { return s.settings.audience() }

// Files returns the paths or patterns of the user's own videos, if any.
func (s *Scenario) Files() []string { return slices.Clone(s.settings.Catalogue.Files) }

// Encoding returns how the scenario cuts videos, with which to read them or a log.
func (s *Scenario) Encoding() workload.Encoding {
	return workload.Encoding{Segment: s.settings.Catalogue.Segment, Shares: slices.Clone(s.settings.Versions.Sizes)}
}

// Generate draws the scenario's viewers for some videos, or with none for
// synthetic videos that it also draws.
func (s *Scenario) Generate(ctx context.Context, videos []workload.Video, seed uint64) (w *workload.Workload, err error) {
	if len(videos) == 0 {
		if videos, err = s.Encoding().SynthesizeContext(ctx, s.settings.library(), seed); err != nil {
			return nil, err
		}
	}
	return s.Encoding().Generate(ctx, videos, s.settings.audience(), seed)
}
