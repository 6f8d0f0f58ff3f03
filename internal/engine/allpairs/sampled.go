package allpairs

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/kernel"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/progress"
	"github.com/linkcast/linkcast/internal/sample"
)

// sampler stands in for the triangles. It draws pairs of the frame's known nodes,
// the likelier to link the more often, and replays each.
type sampler struct {
	history  *engine.History
	frame    engine.PreparedFrame
	progress progress.Func
	drawn    []sample.Pair // for the served forecasts
}

func (s sampler) served(others int64) estimate { return s.estimate(s.drawn, false, others) }

func (s sampler) paper() []engine.Cell { return s.estimate(s.draw(true), true, 0).cells }

func (s sampler) finish(next *engine.History) []graph.Edge {
	return closeShortlist(next, s.frame, s.progress)
}

// replayBudget shrinks a number of pairs to replay as the history, and with it the cost of a replay, grows.
func replayBudget(h *engine.History, pairs int) int {
	return max(pairs*fullSampleSteps/max(h.Step(), fullSampleSteps), pairs/maxShrinkage)
}

// draw returns pairs of indexes into the frame's nodes.
func (s sampler) draw(paper bool) []sample.Pair {
	h := s.history
	known := h.Known(s.frame.Nodes)
	positions := h.Positions(known)
	if paper {
		for i := range positions {
			positions[i] = s.frame.Points[i].Position()
		}
	}
	return h.DrawPairs(uint64(s.frame.Step), known, positions, replayBudget(h, max(minDraws, len(known)/nodesPerDraw)))
}

func (s sampler) estimate(drawn []sample.Pair, paper bool, others int64) estimate {
	h, f := s.history, s.frame
	pivot := 1 - h.Parameters().Omega2
	const piece = 1 << 14
	finished := s.progress.Counter(len(drawn))
	parts := make([]sampledPart, parallel.Pieces(len(drawn), piece))
	parallel.Ranges(len(drawn), piece, func(from, to int) {
		part, cells := &parts[from/piece], newHistogram(pivot)
		edges := f.Edges
		for i := range h.Prefetched(from, to, func(i int) int32 { return f.Nodes[drawn[i].V] }) {
			d := drawn[i]
			pair := graph.Edge{U: f.Nodes[d.U], V: f.Nodes[d.V]}
			edges = edgesFrom(edges, pair)
			if len(edges) > 0 && edges[0] == pair || h.Link(pair) != nil {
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
		finished(to - from)
	})
	return mergeParts(parts, others, pivot)
}

// edgesFrom drops the sorted edges that are below a pair, in time by the logarithm of their number.
func edgesFrom(edges []graph.Edge, pair graph.Edge) []graph.Edge {
	reach := 1
	for reach < len(edges) && edges[reach-1].Compare(pair) < 0 {
		reach *= 2
	}
	below, _ := slices.BinarySearchFunc(edges[:min(reach, len(edges))], pair, graph.Edge.Compare)
	return edges[below:]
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
