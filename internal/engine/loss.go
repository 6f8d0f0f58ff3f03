package engine

import "math"

// LossSum adds up log losses. It multiplies the chances of single pairs, so that many share one logarithm. The zero value is empty.
type LossSum struct {
	loss    float64
	product float64 // of the chances that are not in loss yet, or 0 for none
}

// Add adds LogLoss for each of some pairs. The probability must be within the bounds of Clamp.
func (s *LossSum) Add(pairs, probability float64, linked bool) {
	if pairs != 1 {
		s.loss += pairs * LogLoss(probability, linked)
		return
	}
	if s.product < 1e-200 {
		s.loss, s.product = s.Total(), 1
	}
	if !linked {
		probability = 1 - probability
	}
	s.product *= probability
}

// Total is the sum so far.
func (s *LossSum) Total() float64 {
	if s.product == 0 {
		return s.loss
	}
	return s.loss - math.Log(s.product)
}
