// Package fit estimates the closed form's parameters (ω1, ω2, λ) from one
// transition, by maximising the log-likelihood of the paper's Eq. (G1).
//
// It takes ever-linked pairs and new links one by one, but for the long-lapsed, and all other
// pairs as a few thousand cells. The likelihood is not concave: it drops wherever ω2 passes the C
// of a new link, which the model then holds impossible. So a local optimiser runs
// from several starts, on either side of these cutoffs.
package fit

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
)

// Data is a transition as the fit takes it.
type Data struct {
	History    *engine.History // before the step
	Cases      []engine.Case
	LongLapsed engine.LapsedSummary
	Cells      []engine.Cell // the never-linked pairs that stayed unlinked
}

// Maximise returns the parameters of greatest likelihood for a transition,
// and that log-likelihood. It starts from the served parameters. With many
// ever-linked pairs it searches a subsample of them, and finishes on all.
func Maximise(d Data) (engine.Parameters, float64) {
	l, served := newLikelihood(d), d.History.Parameters()
	start := coordinates(served)
	if len(d.Cases) < subsampleFrom {
		return l.keepUnidentified(l.multiStart(l.localMaximum(start)), served)
	}
	standIn, best := l.subsample(), candidate{start, l.evaluate(start, true)}
	subsample := standIn.withFewerNewLinks()
	for round := range maxRounds {
		subsample.meet(best)
		predicted := subsample.multiStart(subsample.localMaximum(best.x))
		if round > 0 && predicted.value < best.value+minRoundGain {
			break
		}
		found := l.refine(standIn, predicted.x)
		if found.value < best.value { // the subsample misled
			best = l.refine(standIn, best.x)
			break
		}
		best = found
		if math.Abs(found.value-predicted.value) < trustedError {
			break
		}
	}
	return l.keepUnidentified(best, served)
}

// The search moves in ln(1 − ω1), ln(1 − ω2) and λ. Both ω tend to lie near 1,
// where only these logarithms have a sensible scale.
var (
	lower = vector{math.Log(1 - engine.MaxOmega), math.Log(1 - engine.MaxOmega), 0}
	upper = vector{0, 0, engine.MaxLambda}
)

const omega2Axis = 1

func coordinates(p engine.Parameters) vector {
	return vector{math.Log(1 - p.Omega1), math.Log(1 - p.Omega2), p.Lambda}.within(lower, upper)
}

func parameters(x vector) engine.Parameters {
	omega := func(log float64) float64 { return min(max(1-math.Exp(log), 0), engine.MaxOmega) }
	return engine.Parameters{Omega1: omega(x[0]), Omega2: omega(x[1]), Lambda: x[2]}
}

func (l *likelihood) localMaximum(start vector) candidate {
	o := optimiser{
		objective: func(x vector) evaluation { return l.evaluate(x, true) },
		lower:     lower, upper: upper, maxStep: maxStep,
	}
	best := o.maximise(candidate{start, o.objective(start)}, [3]bool{})
	// The likelihood has a kink in ω2 at each unlinked pair's C, which can stall the other two.
	return o.maximise(best, [3]bool{omega2Axis: true})
}

// refine is localMaximum in few evaluations of l. A stand-in, which has all the same cutoffs,
// is made to meet l at the best point so far, and its maximum is the next point.
func (l *likelihood) refine(standIn *likelihood, start vector) candidate {
	if l.terms() < minRefineRatio*standIn.terms() {
		return l.localMaximum(start)
	}
	best := candidate{start, l.evaluate(start, true)}
	for range maxIterations {
		standIn.meet(best)
		predicted := standIn.localMaximum(best.x)
		if predicted.value < best.value+best.tolerance() {
			break
		}
		found := candidate{predicted.x, l.evaluate(predicted.x, true)}
		if found.value <= best.value { // the stand-in misled
			return l.localMaximum(best.x)
		}
		best = found
	}
	return best
}

// keepUnidentified gives back its served value to each parameter that the likelihood does not depend on.
func (l *likelihood) keepUnidentified(best candidate, served engine.Parameters) (engine.Parameters, float64) {
	fit := parameters(best.x)
	for axis, restore := range [3]func(){
		func() { fit.Omega1 = served.Omega1 },
		func() { fit.Omega2 = served.Omega2 },
		func() { fit.Lambda = served.Lambda },
	} {
		x := best.x
		x[axis] = coordinates(served)[axis]
		if best.information[axis][axis] < flat && math.Abs(l.evaluate(x, false).value-best.value) < flat {
			best.x = x
			restore()
		}
	}
	return fit, best.value
}
