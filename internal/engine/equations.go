package engine

import "math"

// This file holds the paper's equations, by its numbers. The code keeps the odds
// g/(1 − g) in place of the smoothed p_geom, written g, and 1 − C in place of C,
// because those forms stay precise near both 0 and 1.

// Separation returns Δθ = π − |π − |θi − θj||.
func Separation(a, b *Point) float64 {
	if gap := math.Pi - math.Abs(math.Pi-math.Abs(a.Theta-b.Theta)); gap > minSeparation {
		return gap
	}
	return minSeparation
}

// ExpDistance returns e^d of Eq. (1), p_geom = 1/(1 + e^d) with d = (x − R)/2T.
// With x = ri + rj + 2 ln(Δθ/2), that is χ^(1/T) for χ = ai·aj·Δθ.
func ExpDistance(a, b *Point, inverseT float64) float64 {
	return expDistanceOf(a.Scale*b.Scale*Separation(a, b), inverseT)
}

func expDistanceOf(chi, inverseT float64) float64 {
	if inverseT != 1 || chi > maxChi || chi < minChi {
		return raise(chi, inverseT)
	}
	return chi
}

// Probability is Eq. (2): the chance of a link at the next step, given that both nodes are present.
//
//	ever linked:   P = ω1·Φ + (1 − ω1·Φ)·p_pred
//	never linked:  P = (1 − ω2/C)·p_pred
func (p Parameters) Probability(t Terms) float64 {
	if t.Class == NeverLinked {
		return Clamp(NewLinkFactor(p.Omega2, t.OneMinusC) * p.Pred(t.Odds))
	}
	return p.everLinkedProbability(t.Phi, t.Odds)
}

func (p Parameters) everLinkedProbability(phi, odds float64) float64 {
	memory := p.Omega1 * phi
	return Clamp(memory + (1-memory)*p.Pred(odds))
}

// NewLinkFactor is 1 − ω2/C of Eq. (2), or 0 where that would be negative.
func NewLinkFactor(omega2, oneMinusC float64) float64 {
	switch c := 1 - oneMinusC; {
	case omega2 == 0:
		return 1
	case c <= omega2:
		return 0
	default:
		return 1 - omega2/c
	}
}

// phiOf is Eq. (3), Φ = Σ w·e / Σ w over the steps so far, where e is 1 at a step with a link.
func phiOf(linkedWeight, totalWeight float64) float64 {
	if phi := linkedWeight / totalWeight; phi < 1 {
		return phi
	}
	return 1
}

// ageWeight is w of Eq. (3), age^−λ. The newest step has age 1.
func ageWeight(logAge, lambda float64) float64 { return math.Exp(-lambda * logAge) }

// Pred is Eq. (4), p_pred = 1/(1 + α·e^d̃), from 1/α and the odds e^−d̃.
func Pred(inverseAlpha, odds float64) float64 { return inverseAlpha * odds / (1 + inverseAlpha*odds) }

// InverseAlpha is 1/α of Eq. (4), where α = (1 − ω2)/(1 − ω1).
func (p Parameters) InverseAlpha() float64 { return (1 - p.Omega1) / (1 - p.Omega2) }

// Pred is Eq. (4) under these parameters.
func (p Parameters) Pred(odds float64) float64 { return Pred(p.InverseAlpha(), odds) }

// pred is Eq. (4) from g and 1 − g, which saves a division.
func (e ewma) pred(inverseAlpha float64) float64 {
	return inverseAlpha * e.g / (inverseAlpha*e.g + e.oneMinusG)
}

// PGeom is Eq. (6): g = 1/(1 + e^d̃).
func (t Terms) PGeom() float64 { return t.Odds / (1 + t.Odds) }

// AdvanceC is Eq. (7), C ← C − (C − ω2)·p_pred, written for 1 − C. A C that is below ω2 stays.
func AdvanceC(oneMinusC, oneMinusOmega2, pred float64) float64 {
	if excess := oneMinusOmega2 - oneMinusC; excess > 0 {
		return oneMinusC + excess*pred
	}
	return oneMinusC
}

// ewma is g of Eq. (D1) together with 1 − g. The zero value has seen no step.
type ewma struct{ g, oneMinusG float64 }

// newEWMA is the initial condition of Eq. (D1): g = p_geom.
func newEWMA(expDistance float64) ewma {
	pGeom := 1 / (1 + expDistance)
	return ewma{g: pGeom, oneMinusG: expDistance * pGeom}
}

// add is Eq. (D1): g ← β·p_geom + (1 − β)·g.
func (e ewma) add(expDistance, beta float64) ewma {
	newest := beta / (1 + expDistance)
	return ewma{g: (1-beta)*e.g + newest, oneMinusG: (1-beta)*e.oneMinusG + newest*expDistance}
}

func (e ewma) odds() float64 { return e.g / e.oneMinusG }

// EffectiveDistance is Eq. (D2): d̃ = ln(1/g − 1).
func (t Terms) EffectiveDistance() float64 { return -math.Log(t.Odds) }

// LogLoss is minus one term of Eq. (G1), A·ln P + (1 − A)·ln(1 − P): the loss of one forecast, in nats.
func LogLoss(probability float64, linked bool) float64 {
	if linked {
		return -math.Log(probability)
	}
	if probability < 1e-4 { // most pairs; the series is as precise, and faster
		return probability * (1 + probability*(1.0/2+probability*(1.0/3+probability*(1.0/4))))
	}
	return -math.Log1p(-probability)
}

// MemoryHorizon is Eq. (G5), 100^(1/λ): the age, in steps, at which a link weighs
// a hundredth of the newest. It is +Inf at λ = 0.
func (p Parameters) MemoryHorizon() float64 { return math.Pow(100, 1/p.Lambda) }
