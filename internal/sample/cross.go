package sample

import (
	"math"
	"math/rand/v2"
	"sort"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/radix"
)

// twoSides holds the weights of the left and the right nodes apart. Nodes
// without a side are never drawn.
type twoSides struct {
	sides   []graph.Side
	nodes   [graph.Right + 1][]int32
	weights [graph.Right + 1]cumulative
	rank    []int32 // by node: its index within its side
}

// newTwoSides keeps the nodes of each side in the given order.
func newTwoSides(order []int32, weights []float64, sides []graph.Side) twoSides {
	t := twoSides{sides: sides, rank: make([]int32, len(sides))}
	var own [graph.Right + 1][]float64
	for _, node := range order {
		side := sides[node]
		t.rank[node] = int32(len(t.nodes[side]))
		t.nodes[side], own[side] = append(t.nodes[side], node), append(own[side], weights[node])
	}
	t.weights[graph.Left], t.weights[graph.Right] = newCumulative(own[graph.Left]), newCumulative(own[graph.Right])
	return t
}

func (t twoSides) at(side graph.Side, x float64) int32 { return t.nodes[side][t.weights[side].at(x)] }

// share is a node's part of its side's weight.
func (t twoSides) share(node int32) float64 { return t.weights[t.sides[node]].share(t.rank[node]) }

func across(sides []graph.Side, pair graph.Edge) bool {
	return sides[pair.U] != graph.NoSide && sides[pair.V] == otherSide(sides[pair.U])
}

func otherSide(side graph.Side) graph.Side { return graph.Left + graph.Right - side }

// CrossProduct is Product for the pairs across two sides.
type CrossProduct struct{ twoSides }

// NewCrossProduct takes a positive weight and a side for each node. Both sides must have a node.
func NewCrossProduct(weights []float64, sides []graph.Side) CrossProduct {
	return CrossProduct{newTwoSides(sequence(len(sides)), weights, sides)}
}

// Draw implements Proposal.
func (p CrossProduct) Draw(rng *rand.Rand) (a, b int32) {
	return p.at(graph.Left, rng.Float64()), p.at(graph.Right, rng.Float64())
}

// Density implements Proposal.
func (p CrossProduct) Density(pair graph.Edge) float64 {
	if !across(p.sides, pair) {
		return 0
	}
	return p.share(pair.U) * p.share(pair.V)
}

// CrossRing is Ring for the pairs across two sides.
type CrossRing struct {
	twoSides
	next           []int32 // by node: the rank of the first node of the other side at or past its angle
	core, logRange [graph.Right + 1]float64
}

// NewCrossRing takes a positive weight, an angle and a side for each node. Both sides must have a node.
func NewCrossRing(weights, angles []float64, sides []graph.Side) CrossRing {
	r := CrossRing{twoSides: newTwoSides(radix.Order(angles), weights, sides), next: make([]int32, len(sides))}
	for _, side := range []graph.Side{graph.Left, graph.Right} {
		r.core[side] = ringCore / float64(len(r.nodes[side]))
		r.logRange[side] = math.Log1p(1 / r.core[side])
		others := r.nodes[otherSide(side)]
		for _, node := range r.nodes[side] {
			r.next[node] = int32(sort.Search(len(others), func(k int) bool { return angles[others[k]] >= angles[node] }))
		}
	}
	return r
}

// Draw implements Proposal: it picks a node of either side, and steps on from its
// angle by a log-uniform distance among the other side's weights.
func (r CrossRing) Draw(rng *rand.Rand) (a, b int32) {
	side := graph.Left + graph.Side(rng.IntN(2))
	from, other := r.at(side, rng.Float64()), otherSide(side)
	landing := r.weights[other].starts[r.next[from]] + r.core[other]*math.Expm1(rng.Float64()*r.logRange[other])
	return from, r.at(other, landing-math.Floor(landing))
}

// Density implements Proposal.
func (r CrossRing) Density(pair graph.Edge) float64 {
	if !across(r.sides, pair) {
		return 0
	}
	return (r.oneWay(pair.U, pair.V) + r.oneWay(pair.V, pair.U)) / 2
}

func (r CrossRing) oneWay(from, to int32) float64 {
	side := r.sides[to]
	between := r.weights[side].starts[r.rank[to]] - r.weights[side].starts[r.next[from]]
	if r.rank[to] < r.next[from] {
		between++
	}
	return r.share(from) * math.Log1p(r.share(to)/(between+r.core[side])) / r.logRange[side]
}

// sequence returns 0 … n−1.
func sequence(n int) []int32 {
	nodes := make([]int32, n)
	for i := range nodes {
		nodes[i] = int32(i)
	}
	return nodes
}
