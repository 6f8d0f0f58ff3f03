package engine

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/kernel"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

// replayBudget shrinks a number of pairs to replay as the history, and with it
// the cost of a replay, grows. It stops at a tenth.
func (h *History) replayBudget(pairs int) int {
	const fullSteps = 48
	return max(pairs*fullSteps/max(h.Step(), fullSteps), pairs/10)
}

// estimate is a sample's account of the eligible pairs that have never linked and stay so.
type estimate struct {
	cells        []Cell
	pairs        int64
	lossVariance float64 // of their log loss under the served parameters
}

// sampleUnlinked stands in for the triangle's survey. It draws pairs of known
// nodes of the scene, the likelier to link the more often, and replays each.
// skip, sorted, holds the pairs that are linked in the scene or were before.
func (h *History) sampleUnlinked(s scene, skip []graph.Edge, paper bool) estimate {
	known, _ := slices.BinarySearch(s.nodes, int32(h.Nodes()))
	positions := make([]Position, known)
	for i, node := range s.nodes[:known] {
		positions[i] = h.Position(node)
		if paper {
			positions[i] = Position{LogScale: math.Log(s.points[i].scale), Theta: s.points[i].theta}
		}
	}
	size := h.replayBudget(max(1<<18, 6*known))
	drawn := sample.Pairs(uint64(s.step), known, GeometricProposals(positions, size)...)

	pivot := 1 - h.parameters.Omega2
	const piece = 1 << 16
	parts := make([]sampledPart, parallel.Pieces(len(drawn), piece))
	parallel.Ranges(len(drawn), piece, func(from, to int) {
		part, cells := &parts[from/piece], newHistogram(pivot)
		for _, d := range drawn[from:to] {
			pair := graph.Edge{U: s.nodes[d.U], V: s.nodes[d.V]}
			if _, skipped := slices.BinarySearchFunc(skip, pair, graph.Edge.Compare); skipped {
				continue
			}
			part.weight += d.Weight
			terms := h.NeverLinkedTerms(pair)
			if terms.NeverTogether {
				continue
			}
			part.eligibleWeight += d.Weight
			part.variance += d.Variance(math.Log1p(-h.parameters.Probability(terms)))
			if paper {
				terms = h.paperTerms(pair, &s.points[d.U], &s.points[d.V], s.temperature)
			}
			cells.add(kernel.Clamp(terms.Odds), float32(terms.OneMinusC), d.Weight)
		}
		part.cells = cells.cells()
	})

	unlinked := pairsAmong(known)
	for _, pair := range skip {
		if int(pair.V) < h.Nodes() {
			unlinked--
		}
	}
	return mergeParts(parts, unlinked, pivot)
}

// sampledPart is one core's share of a sample.
type sampledPart struct {
	cells                            []Cell
	weight, eligibleWeight, variance float64
}

// mergeParts counts the eligible pairs as their share of the unlinked ones, which is exact when that share is 1.
func mergeParts(parts []sampledPart, unlinked int64, pivot float64) estimate {
	var total sampledPart
	all := newHistogram(pivot)
	for _, part := range parts {
		all.merge(part.cells)
		total.weight += part.weight
		total.eligibleWeight += part.eligibleWeight
		total.variance += part.variance
	}
	result := estimate{cells: all.cells(), lossVariance: total.variance}
	if total.weight > 0 {
		result.pairs = int64(math.Round(float64(unlinked) * total.eligibleWeight / total.weight))
	}
	return result
}

// GeometricProposals share a number of draws among ways of finding the pairs
// that weigh most in the closed form: by closeness, by popularity, and, so that
// no weight is unbounded, uniformly.
func GeometricProposals(positions []Position, draws int) []sample.Share {
	if len(positions) < 2 {
		return nil
	}
	logScales := make([]float64, len(positions))
	for i, p := range positions {
		logScales[i] = p.LogScale
	}
	slices.Sort(logScales)
	median := logScales[len(logScales)/2]
	popularity, angles := make([]float64, len(positions)), make([]float64, len(positions))
	for i, p := range positions {
		popularity[i], angles[i] = math.Exp(min(max(median-p.LogScale, -5), 10)), p.Theta
	}
	return []sample.Share{
		{Proposal: sample.NewRing(popularity, angles), Draws: draws * 6 / 10},
		{Proposal: sample.NewProduct(popularity), Draws: draws * 3 / 10},
		{Proposal: sample.Uniform(len(positions)), Draws: draws / 10},
	}
}
