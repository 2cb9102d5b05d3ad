package proxy

import (
	"cmp"
	"time"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/proxy/internal/policy"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// settings are the keys of a scenario, which scenarios/transcoding.toml explains.
// Users store these files: keys may be added, but never renamed or redefined.
type settings struct {
	Family     string     `toml:"family" oneof:"transcoding streaming layered"`
	Policies   []string   `toml:"policies"`
	Capacities []capacity `toml:"capacities"`
	Metrics    []string   `toml:"metrics"`

	Catalogue struct {
		Segment    time.Duration  `toml:"segment" min:"1ms" max:"24h"`
		Files      []string       `toml:"files"`
		Videos     int            `toml:"videos" min:"1" max:"10000000"`
		FPS        unit.FrameRate `toml:"fps"`
		Frames     lognormal      `toml:"frames"`
		FrameBytes lognormal      `toml:"frame_bytes"`
		RateSigma  float64        `toml:"rate_sigma" max:"5"`
	} `toml:"catalogue"`

	Versions struct {
		Sizes     []float64 `toml:"sizes" min:"0.001" max:"1"`
		Transcode []step    `toml:"transcode"`
		Overheads []float64 `toml:"overheads" max:"10"`
	} `toml:"versions"`

	Viewers struct {
		Sessions      int           `toml:"sessions" min:"1" max:"10000000"`
		Span          time.Duration `toml:"span" min:"1s" max:"365d"`
		Zipf          float64       `toml:"zipf" max:"20"`
		Correlation   float64       `toml:"correlation" max:"1"`
		Gap           pareto        `toml:"gap"`
		StopShare     float64       `toml:"stop_share" max:"1"`
		Stop          pareto        `toml:"stop"`
		SeekShare     float64       `toml:"seek_share" max:"1"`
		Seek          pareto        `toml:"seek"`
		Classes       []class       `toml:"classes"`
		StartupTarget time.Duration `toml:"startup_target"`
	} `toml:"viewers"`

	Origin struct {
		Delay     time.Duration `toml:"delay"`
		Rate      unit.Rate     `toml:"rate"`
		Reserve   float64       `toml:"reserve" max:"1"`
		PathRates []unit.Rate   `toml:"path_rates" min:"1"`
	} `toml:"origin"`

	Proxy struct {
		DiskRate unit.Rate `toml:"disk_rate"`
	} `toml:"proxy"`

	Policy policy.Parameters `toml:"policy"`
}

type lognormal struct {
	Mu    float64 `toml:"mu" max:"25"`
	Sigma float64 `toml:"sigma" max:"5"`
}

type pareto struct {
	Alpha float64 `toml:"alpha" min:"0.001" max:"100"`
	K     float64 `toml:"k" above:"0" max:"1"`
}

type step struct {
	From int           `toml:"from" min:"1"`
	To   int           `toml:"to" min:"1"`
	Time time.Duration `toml:"time" above:"0"`
}

// In a class, a weight or version that is left out is 1.
type class struct {
	Weight     float64   `toml:"weight" above:"0"`
	Version    int       `toml:"version" min:"1"`
	AccessRate unit.Rate `toml:"access_rate"`
}

type capacity struct{ notation.Budget }

// UnmarshalText reads a size or a percentage.
func (c *capacity) UnmarshalText(text []byte) (err error) {
	c.Budget, err = notation.ParseBudget(string(text))
	return err
}

func (s *settings) graph() engine.Graph {
	var edges []engine.Edge
	for _, e := range s.Versions.Transcode {
		edges = append(edges, engine.Edge{From: e.From - 1, To: e.To - 1, Seconds: e.Time.Seconds()})
	}
	return engine.NewGraph(edges)
}

func (s *settings) library() workload.Library {
	c := &s.Catalogue
	return workload.Library{
		Videos: c.Videos, FrameRate: c.FPS, RateSigma: c.RateSigma,
		Frames: workload.Lognormal(c.Frames), FrameBytes: workload.Lognormal(c.FrameBytes),
	}
}

func (s *settings) audience() workload.Audience {
	v := &s.Viewers
	a := workload.Audience{
		Sessions: v.Sessions, Span: v.Span, Zipf: v.Zipf, Correlation: v.Correlation, Gap: workload.Pareto(v.Gap),
		StopShare: v.StopShare, Stop: workload.Pareto(v.Stop), SeekShare: v.SeekShare, Seek: workload.Pareto(v.Seek),
	}
	for _, c := range v.Classes {
		a.Classes = append(a.Classes, workload.Class{Weight: c.Weight, Version: c.Version - 1, Access: c.AccessRate})
	}
	return a
}

// fillClasses gives classes what they leave out.
func (s *settings) fillClasses() {
	for i := range s.Viewers.Classes {
		c := &s.Viewers.Classes[i]
		c.Weight, c.Version = cmp.Or(c.Weight, 1), cmp.Or(c.Version, 1)
	}
}
