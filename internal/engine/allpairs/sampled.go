package allpairs

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/kernel"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

// sampler stands in for the triangles. It draws pairs of the frame's known nodes,
// the likelier to link the more often, and replays each.
type sampler struct {
	history    *engine.History
	frame      engine.PreparedFrame
	everLinked []graph.Edge // in the frame or before it, sorted
}

func (s sampler) served() estimate { return s.estimate(false) }

func (s sampler) paper() []engine.Cell { return s.estimate(true).cells }

func (s sampler) finish(next *engine.History) []graph.Edge { return closeShortlist(next, s.frame) }

// replayBudget shrinks a number of pairs to replay as the history, and with it the cost of a replay, grows.
func replayBudget(h *engine.History, pairs int) int {
	return max(pairs*fullSampleSteps/max(h.Step(), fullSampleSteps), pairs/maxShrinkage)
}

// draw returns pairs of indexes into the frame's nodes.
func (s sampler) draw(paper bool) []sample.Pair {
	h := s.history
	known := h.Known(s.frame.Nodes)
	positions := make([]engine.Position, len(known))
	for i, node := range known {
		positions[i] = h.Position(node)
		if paper {
			positions[i] = s.frame.Points[i].Position()
		}
	}
	seed, draws := uint64(s.frame.Step), replayBudget(h, max(minDraws, drawsPerNode*len(known)))
	if h.Bipartite() {
		sides := h.Sides(known)
		return sample.CrossPairs(seed, sides, engine.BipartiteProposals(positions, sides, draws)...)
	}
	return sample.Pairs(seed, len(known), engine.GeometricProposals(positions, draws)...)
}

func (s sampler) estimate(paper bool) estimate {
	h, f, drawn := s.history, s.frame, s.draw(paper)
	pivot := 1 - h.Parameters().Omega2
	const piece = 1 << 16
	parts := make([]sampledPart, parallel.Pieces(len(drawn), piece))
	parallel.Ranges(len(drawn), piece, func(from, to int) {
		part, cells := &parts[from/piece], newHistogram(pivot)
		for _, d := range drawn[from:to] {
			pair := graph.Edge{U: f.Nodes[d.U], V: f.Nodes[d.V]}
			if _, linked := slices.BinarySearchFunc(s.everLinked, pair, graph.Edge.Compare); linked {
				continue
			}
			part.weight += d.Weight
			terms := h.NeverLinkedTerms(pair)
			if terms.NeverTogether {
				continue
			}
			part.eligibleWeight += d.Weight
			part.variance += d.Variance(math.Log1p(-h.Parameters().Probability(terms)))
			if paper {
				terms = h.PaperTerms(pair, &f.Points[d.U], &f.Points[d.V], f.Temperature)
			}
			cells.add(kernel.Clamp(terms.Odds), float32(terms.OneMinusC), d.Weight)
		}
		part.cells = cells.cells()
	})

	unlinked := h.PairsAmong(h.Known(f.Nodes))
	for _, pair := range s.everLinked {
		if int(pair.V) < h.Nodes() && h.CanLink(pair) {
			unlinked--
		}
	}
	return mergeParts(parts, unlinked, pivot)
}

// sampledPart is one core's share of a sample.
type sampledPart struct {
	cells                            []engine.Cell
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
