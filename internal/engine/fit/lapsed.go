package fit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/linkcast/linkcast/internal/engine"
)

// longLapsed is the part of the likelihood that comes from a summary of long-lapsed pairs.
type longLapsed struct {
	engine.LapsedSummary
	phis []engine.PhiTail // of each of ByPhi, at the last λ
}

func newLongLapsed(summary engine.LapsedSummary) longLapsed {
	return longLapsed{summary, make([]engine.PhiTail, len(summary.ByPhi))}
}

// updatePhi computes each mean Φ and its derivative in λ, in O(steps) each.
func (l longLapsed) updatePhi(tails []engine.PhiTail) {
	weights, derivatives := make([]float64, len(tails)-1), make([]float64, len(tails)-1)
	for age := range weights {
		weights[age], derivatives[age] = tails[age].Phi-tails[age+1].Phi, tails[age].Derivative-tails[age+1].Derivative
	}
	for i, mean := range l.ByPhi {
		l.phis[i] = engine.PhiTail{Phi: floats.Dot(mean.Links, weights), Derivative: floats.Dot(mean.Links, derivatives)}
	}
}

// evaluate adds ln(1 − ω1·Φ) + ln(1 − p_pred), and its derivatives, over the pairs. tails is nil unless λ has changed.
func (l longLapsed) evaluate(e *evaluation, p engine.Parameters, tails []engine.PhiTail) {
	if l.Pairs == 0 {
		return
	}
	if tails != nil {
		l.updatePhi(tails)
	}
	for i, at := range l.phis {
		pairs, memory := l.ByPhi[i].Pairs, p.Omega1*at.Phi
		e.value += pairs * math.Log1p(-memory)
		e.addScore(pairs, (1-p.Omega1)*at.Phi/(1-memory), 0, -p.Omega1*at.Derivative/(1-memory))
	}
	inverseAlpha := p.InverseAlpha()
	for _, cell := range l.ByOdds {
		pred := engine.Pred(inverseAlpha, cell.Odds)
		e.value -= cell.Pairs * math.Log1p(inverseAlpha*cell.Odds)
		e.addScore(cell.Pairs, -pred, pred, 0)
	}
}
