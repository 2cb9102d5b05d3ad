package proxy

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vbrtui/vbrtui/caching/internal/sim"
	"github.com/vbrtui/vbrtui/caching/proxy/internal/engine"
	"github.com/vbrtui/vbrtui/caching/proxy/internal/policy"
	"github.com/vbrtui/vbrtui/internal/notation"
)

// check refuses what no single value shows to be wrong.
func (s *settings) check() error {
	for _, list := range []struct {
		key string
		len int
	}{
		{"policies", len(s.Policies)}, {"capacities", len(s.Capacities)},
		{"versions.sizes", len(s.Versions.Sizes)}, {"versions.overheads", len(s.Versions.Overheads)},
		{"viewers.classes", len(s.Viewers.Classes)}, {"policy.revenue.prices", len(s.Policy.Revenue.Prices)},
	} {
		if list.len == 0 {
			return sim.Refuse(list.key, "needs at least one value")
		}
	}
	if err := cmp.Or(s.checkPolicies(), s.checkSizes()); err != nil {
		return err
	}
	if err := s.checkSteps(); err != nil {
		return err
	}
	return cmp.Or(s.checkGraph(), s.checkClasses())
}

const everyPolicy = "all"

func (s *settings) checkPolicies() error {
	names := []string{everyPolicy}
	for _, e := range policy.All {
		names = append(names, e.Name)
	}
	for i, name := range s.Policies {
		if s.Policies[i] = strings.ToLower(name); !slices.Contains(names, s.Policies[i]) {
			return sim.Refuse(fmt.Sprintf("policies[%d]", i+1), "%w", notation.Unknown("policy", name, names))
		}
	}
	return nil
}

func (s *settings) checkSizes() error {
	sizes := s.Versions.Sizes
	switch {
	case len(sizes) > engine.MaxLevels:
		return sim.Refuse("versions.sizes", "has %d versions, but there can be at most %d", len(sizes), engine.MaxLevels)
	case sizes[0] != 1:
		return sim.Refuse("versions.sizes", "must begin with 1, the source")
	}
	for i := 1; i < len(sizes); i++ {
		if sizes[i] >= sizes[i-1] {
			return sim.Refuse("versions.sizes", "must fall, but version %d is no smaller than version %d", i+1, i)
		}
	}
	return nil
}

func stepKey(i int) string { return fmt.Sprintf("versions.transcode[%d]", i+1) }

func (s *settings) checkSteps() error {
	steps := s.Versions.Transcode
	for i, e := range steps {
		switch {
		case e.From == 0 || e.To == 0 || e.Time == 0:
			return sim.Refuse(stepKey(i), `needs from, to and time, as in { from = 1, to = 2, time = "10s" }`)
		case max(e.From, e.To) > len(s.Versions.Sizes):
			return s.noSuchVersion(stepKey(i), max(e.From, e.To))
		case slices.ContainsFunc(steps[:i], func(o step) bool { return o.From == e.From && o.To == e.To }):
			return sim.Refuse(stepKey(i), "the step from %d to %d is given twice", e.From, e.To)
		}
	}
	return nil
}

func (s *settings) noSuchVersion(key string, version int) error {
	return sim.Refuse(key, "there is no version %d: versions.sizes has %d", version, len(s.Versions.Sizes))
}

func (s *settings) checkGraph() error {
	// Versions fall in quality, so every cycle has a step that does not.
	for i, e := range s.Versions.Transcode {
		if e.To > e.From {
			continue
		}
		if back := s.path(e.To, e.From, nil); back != nil {
			return sim.Refuse(stepKey(i), "the transcoding graph has a cycle: %d -> %s", e.From, strings.Join(back, " -> "))
		}
		return sim.Refuse(stepKey(i), "version %d cannot be made from version %d, which is smaller", e.To, e.From)
	}
	for version := 2; version <= len(s.Versions.Sizes); version++ {
		if s.path(1, version, nil) == nil {
			return sim.Refuse("versions.transcode", "no steps lead from the source to version %d", version)
		}
	}
	return nil
}

// path returns a chain of versions from one to another that avoids some, or nil.
func (s *settings) path(from, to int, avoid []int) []string {
	if from == to {
		return []string{strconv.Itoa(to)}
	}
	for _, e := range s.Versions.Transcode {
		if e.From == from && !slices.Contains(avoid, e.To) {
			if rest := s.path(e.To, to, append(avoid, from)); rest != nil {
				return append([]string{strconv.Itoa(from)}, rest...)
			}
		}
	}
	return nil
}

func (s *settings) checkClasses() error {
	for i, c := range s.Viewers.Classes {
		if c.Version > len(s.Versions.Sizes) {
			return s.noSuchVersion(fmt.Sprintf("viewers.classes[%d]", i+1), c.Version)
		}
	}
	return nil
}
