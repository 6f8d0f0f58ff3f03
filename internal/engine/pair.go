package engine

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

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
	return Terms{Odds: state.odds(), OneMinusC: state.OneMinusC, Class: NeverLinked, NeverTogether: !together}
}

// replay runs a recurrence for a pair. Nodes that were never together are put
// at their last scales, a quarter turn apart.
func (h *History) replay(r *Recurrence, pair graph.Edge) (state PairState, together bool) {
	if state := r.Replay(pair, h.Step()); state.WasTogether() {
		return state, true
	}
	chi := h.latest(pair.U).Scale * h.latest(pair.V).Scale * math.Pi / 2
	return PairState{ewma: newEWMA(raise(chi, r.Rules[h.Step()].InverseT))}, false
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
	return h.AheadFrom(pair, h.Terms(pair), horizon)
}

// AheadFrom is Ahead for a caller that has the pair's terms, which spares a replay.
func (h *History) AheadFrom(pair graph.Edge, terms Terms, horizon int) []Chance {
	p, link := h.parameters, h.Link(pair)
	var predOld, predNew, oneMinusC, neverLinked float64
	if link != nil {
		predOld = p.Pred(link.gOld.odds())
	} else {
		old, _ := h.replay(&h.old, pair)
		predOld, predNew, oneMinusC, neverLinked = p.Pred(old.odds()), p.Pred(terms.Odds), terms.OneMinusC, 1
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
		var ifNoLink, at float64 // ifNoLink is P on the path with no link since the newest step
		if link != nil {
			ifNoLink = predOld + memory*h.linkedWeight(link, step)
			at = ifNoLink + memory*coming
		} else {
			ifNoLink = NewLinkFactor(p.Omega2, oneMinusC) * predNew
			at = neverLinked*ifNoLink + within*predOld + memory*coming
			neverLinked *= 1 - ifNoLink
			oneMinusC = AdvanceC(oneMinusC, 1-p.Omega2, predNew)
		}
		within += (1 - within) * ifNoLink
		chances[k] = Chance{At: Clamp(at), Within: Clamp(within)}
	}
	return chances
}

// Together returns the runs of steps at which both nodes were present, oldest first.
func (h *History) Together(pair graph.Edge) []Run {
	runs := []Run{}
	other := h.trajectories[pair.V]
	for _, p := range h.trajectories[pair.U] {
		for len(other) > 0 && other[0].step < p.step {
			other = other[1:]
		}
		if len(other) > 0 && other[0].step == p.step {
			runs = AppendStep(runs, p.step)
		}
	}
	return runs
}

// AppendStep adds a later step to runs that are sorted oldest first. It may lengthen the last in place.
func AppendStep(runs []Run, step int32) []Run {
	if len(runs) > 0 && runs[len(runs)-1].Last == step-1 {
		runs[len(runs)-1].Last = step
		return runs
	}
	return append(runs, Run{First: step, Last: step})
}
