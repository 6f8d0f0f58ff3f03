package sample

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// Uniform draws every pair of that many nodes alike.
type Uniform int

// Draw implements Proposal.
func (n Uniform) Draw(rng *rand.Rand) (a, b int32) { return rng.Int32N(int32(n)), rng.Int32N(int32(n)) }

// Density implements Proposal.
func (n Uniform) Density(graph.Edge) float64 { return 2 / (float64(n) * float64(n)) }

// arcs lays weights end to end on [0, 1): item i covers arcs[i] to arcs[i+1].
type arcs []float64

func newArcs(weights []float64) arcs {
	a := make(arcs, len(weights)+1)
	for i, weight := range weights {
		a[i+1] = a[i] + weight
	}
	for i := range a {
		a[i] /= a[len(weights)]
	}
	return a
}

func (a arcs) at(x float64) int32 {
	i, _ := slices.BinarySearch(a[1:len(a)-1], x)
	return int32(i)
}

func (a arcs) length(i int32) float64 { return a[i+1] - a[i] }

// Product draws a pair in proportion to the product of its nodes' weights.
type Product struct{ arcs arcs }

// NewProduct takes a positive weight for each node.
func NewProduct(weights []float64) Product { return Product{newArcs(weights)} }

// Draw implements Proposal.
func (p Product) Draw(rng *rand.Rand) (a, b int32) {
	return p.arcs.at(rng.Float64()), p.arcs.at(rng.Float64())
}

// Density implements Proposal.
func (p Product) Density(pair graph.Edge) float64 {
	return 2 * p.arcs.length(pair.U) * p.arcs.length(pair.V)
}

// Ring draws a pair in proportion to the product of its nodes' weights over the
// weight that lies between them on the circle, which is how 1/χ falls off.
type Ring struct {
	arcs        arcs    // in order of angle
	nodes, rank []int32 // from that order to nodes, and back
	core        float64 // the distance within which the density levels off
	logRange    float64
}

// NewRing takes a positive weight and an angle for each node.
func NewRing(weights, angles []float64) Ring {
	r := Ring{nodes: make([]int32, len(weights)), rank: make([]int32, len(weights)), core: 4 / float64(len(weights))}
	for i := range r.nodes {
		r.nodes[i] = int32(i)
	}
	slices.SortStableFunc(r.nodes, func(a, b int32) int { return cmp.Compare(angles[a], angles[b]) })
	ordered := make([]float64, len(weights))
	for i, node := range r.nodes {
		ordered[i], r.rank[node] = weights[node], int32(i)
	}
	r.arcs, r.logRange = newArcs(ordered), math.Log1p(1/r.core)
	return r
}

// Draw implements Proposal: it picks a node, and steps on from the end of its arc by a log-uniform distance.
func (r Ring) Draw(rng *rand.Rand) (a, b int32) {
	from := r.arcs.at(rng.Float64())
	landing := r.arcs[from+1] + r.core*math.Expm1(rng.Float64()*r.logRange)
	return r.nodes[from], r.nodes[r.arcs.at(landing-math.Floor(landing))]
}

// Density implements Proposal.
func (r Ring) Density(pair graph.Edge) float64 {
	a, b := r.rank[pair.U], r.rank[pair.V]
	return r.oneWay(a, b) + r.oneWay(b, a)
}

func (r Ring) oneWay(from, to int32) float64 {
	between := r.arcs[to] - r.arcs[from+1]
	if to < from {
		between++
	}
	return r.arcs.length(from) * math.Log1p(r.arcs.length(to)/(between+r.core)) / r.logRange
}
