package sample

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/radix"
)

// Uniform draws every pair of that many nodes alike.
type Uniform int

// Draw implements Proposal.
func (n Uniform) Draw(rng *rand.Rand) (a, b int32) { return rng.Int32N(int32(n)), rng.Int32N(int32(n)) }

// Density implements Proposal.
func (n Uniform) Density(graph.Edge) float64 { return 2 / (float64(n) * float64(n)) }

// cumulative lays weights end to end on [0, 1): item i covers starts[i] to starts[i+1].
type cumulative struct {
	starts []float64
	// guide cuts [0, 1] into equal parts, and has the first item that reaches into each. It spares a search most of its cache misses.
	guide []int32
}

func newCumulative(weights []float64) cumulative {
	n := len(weights)
	a := cumulative{starts: make([]float64, n+1), guide: make([]int32, n+2)}
	for i, weight := range weights {
		a.starts[i+1] = a.starts[i] + weight
	}
	for i := 1; i < n; i++ {
		a.starts[i] /= a.starts[n]
		a.guide[a.part(a.starts[i])+1]++
	}
	a.starts[n] = 1
	for part := range n + 1 {
		a.guide[part+1] += a.guide[part]
	}
	return a
}

func (a cumulative) part(x float64) int { return int(x * float64(len(a.starts)-1)) }

// at returns the item that covers a point of [0, 1].
func (a cumulative) at(x float64) int32 {
	first, last := a.guide[a.part(x)], a.guide[a.part(x)+1]
	for first < last {
		if middle := (first + last + 1) / 2; a.starts[middle] < x {
			first = middle
		} else {
			last = middle - 1
		}
	}
	return first
}

func (a cumulative) share(i int32) float64 { return a.starts[i+1] - a.starts[i] }

// Product draws a pair in proportion to the product of its nodes' weights.
type Product struct{ weights cumulative }

// NewProduct takes a positive weight for each node.
func NewProduct(weights []float64) Product { return Product{newCumulative(weights)} }

// Draw implements Proposal.
func (p Product) Draw(rng *rand.Rand) (a, b int32) {
	return p.weights.at(rng.Float64()), p.weights.at(rng.Float64())
}

// Density implements Proposal.
func (p Product) Density(pair graph.Edge) float64 {
	return 2 * p.weights.share(pair.U) * p.weights.share(pair.V)
}

// ringCore is the number of nodes of mean weight within which a ring's density
// levels off: about the reach of a typical node's own links.
const ringCore = 4

// Ring draws a pair in proportion to the product of its nodes' weights over the
// weight that lies between them on the circle, which is how 1/χ falls off.
type Ring struct {
	weights     cumulative // in order of angle
	nodes, rank []int32    // from that order to nodes, and back
	core        float64    // the distance within which the density levels off
	logRange    float64
}

// NewRing takes a positive weight and an angle for each node.
func NewRing(weights, angles []float64) Ring {
	r := Ring{nodes: radix.Order(angles), rank: make([]int32, len(weights)), core: ringCore / float64(len(weights))}
	ordered := make([]float64, len(weights))
	for i, node := range r.nodes {
		ordered[i], r.rank[node] = weights[node], int32(i)
	}
	r.weights, r.logRange = newCumulative(ordered), math.Log1p(1/r.core)
	return r
}

// Draw implements Proposal: it picks a node, and steps on from the end of its weight by a log-uniform distance.
func (r Ring) Draw(rng *rand.Rand) (a, b int32) {
	from := r.weights.at(rng.Float64())
	landing := r.weights.starts[from+1] + r.core*math.Expm1(rng.Float64()*r.logRange)
	return r.nodes[from], r.nodes[r.weights.at(landing-math.Floor(landing))]
}

// Density implements Proposal.
func (r Ring) Density(pair graph.Edge) float64 {
	a, b := r.rank[pair.U], r.rank[pair.V]
	return r.oneWay(a, b) + r.oneWay(b, a)
}

func (r Ring) oneWay(from, to int32) float64 {
	between := r.weights.starts[to] - r.weights.starts[from+1]
	if to < from {
		between++
	}
	return r.weights.share(from) * log1p(r.weights.share(to)/(between+r.core)) / r.logRange
}
