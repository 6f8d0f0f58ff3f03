package engine

import "math"

// floor keeps every probability within [floor, 1 − floor].
const floor = 1e-12

// Class sorts pairs by their history.
type Class uint8

// The classes.
const (
	Linked      Class = iota // at the newest step
	Lapsed                   // at some earlier step only
	NeverLinked              // at no step
	Classes     = 3
)

func (c Class) String() string { return [Classes]string{"linked", "lapsed", "never_linked"}[c] }

// Terms are all that the closed form knows of a pair. It keeps odds in place of
// g, and 1 − C in place of C, because those keep their precision near 1.
type Terms struct {
	Phi       float64
	Odds      float64 // g/(1 − g), of g_old if the pair has ever linked and of g_new if not
	OneMinusC float64 // 1 − C; 0 if the pair has ever linked
	Class     Class
	// NeverTogether says that the nodes were never present at the same step,
	// so that Odds assumes a typical angle between them.
	NeverTogether bool
}

// PGeom returns g.
func (t Terms) PGeom() float64 { return t.Odds / (1 + t.Odds) }

// EffectiveDistance returns ln(1/g − 1).
func (t Terms) EffectiveDistance() float64 { return -math.Log(t.Odds) }

// Pred returns pred(g) from the odds of g.
func (p Parameters) Pred(odds float64) float64 { return pred(p.gain(), odds) }

// Probability returns the chance of a link at the next step, given that both nodes are present.
func (p Parameters) Probability(t Terms) float64 {
	if t.Class == NeverLinked {
		return clamp(openness(p.Omega2, t.OneMinusC) * p.Pred(t.Odds))
	}
	memory := p.Omega1 * t.Phi
	return clamp(memory + (1-memory)*p.Pred(t.Odds))
}

func pred(gain, odds float64) float64 { return gain * odds / (1 + gain*odds) }

// openness is the never-linked branch's factor, max(1 − ω2/C, 0).
func openness(omega2, spent float64) float64 {
	switch c := 1 - spent; {
	case omega2 == 0:
		return 1
	case c <= omega2:
		return 0
	default:
		return 1 - omega2/c
	}
}

// spend is one step of C ← C − max(C − ω2, 0)·q, where room is 1 − ω2.
func spend(spent, room, q float64) float64 {
	if left := room - spent; left > 0 {
		return spent + left*q
	}
	return spent
}

func clamp(p float64) float64 {
	if p < floor {
		return floor
	}
	if p > 1-floor {
		return 1 - floor
	}
	return p
}
