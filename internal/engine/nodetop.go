package engine

import (
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// LikeliestNewLinks returns a node's likeliest new links with the present nodes,
// best first. It is exact, but replays only the pairs that could be among them.
func (h *History) LikeliestNewLinks(node int32, limit int) []graph.Edge {
	size := max(2500, len(h.present)/16) // each task must fill its own leaders before its bar bites
	return rank(limit, parallel.Pieces(len(h.present), size), func(task int, leaders *TopK) {
		for _, other := range h.present[task*size : min(len(h.present), (task+1)*size)] {
			least := h.parameters.leastOdds(leaders.bar)
			if other == node || h.served.staysBelow(h.tracks[node], h.tracks[other], least/(1+least)) {
				continue
			}
			if pair := graph.NewEdge(node, other); h.Link(pair) == nil {
				leaders.Offer(pair, h.parameters.Probability(h.NeverLinkedTerms(pair)))
			}
		}
	})
}

// leastOdds returns odds of g_new below which a never-linked pair cannot reach a
// probability, since P is at most (1 − ω2)·pred(g). It leaves a margin for rounding.
func (p Parameters) leastOdds(probability float64) float64 {
	if probability <= floor {
		return 0
	}
	leastPred := min(probability/(1-p.Omega2), 1-1e-6)
	return 0.999 * leastPred / (1 - leastPred) / p.gain()
}

// staysBelow reports whether a pair's EWMA is sure to be below g. It sums from
// the newest step back, and stops once the weight that is left cannot change the answer.
func (r *recurrence) staysBelow(a, b []point, g float64) bool {
	sum, left := 0.0, 1.0
	for i, j := len(a)-1, len(b)-1; i >= 0 && j >= 0 && sum < g; {
		switch now := a[i].step; {
		case now > b[j].step:
			i--
		case now < b[j].step:
			j--
		default:
			sum += left * r.beta / (1 + distance(&a[i], &b[j], r.steps[now].power))
			if left *= 1 - r.beta; sum+left < g {
				return true
			}
			i--
			j--
		}
	}
	return false
}
