package engine

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

// MaxHorizon is the furthest that Ahead looks.
const MaxHorizon = 104

// Terms returns what the closed form knows of a pair of known nodes.
func (h *History) Terms(pair graph.Edge) Terms {
	if link := h.Link(pair); link != nil {
		return h.LinkTerms(link)
	}
	return h.NeverLinkedTerms(pair)
}

// NeverLinkedTerms returns the terms of a pair that has never linked, in O(t).
func (h *History) NeverLinkedTerms(pair graph.Edge) Terms {
	state, together := h.replay(&h.served, pair)
	return Terms{Odds: state.odds(), OneMinusC: state.spent, Class: NeverLinked, NeverTogether: !together}
}

// replay runs a recurrence for a pair. Nodes that were never together are put
// at their last scales, a quarter turn apart.
func (h *History) replay(r *recurrence, pair graph.Edge) (state pairState, together bool) {
	if state = r.replay(h.tracks[pair.U], h.tracks[pair.V], h.Step()); state.wasTogether() {
		return state, true
	}
	chi := h.latest(pair.U).scale * h.latest(pair.V).scale * math.Pi / 2
	return pairState{average: newAverage(raise(chi, r.steps[h.Step()].power))}, false
}

// Chance is the forecast at one horizon.
type Chance struct {
	At     float64 // of a link at that step
	Within float64 // of at least one link up to it
}

// Ahead returns a pair's chances at the horizons 1 to horizon, with the
// parameters and the EWMAs held. P is linear in Φ, so the expected Φ over all
// futures stands in for them, in O(horizon²).
func (h *History) Ahead(pair graph.Edge, horizon int) []Chance {
	p, link := h.parameters, h.Link(pair)
	var predOld, predNew, spent, neverLinked float64
	if link != nil {
		predOld = p.Pred(link.old.odds())
	} else {
		old, _ := h.replay(&h.old, pair)
		terms := h.NeverLinkedTerms(pair)
		predOld, predNew, spent, neverLinked = p.Pred(old.odds()), p.Pred(terms.Odds), terms.OneMinusC, 1
	}

	chances := make([]Chance, horizon)
	within := 0.0
	for k := range chances {
		step := int32(h.Step() + k)
		memory := p.Omega1 * (1 - predOld) / h.decay.total(step) // what a unit of weight in Φ adds to P
		coming := 0.0
		for earlier, chance := range chances[:k] {
			coming += chance.At * (h.decay[k-earlier] - h.decay[k-earlier+1])
		}
		var ifQuiet, at float64 // ifQuiet is P on the path with no link since the newest step
		if link != nil {
			ifQuiet = predOld + memory*h.weight(link, step)
			at = ifQuiet + memory*coming
		} else {
			ifQuiet = openness(p.Omega2, spent) * predNew
			at = neverLinked*ifQuiet + within*predOld + memory*coming
			neverLinked *= 1 - ifQuiet
			spent = spend(spent, 1-p.Omega2, predNew)
		}
		within += (1 - within) * ifQuiet
		chances[k] = Chance{At: clamp(at), Within: clamp(within)}
	}
	return chances
}

// Together returns the runs of steps at which both nodes were present, oldest first.
func (h *History) Together(pair graph.Edge) []Run {
	runs := []Run{}
	other := h.tracks[pair.V]
	for _, p := range h.tracks[pair.U] {
		for len(other) > 0 && other[0].step < p.step {
			other = other[1:]
		}
		switch {
		case len(other) == 0 || other[0].step != p.step:
		case len(runs) > 0 && runs[len(runs)-1].Last == p.step-1:
			runs[len(runs)-1].Last = p.step
		default:
			runs = append(runs, Run{p.step, p.step})
		}
	}
	return runs
}
