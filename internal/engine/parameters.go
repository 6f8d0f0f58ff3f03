package engine

import "math"

// Bounds of the parameters.
const (
	MaxOmega  = 1 - 1e-6
	MaxLambda = 20
)

// Parameters are the three numbers that the model learns.
type Parameters struct {
	Omega1 float64 `json:"omega1"` // how strongly links persist
	Omega2 float64 `json:"omega2"` // how strongly never-linked pairs stay apart
	Lambda float64 `json:"lambda"` // how fast memory fades
}

// prior is served until the first fit.
var prior = Parameters{Omega1: 0.9, Omega2: 0.5, Lambda: 2}

// MemoryHorizon is the age, in steps, at which a link weighs a hundredth of
// the newest. It is +Inf at λ = 0.
func (p Parameters) MemoryHorizon() float64 { return math.Pow(100, 1/p.Lambda) }

// gain is the factor by which pred multiplies the odds of g.
func (p Parameters) gain() float64 { return (1 - p.Omega1) / (1 - p.Omega2) }

// toward moves p by the given share of the way to target.
func (p Parameters) toward(target Parameters, share float64) Parameters {
	mix := func(from, to, limit float64) float64 { return min(share*to+(1-share)*from, limit) }
	return Parameters{
		Omega1: mix(p.Omega1, target.Omega1, MaxOmega),
		Omega2: mix(p.Omega2, target.Omega2, MaxOmega),
		Lambda: mix(p.Lambda, target.Lambda, MaxLambda),
	}
}

// Settings are the choices that stay fixed over a network's life.
type Settings struct {
	PaperFit            bool        // fit on the step's own geometry, as the paper does
	Beta                float64     // weight of the newest step in both EWMAs, in (0, 1]
	Smoothing           float64     // weight of the newest fit in the served parameters, in (0, 1]
	SnapshotTemperature bool        // never-linked pairs use T, not max(T, 1)
	Pinned              *Parameters // if set, served always and never fitted
}

// Fit is the maximum-likelihood estimate from one transition.
type Fit struct {
	Parameters
	LogLikelihood float64 `json:"log_likelihood"`
	Pairs         int64   `json:"pairs"` // eligible pairs
}
