// Package cohort follows pairs of nodes from one step, the origin, through the
// steps after it, so that forecasts at further horizons can be scored and learned from.
//
// A forecast assumes that both nodes stay present. The eligible pairs are therefore
// those whose nodes are present at the origin and at every step up to the horizon.
package cohort

import (
	"math"
	"math/bits"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/sample"
)

// Horizons are those at which cohorts are followed at every step: a month and a quarter of
// weeks, or a year of months. Each takes about as much work as a small step's scores.
var Horizons = [...]int{4, LastHorizon}

// LastHorizon is the furthest of Horizons.
const LastHorizon = 12

// Target is the event that a forecast is about.
type Target int

// The targets.
const (
	Within  Target = iota // a link at any step up to the horizon
	At                    // a link at the horizon itself
	Targets = 2
)

// Of returns a target's probability.
func (t Target) Of(c engine.Chance) float64 { return [Targets]float64{c.Within, c.At}[t] }

// Cohort is a weighted sample of the eligible pairs, with what became of them.
type Cohort struct {
	Horizon int
	Counts  [Targets]engine.Counts // of all eligible pairs, by their class at the origin
	Members []Member
}

// Member is one pair of a cohort.
type Member struct {
	sample.Pair
	Terms      engine.Terms    // at the origin
	ClosedForm []engine.Chance // its forecasts from the origin, at the horizons from 1 to the cohort's
	Outcome    Outcome
}

// Outcome has bit h − 1 set if a pair was linked at the horizon h. Its two words, which stay in
// registers where an array would not, reach past engine.MaxHorizon.
type Outcome struct{ low, high uint64 }

// With marks the horizons from first to last.
func (o Outcome) With(first, last int) Outcome {
	below := func(n int) uint64 { return 1<<max(n, 0) - 1 } // all ones from 64 on
	return Outcome{o.low | below(last)&^below(first-1), o.high | below(last-64)&^below(first-65)}
}

// At reports whether the pair was linked at a horizon.
func (o Outcome) At(horizon int) bool {
	if horizon <= 64 {
		return o.low>>(horizon-1)&1 == 1
	}
	return o.high>>(horizon-65)&1 == 1
}

// Within reports whether the pair was linked at any horizon up to the given one.
func (o Outcome) Within(horizon int) bool {
	if o.low != 0 {
		return bits.TrailingZeros64(o.low) < horizon
	}
	return 64+bits.TrailingZeros64(o.high) < horizon
}

// Met reports whether the target event happened.
func (o Outcome) Met(t Target, horizon int) bool {
	return o.At(horizon) || t == Within && o.Within(horizon)
}

// StandardError is that of the sum, over the members, of a value times their weights.
func (c *Cohort) StandardError(value func(member int) float64) float64 {
	var (
		strata   [numStrata]stratumVariance
		variance float64
	)
	for i := range c.Members {
		if m := &c.Members[i]; m.Terms.Class == engine.NeverLinked && m.Outcome == (Outcome{}) {
			variance += m.Variance(value(i))
		} else {
			strata[stratumOf(m.Terms.Class, m.Outcome, c.Horizon)].add(m.Weight, value(i))
		}
	}
	for _, s := range strata {
		variance += s.value()
	}
	return math.Sqrt(variance)
}

// stratumVariance estimates the variance of Σ weight · value over a sample of
// fixed size, by Hájek's approximation: that of the terms about their mean.
type stratumVariance struct{ weights, sum, squares float64 }

func (s *stratumVariance) add(weight, value float64) {
	missed, term := 1-1/weight, weight*value
	s.weights, s.sum, s.squares = s.weights+missed, s.sum+missed*term, s.squares+missed*term*term
}

func (s stratumVariance) value() float64 {
	if s.weights == 0 {
		return 0
	}
	return max(s.squares-s.sum*s.sum/s.weights, 0)
}
