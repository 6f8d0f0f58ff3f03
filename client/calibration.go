package client

import "context"

// Calibration sets forecasts against outcomes, summed over some steps.
type Calibration struct {
	AsOf
	FromStep int `json:"from_step"`
	ToStep   int `json:"to_step"`
	// Reliability bins each model's forecasts by their probability.
	Reliability map[Model][]ReliabilityBin `json:"reliability"`
	// Horizons does the same for forecasts of a link within several steps, nearest first.
	Horizons []HorizonReliability `json:"horizons,omitempty"`
	// EverLinked and NeverLinked bin the closed form's by Φ and distance.
	EverLinked  []DistanceBin `json:"ever_linked"`
	NeverLinked []DistanceBin `json:"never_linked"`
}

// HorizonReliability bins each model's forecasts of a link within Horizon steps. All its counts are estimates.
type HorizonReliability struct {
	Horizon     int                        `json:"horizon"`
	Reliability map[Model][]ReliabilityBin `json:"reliability"`
	// Verdict is on the network's own model at this horizon. It is of the newest steps, whichever were asked for.
	Verdict Verdict `json:"verdict,omitzero"`
}

// Tally is forecast against outcome over some pairs.
type Tally struct {
	Pairs         float64 `json:"pairs"` // an estimate where pairs were sampled
	ExpectedLinks float64 `json:"expected_links"`
	ObservedLinks int64   `json:"observed_links"`
	Predicted     float64 `json:"predicted"` // ExpectedLinks / Pairs
	Empirical     float64 `json:"empirical"` // ObservedLinks / Pairs
}

// ReliabilityBin holds the forecasts with a probability in [From, To).
type ReliabilityBin struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
	Tally
}

// DistanceBin holds the pairs whose Φ and effective distance round to these values.
type DistanceBin struct {
	Phi               float64 `json:"phi"`
	EffectiveDistance int     `json:"effective_distance"`
	Tally
}

// CalibrationQuery picks the steps whose outcomes count. The zero value picks all.
type CalibrationQuery struct {
	FromStep, ToStep int // both included
	MinStep          int // as in Query
}

// Calibration sets a network's past forecasts against what happened.
func (c *Client) Calibration(ctx context.Context, network string, q CalibrationQuery) (Calibration, error) {
	values := Query{MinStep: q.MinStep}.values()
	set(values, "from_step", q.FromStep)
	set(values, "to_step", q.ToStep)
	return call[Calibration](ctx, c, get(networkPath(network)+"/calibration", values))
}
