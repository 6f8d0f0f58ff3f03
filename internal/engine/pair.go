package engine

import (
	"iter"
	"math"

	"github.com/linkcast/linkcast/internal/graph"
)

// Terms returns what the closed form knows of a pair of known nodes.
func (h *History) Terms(pair graph.Edge) Terms {
	if link := h.Link(pair); link != nil {
		return h.LinkTerms(pair, link)
	}
	return h.NeverLinkedTerms(pair)
}

// NeverLinkedTerms returns the terms of a pair that has never linked, in O(t).
func (h *History) NeverLinkedTerms(pair graph.Edge) Terms {
	state, together := h.replay(&h.served, pair)
	return Terms{Odds: state.odds(), OneMinusC: state.OneMinusC, Class: NeverLinked, NeverTogether: !together}
}

// OfferNewLinks offers those of some pairs that have never linked, and whose probability is above
// both a floor and top's threshold. It replays only the ones that could be.
func (h *History) OfferNewLinks(top *TopK, floor float64, pairs iter.Seq[graph.Edge]) {
	threshold, minG := math.NaN(), 0.0
	for pair := range pairs {
		if least := max(floor, top.Threshold()); least != threshold {
			threshold, minG = least, Terms{Odds: h.parameters.MinOdds(least)}.PGeom()
		}
		if h.served.staysBelow(pair, minG) {
			continue
		}
		if p := h.parameters.Probability(h.NeverLinkedTerms(pair)); p > threshold && h.Link(pair) == nil {
			top.Offer(pair, p)
		}
	}
}

// replay runs a recurrence for a pair.
func (h *History) replay(r *Recurrence, pair graph.Edge) (state PairState, together bool) {
	if state := r.Replay(pair, h.Step()); state.WasTogether() {
		return state, true
	}
	return PairState{ewma: h.apart(r, pair)}, false
}

// apart is the geometry of nodes that were never together. They are put at their last scales, a quarter turn apart.
func (h *History) apart(r *Recurrence, pair graph.Edge) ewma {
	chi := h.latest(pair.U).Scale * h.latest(pair.V).Scale * math.Pi / 2
	return newEWMA(raise(chi, r.Rules[h.Step()].InverseT))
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
		predOld = p.Pred(terms.Odds)
	} else {
		old := h.old.resumeEWMA(pair, ewma{}, 0)
		if terms.NeverTogether {
			old = h.apart(&h.old, pair)
		}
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
			ifNoLink = predOld + memory*h.linkedWeight(link.Latest, link.earlier, step)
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
