package proxy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/proxy/internal/policy"
	"github.com/vbrtui/vbrtui/caching/workload"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// A Policy describes a replacement policy.
type Policy struct {
	Name    string
	Family  string // one of [Families], or "any"
	Summary string
	Source  string // its authors
}

// Policies returns all the policies.
func Policies() []Policy {
	all := make([]Policy, len(policy.All))
	for i, e := range policy.All {
		all[i] = Policy{e.Name, familyOf(e.Kind), e.Summary, e.Source}
	}
	return all
}

func familyOf(kind policy.Kind) string {
	switch kind {
	case policy.Profit, policy.Versions:
		return "transcoding"
	case policy.Streaming:
		return "streaming"
	case policy.Layered:
		return layeredFamily
	default:
		return "any"
	}
}

// A Point is one policy at one capacity.
type Point struct {
	Policy   string
	Capacity unit.Bits
	Overhead float64 // of layering; NaN where there are no layers
}

// A Result is what one simulation measured. A figure that does not apply is NaN.
type Result = engine.Result

// Points returns what the scenario sweeps on a workload: by overhead, then by
// policy, then by capacity, each in the order given. The notes say which policies
// and limits do not apply to it, and why. It is an error if no policy does.
func (s *Scenario) Points(w *workload.Workload) (points []Point, notes []string, err error) {
	names, notes := s.applicable(w)
	if len(names) == 0 {
		return nil, nil, errors.New(strings.Join(notes, "; "))
	}
	if limited := s.settings.Origin.Rate > 0 || s.settings.Proxy.DiskRate > 0; limited && !isTimed(w) {
		notes = append(notes, "origin.rate and proxy.disk_rate do not apply: "+untimed)
	}
	overheads := []float64{math.NaN()}
	if s.hasLayers(w) {
		overheads = s.settings.Versions.Overheads
	}
	var sources unit.Bits
	for i := 0; i < len(w.Sizes); i += w.Versions {
		sources = min(sources+w.Sizes[i], 1<<60)
	}
	var capacities []unit.Bits
	for _, c := range s.settings.Capacities {
		capacities = appendNew(capacities, c.Of(sources)/unit.Byte*unit.Byte)
	}
	for _, overhead := range overheads {
		for _, name := range names {
			for _, c := range capacities {
				points = append(points, Point{name, c, overhead})
			}
		}
	}
	return points, notes, nil
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// applicable returns the chosen policies that apply, and a line for each reason
// why others do not. Nobody expects "all" to bring in another family's.
func (s *Scenario) applicable(w *workload.Workload) (names, notes []string) {
	var reasons []string
	left, obstacles := map[string][]string{}, s.obstacles(w)
	for _, chosen := range s.settings.Policies {
		for i, e := range policy.All {
			switch reason := obstacles[e.Kind]; {
			case chosen != e.Name && (chosen != everyPolicy || i >= len(policy.Standard)):
			case reason == "":
				names = appendNew(names, e.Name)
			case chosen == e.Name || familyOf(e.Kind) == s.Family():
				reasons, left[reason] = appendNew(reasons, reason), appendNew(left[reason], e.Name)
			}
		}
	}
	for _, reason := range reasons {
		verb := "do"
		if len(left[reason]) == 1 {
			verb = "does"
		}
		notes = append(notes, fmt.Sprintf("%s %s not apply: %s", strings.Join(left[reason], ", "), verb, reason))
	}
	return names, notes
}

const untimed = "the log needs a time and a duration for each row"

func isTimed(w *workload.Workload) bool { return w.Segment > 0 && w.Clocked }

func (s *Scenario) hasLayers(w *workload.Workload) bool {
	return s.settings.Family == layeredFamily && isTimed(w) && w.Versions > 1
}

// obstacles says why each kind of policy does not apply, if it does not.
func (s *Scenario) obstacles(w *workload.Workload) map[policy.Kind]string {
	const oneVersion = "videos have only one version here (try vbrtui proxy transcoding)"
	why := map[policy.Kind]string{}
	switch differ := w.Versions > 1 && slices.ContainsFunc(w.Requests, func(r workload.Request) bool { return r.Version > 0 }); {
	case len(s.settings.Versions.Sizes) == 1:
		why[policy.Profit], why[policy.Versions] = oneVersion, oneVersion
	case !differ:
		why[policy.Versions] = "every request is for the source version"
	default:
		why[policy.Streaming] = "viewers ask for different versions (try vbrtui proxy streaming)"
	}
	if !s.hasLayers(w) {
		why[policy.Layered] = "videos have no layers here (try vbrtui proxy layered)"
	}
	if !isTimed(w) {
		why[policy.Streaming], why[policy.Layered] = untimed, untimed
	}
	return why
}

// Simulate replays a workload at one of its [Scenario.Points]. Nothing in it is
// random. Progress, if not nil, is told the fraction done.
func (s *Scenario) Simulate(ctx context.Context, w *workload.Workload, p Point, progress func(fraction float64)) (Result, error) {
	i := slices.IndexFunc(policy.All, func(e policy.Entry) bool { return e.Name == p.Policy })
	if i < 0 || len(w.Requests) == 0 || w.Versions > len(s.settings.Versions.Sizes) {
		return Result{}, fmt.Errorf("the policy %q or the workload is not of this scenario", p.Policy)
	}
	if kind := policy.All[i].Kind; kind != policy.General && s.obstacles(w)[kind] != "" {
		return Result{}, fmt.Errorf("%s does not apply: %s", p.Policy, s.obstacles(w)[kind])
	}
	if progress == nil {
		progress = func(float64) {}
	}
	return engine.Run(ctx, w, s.config(w, p), func(proxy *engine.Proxy) engine.Policy {
		return policy.All[i].Build(proxy, &s.settings.Policy, w.Requests)
	}, progress)
}

func (s *Scenario) config(w *workload.Workload, p Point) engine.Config {
	origin := &s.settings.Origin
	c := engine.Config{
		Capacity: p.Capacity, DiskRate: s.settings.Proxy.DiskRate,
		OriginDelay: origin.Delay, OriginRate: origin.Rate, Reserve: origin.Reserve, PathRates: origin.PathRates,
		Graph: s.settings.graph(), StartupTarget: s.settings.Viewers.StartupTarget, Layered: s.hasLayers(w),
	}
	if p.Overhead > 0 {
		c.Overhead = p.Overhead
	}
	return c
}
