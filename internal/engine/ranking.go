package engine

import (
	"github.com/linkcast/linkcast/internal/graph"
)

// PresentAt reports whether a known node was present at a step.
func (h *History) PresentAt(node int32, step int) bool {
	points := until(h.trajectories[node], step)
	return len(points) > 0 && int(points[len(points)-1].step) == step
}

// PairsOf returns a node's pairs of one class with the present nodes.
func (h *History) PairsOf(node int32, class Class) []graph.Edge {
	var pairs []graph.Edge
	for _, other := range h.present {
		if pair := graph.NewEdge(node, other); other != node && h.CanLink(pair) && h.classOf(h.Link(pair)) == class {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// NewLinkStaysBelow reports whether a never-linked pair's probability is sure to be below the given one.
// For most pairs it needs only the newest few steps, and it may say false where a replay would say true.
func (h *History) NewLinkStaysBelow(pair graph.Edge, probability float64) bool {
	minOdds := h.parameters.MinOdds(probability)
	return h.served.staysBelow(pair, minOdds/(1+minOdds))
}

// MinOdds returns odds of g_new below which a never-linked pair cannot reach a
// probability, since P is at most (1 − ω2)·p_pred. It leaves a margin for rounding.
func (p Parameters) MinOdds(probability float64) float64 {
	if probability <= MinProbability {
		return 0
	}
	minPred := min(probability/(1-p.Omega2), 1-1e-6)
	return 0.999 * minPred / (1 - minPred) / p.InverseAlpha()
}

// staysBelow reports whether a pair's EWMA is sure to be below g. It sums from
// the newest step back, and stops once the weight that is left cannot change the answer.
func (r *Recurrence) staysBelow(pair graph.Edge, g float64) bool {
	a, b := r.trajectories[pair.U], r.trajectories[pair.V]
	sum, left := 0.0, 1.0
	for i, j := len(a)-1, len(b)-1; i >= 0 && j >= 0 && sum < g; {
		switch now := a[i].step; {
		case now > b[j].step:
			i--
		case now < b[j].step:
			j--
		default:
			sum += left * r.Beta / (1 + ExpDistance(&a[i], &b[j], r.Rules[now].InverseT))
			left *= 1 - r.Beta
			if sum+left < g {
				return true
			}
			i--
			j--
		}
	}
	return false
}
