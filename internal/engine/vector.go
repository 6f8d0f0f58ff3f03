package engine

import "math"

// vector is parameters as the fit moves them: ln(1 − ω1), ln(1 − ω2) and λ.
// Both ω tend to lie near 1, where only these logarithms have a sensible scale.
type vector [3]float64

var (
	lowest  = vector{math.Log(1 - MaxOmega), math.Log(1 - MaxOmega), 0}
	highest = vector{0, 0, MaxLambda}
)

func (p Parameters) vector() vector {
	return vector{math.Log(1 - p.Omega1), math.Log(1 - p.Omega2), p.Lambda}.bounded()
}

func (v vector) parameters() Parameters {
	omega := func(x float64) float64 { return min(max(1-math.Exp(x), 0), MaxOmega) }
	return Parameters{Omega1: omega(v[0]), Omega2: omega(v[1]), Lambda: v[2]}
}

func (v vector) bounded() vector {
	for i := range v {
		v[i] = min(max(v[i], lowest[i]), highest[i])
	}
	return v
}

func (v vector) plus(times float64, w vector) vector {
	return vector{v[0] + times*w[0], v[1] + times*w[1], v[2] + times*w[2]}
}

func (v vector) dot(w vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }
