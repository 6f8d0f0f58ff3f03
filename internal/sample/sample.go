// Package sample draws weighted samples of node pairs, for sums over more pairs
// than can be visited. Several proposals may be mixed: each pair is weighted by
// the inverse of its chance of being drawn by any, so every sum is unbiased.
package sample

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/radix"
)

// Proposal is a way of drawing pairs. It must be safe for concurrent use.
type Proposal interface {
	// Draw returns two nodes in any order. Equal nodes are a wasted draw.
	Draw(rng *rand.Rand) (a, b int32)
	// Density is the chance that one Draw returns the pair, in either order.
	Density(pair graph.Edge) float64
}

// Share is a number of draws from one proposal.
type Share struct {
	Proposal Proposal
	Draws    int
}

// Pair is a drawn pair and the number of pairs that it stands for.
type Pair struct {
	graph.Edge
	Weight float64
}

// Variance is what the pair adds to the estimated variance of Σ Weight·value.
func (p Pair) Variance(value float64) float64 { return p.Weight * (p.Weight - 1) * value * value }

// piece is how many draws share one generator, and so make one core's task.
const piece = 1 << 14

// Pairs returns distinct pairs of the nodes 0 … nodes−1, sorted. Given as many
// draws as there are pairs, it returns all of them with weight 1. The result
// depends on the seed, but not on the number of cores.
func Pairs(seed uint64, nodes int, shares ...Share) []Pair {
	if int64(nodes)*int64(nodes-1)/2 <= totalDraws(shares) {
		return allPairs(int32(nodes))
	}
	return draw(seed, shares)
}

// CrossPairs is Pairs for the pairs across two sides, given the side of each node.
// The proposals may draw other pairs too, which are dropped.
func CrossPairs(seed uint64, sides []graph.Side, shares ...Share) []Pair {
	var nodes [graph.Right + 1][]int32
	for node, side := range sides {
		nodes[side] = append(nodes[side], int32(node))
	}
	if int64(len(nodes[graph.Left]))*int64(len(nodes[graph.Right])) > totalDraws(shares) {
		return slices.DeleteFunc(draw(seed, shares), func(pair Pair) bool { return !across(sides, pair.Edge) })
	}
	var pairs []Pair
	for u, side := range sides {
		if side == graph.NoSide {
			continue
		}
		others := nodes[otherSide(side)]
		later, _ := slices.BinarySearch(others, int32(u))
		for _, v := range others[later:] {
			pairs = append(pairs, Pair{Edge: graph.Edge{U: int32(u), V: v}, Weight: 1})
		}
	}
	return pairs
}

func totalDraws(shares []Share) (total int64) {
	for _, share := range shares {
		total += int64(share.Draws)
	}
	return total
}

func draw(seed uint64, shares []Share) []Pair {
	keys := make([]uint64, 0, totalDraws(shares))
	for _, share := range shares {
		start := len(keys)
		keys = keys[:start+share.Draws]
		parallel.Ranges(share.Draws, piece, func(from, to int) {
			rng := rand.New(rand.NewPCG(seed, uint64(start+from)))
			for k := from; k < to; k++ {
				a, b := share.Proposal.Draw(rng)
				keys[start+k] = uint64(min(a, b))<<32 | uint64(max(a, b))
			}
		})
	}
	radix.Sort(keys)
	keys = slices.DeleteFunc(slices.Compact(keys), func(key uint64) bool { return key>>32 == key&math.MaxUint32 })

	pairs := make([]Pair, len(keys))
	parallel.Ranges(len(keys), piece, func(from, to int) {
		for k := from; k < to; k++ {
			pair := graph.Edge{U: int32(keys[k] >> 32), V: int32(uint32(keys[k]))}
			logMissed := 0.0
			for _, share := range shares {
				logMissed += float64(share.Draws) * log1p(-min(share.Proposal.Density(pair), 1-1e-12))
			}
			pairs[k] = Pair{Edge: pair, Weight: -1 / math.Expm1(logMissed)}
		}
	})
	return pairs
}

func allPairs(nodes int32) []Pair {
	pairs := make([]Pair, 0, int(nodes)*max(int(nodes)-1, 0)/2)
	for u := range nodes {
		for v := u + 1; v < nodes; v++ {
			pairs = append(pairs, Pair{Edge: graph.Edge{U: u, V: v}, Weight: 1})
		}
	}
	return pairs
}

// log1p is math.Log1p, by a series for the tiny numbers that most chances are.
func log1p(x float64) float64 {
	if math.Abs(x) < 1e-3 {
		return x * (1 - x*(1.0/2-x*(1.0/3-x*(1.0/4))))
	}
	return math.Log1p(x)
}
