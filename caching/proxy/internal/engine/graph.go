package engine

import "math"

// A Graph is the weighted transcoding graph: the seconds that it takes to make
// one version of a segment from another, by the quickest chain of steps.
type Graph [MaxLevels][MaxLevels]float64

// An Edge is one step of transcoding.
type Edge struct {
	From, To int
	Seconds  float64
}

// NewGraph returns the graph of the given steps.
func NewGraph(edges []Edge) Graph {
	var g Graph
	for from := range g {
		for to := range g {
			if from != to {
				g[from][to] = math.Inf(1)
			}
		}
	}
	for _, e := range edges {
		g[e.From][e.To] = min(g[e.From][e.To], e.Seconds)
	}
	for via := range g {
		for from := range g {
			for to := range g {
				g[from][to] = min(g[from][to], g[from][via]+g[via][to])
			}
		}
	}
	return g
}

// Yields reports whether one version is, or can be turned into, another.
func (g *Graph) Yields(from, to int) bool { return !math.IsInf(g[from][to], 1) }
