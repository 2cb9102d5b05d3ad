// Package caching chooses which frames of a video a proxy should hold, so that
// the link to the proxy can be slower and the client's buffer smaller.
//
// A [Planner] answers for one trace and one model. A budget counts all cached
// bits; the model's prefix is always cached, and a smaller budget is raised to
// its size. Some algorithms yield an order of frames that does not depend on the
// budget; a budget stops where the next would pass it. The planner keeps those
// orders, so one run serves every budget.
package caching

import (
	"context"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/trace/unit"
)

// An Algorithm is a way of choosing what to cache.
type Algorithm string

// The algorithms. [Algorithm.Summary] describes each.
const (
	Prefix     Algorithm = "prefix"
	SCQ        Algorithm = "scq"
	Normalized Algorithm = "normalized"
	Latest     Algorithm = "latest"
	Staging    Algorithm = "staging"
	SCB        Algorithm = "scb"
	Bound      Algorithm = "bound"
)

// A method has either an order or a choose function.
type method struct {
	name    Algorithm
	summary string

	// order returns a function that caches one more frame and names it. It is
	// called only while some frame has bits left.
	order func(p *Planner) func() int

	// choose returns what to hold, beyond the prefix, within so many bits.
	choose func(ctx context.Context, p *Planner, best *optimum, room unit.Bits) []Pick
}

var methods = []method{
	{name: Prefix, summary: "the start of the film (Sen, Rexford and Towsley)", order: prefixOrder},
	{name: SCQ, summary: "the frame at t_peak, again and again (Miao and Ortega)", order: scqOrder},
	{name: Normalized, summary: "the frame that saves most buffer for its size (Oh and Song)", order: normalizedOrder},
	{name: Latest, summary: "whole frames, each as late as it can be; close to the bound", choose: chooseLatest},
	{name: Staging, summary: "what each frame has above a cut-off (Zhang and others)", choose: chooseStaging},
	{name: SCB, summary: "props up the thinnest margin on a paced link (Miao and Ortega)", order: scbOrder},
	{name: Bound, summary: "the lowest rate possible if frames may be split", choose: chooseBound},
}

// Algorithms returns them all.
func Algorithms() []Algorithm {
	all := make([]Algorithm, len(methods))
	for i, m := range methods {
		all[i] = m.name
	}
	return all
}

// Summary says in a line what the algorithm caches.
func (a Algorithm) Summary() string {
	m, _ := a.method()
	return m.summary
}

func (a Algorithm) method() (method, error) {
	var names []string
	for _, m := range methods {
		if m.name == a {
			return m, nil
		}
		names = append(names, string(m.name))
	}
	return method{}, notation.Unknown("algorithm", string(a), names)
}
