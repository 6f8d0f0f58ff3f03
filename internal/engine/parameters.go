package engine

// Parameters are the three numbers that the model learns.
type Parameters struct {
	Omega1 float64 `json:"omega1"` // how strongly links persist
	Omega2 float64 `json:"omega2"` // how strongly never-linked pairs stay apart
	Lambda float64 `json:"lambda"` // how fast memory fades
}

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
	Bipartite           bool        // only pairs across the two sides exist
}

// FitsAsPaper reports whether steps are fitted, and in the paper's way.
func (s Settings) FitsAsPaper() bool { return s.PaperFit && s.Pinned == nil }

// Fit is the maximum-likelihood estimate from one transition.
type Fit struct {
	Parameters
	LogLikelihood float64 `json:"log_likelihood"`
	Pairs         int64   `json:"pairs"` // eligible pairs
}
