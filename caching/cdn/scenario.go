package cdn

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Scenario is a network, its videos and its viewers, with the points at which
// to simulate them. It is safe for concurrent use.
type Scenario struct {
	// Notes tell what was guessed or looks unintended, a line each.
	Notes []string
	// Traces are the paths of the JSVM traces that were read.
	Traces []string

	settings  settings
	catalogue catalogue
}

// An Override takes the place of one key of a scenario file.
type Override struct {
	Flag  string // how errors name it: "--users"
	Key   string // "users.count"
	Value string // without quotes; commas part a list
}

// Read reads a scenario in TOML. What it leaves out is as in the paper's table
// I, so an empty r gives the default. Name is used in errors, and traces are
// looked for beside it.
func Read(ctx context.Context, name string, r io.Reader, overrides ...Override) (*Scenario, error) {
	s := &Scenario{settings: defaultSettings()}
	flags := make([]sim.Override, len(overrides))
	for i, o := range overrides {
		flags[i] = sim.Override(o)
	}
	source, err := sim.Decode(name, r, &s.settings, flags...)
	if err != nil {
		return nil, err
	}
	if name != "" && source.IsEmpty() {
		s.Notes = append(s.Notes, name+" sets no keys, so the defaults apply")
	}
	for i := range s.settings.Videos {
		v, key, folder := &s.settings.Videos[i], fmt.Sprintf("videos[%d].", i+1), filepath.Dir(name)
		if v.JSVM != "" && source.Flag(key+"jsvm") != "" {
			// The flag replaces whatever the file says of the layers.
			v.Rates, folder = nil, "."
			if source.Flag(key+"psnr_db") == "" {
				v.PSNR = nil
			}
		}
		if err := s.resolve(ctx, v, key, folder); err != nil {
			return nil, source.Locate(err)
		}
	}
	if err := s.settings.check(); err != nil {
		return nil, source.Locate(err)
	}
	s.catalogue = newCatalogue(s.settings.Videos)
	s.noteOddities()
	return s, nil
}

// resolve fills in what a video leaves out. Key begins the names of its keys.
func (s *Scenario) resolve(ctx context.Context, v *videoSettings, key, folder string) error {
	v.Count, v.Length = cmp.Or(v.Count, 1), cmp.Or(v.Length, paperLength)
	switch {
	case v.JSVM != "" && v.Rates != nil:
		return sim.Refuse(key+"jsvm", "this video has rates already: give rates or a trace, not both")
	case v.JSVM != "":
		if !filepath.IsAbs(v.JSVM) {
			v.JSVM = filepath.Join(folder, v.JSVM)
		}
		stream, err := loadJSVM(ctx, v.JSVM)
		if err != nil {
			return sim.Refuse(key+"jsvm", "%w", err)
		}
		var notes []string
		if v.Rates, notes, err = stream.rates(v.FPS, v.Frames); err != nil {
			return sim.Refuse(key+"jsvm", "%s: %w", v.JSVM, err)
		}
		s.Traces = append(s.Traces, v.JSVM)
		for _, note := range notes {
			s.Notes = append(s.Notes, v.JSVM+": "+note)
		}
	case v.FPS.Num != 0:
		return sim.Refuse(key+"fps", "applies only to a JSVM trace")
	case v.Frames != 0:
		return sim.Refuse(key+"frames", "applies only to a JSVM trace")
	case v.Rates == nil:
		v.Rates = paperRates
	}
	// The placeholders were worked out for the paper's rates, and suit no others.
	if v.PSNR == nil && slices.EqualFunc(v.Rates, paperRates, slices.Equal) {
		v.PSNR = placeholderPSNR
	}
	return nil
}

func (s *Scenario) noteOddities() {
	if s.settings.lacksPSNR() {
		s.Notes = append(s.Notes, "PSNR is left empty: give each video a psnr_db, with a value for each layer")
	}
	if n := newNetwork(&s.settings, &s.catalogue, 0, 0).unplaced(); n > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("edges of %s have no room for about %s of the %s, which start at the origin alone",
			notation.Size(s.settings.Edges.Storage), notation.Count(n), notation.Plural(len(s.catalogue.pieces), "piece")))
	}
	if rate := slices.Min(s.settings.Edges.Rate); !s.carriesEveryBase(rate) {
		s.Notes = append(s.Notes, fmt.Sprintf("even idle edges of %s cannot send a base layer: whoever asks for it waits to the end", notation.Rate(rate)))
	}
}

func (s *Scenario) carriesEveryBase(rate unit.Rate) bool {
	first := 0
	for _, group := range s.settings.Videos {
		v := &s.catalogue.videos[first]
		spare := slices.Repeat([]bandwidth{whole(rate)}, min(s.settings.Edges.Count, v.layers[1].pieces))
		for _, p := range v.pieces[:v.layers[1].pieces] {
			best := slices.Index(spare, slices.Max(spare))
			if spare[best] -= p.rate; spare[best] < 0 {
				return false
			}
		}
		first += group.Count
	}
	return true
}

// A Point is one set of mechanisms at one load.
type Point struct {
	// Mechanisms is "none", "reallocate" (taking bandwidth back), "place"
	// (adding and deleting pieces) or "all".
	Mechanisms string
	Users      int
	EdgeRate   unit.Rate
}

// Points returns what the scenario sweeps: by edge rate, then by users, then by
// mechanisms, each in the order given.
func (s *Scenario) Points() []Point {
	var points []Point
	for _, rate := range s.settings.Edges.Rate {
		for _, users := range s.settings.Users.Count {
			for _, mechanisms := range s.settings.Mechanisms {
				points = append(points, Point{mechanisms, users, rate})
			}
		}
	}
	return points
}

// Simulate runs one of the scenario's [Scenario.Points]. The seed fixes the
// result. Progress, if not nil, is told the fraction done.
func (s *Scenario) Simulate(ctx context.Context, p Point, seed uint64, progress func(fraction float64)) (Result, error) {
	// Only these have been checked for size.
	if !slices.Contains(s.settings.Mechanisms, p.Mechanisms) || !slices.Contains(s.settings.Users.Count, p.Users) ||
		!slices.Contains(s.settings.Edges.Rate, p.EdgeRate) {
		return Result{}, fmt.Errorf("%+v is not a point of the scenario", p)
	}
	m := newSimulation(s, p, seed)
	for i := range m.viewers {
		m.rest(&m.viewers[i])
	}
	if err := m.run(ctx, progress); err != nil {
		return Result{}, err
	}
	return m.result(), nil
}
