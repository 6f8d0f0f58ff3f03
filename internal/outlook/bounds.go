package outlook

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
)

// Conflict says how a present node's chance of being active departs from what its pairs allow. If their probabilities
// were right, and no node came or left, it would lie between that of the likeliest pair and the sum of them all.
type Conflict uint8

// The conflicts.
const (
	NoConflict Conflict = iota
	BelowPair           // it is less than the likeliest pair's probability
	AboveSum            // it is more than the expected links
)

// tolerance is how much expected log loss may be given up to raise, or to lower, a learned chance into its bounds.
type tolerance struct{ raising, lowering float64 }

func (f *Forecaster) tolerance() tolerance {
	if len(f.record) == 0 { // nothing speaks against the pairs yet
		return tolerance{math.Inf(1), math.Inf(1)}
	}
	if !f.calibrated {
		return tolerance{}
	}
	t := tolerance{calibratedTolerance, calibratedTolerance}
	if f.activity().someAbsent { // a pair's probability assumes that its nodes stay
		t.raising = 0
	}
	if f.activity().manyNewcomers { // the expected links leave out those with them
		t.lowering = 0
	}
	return t
}

// hold moves a present node's learned chance into its bounds, unless by its own odds that costs too much.
func (t tolerance) hold(chance float64, sum nodeSums) (float64, Conflict) {
	if sum.links == 0 { // it has no pair, as when its side is unknown
		return chance, AboveSum
	}
	held := engine.Clamp(min(max(chance, float64(sum.likeliest)), sum.links))
	switch {
	case held > chance && divergence(chance, held) > t.raising:
		return chance, BelowPair
	case held < chance && divergence(chance, held) > t.lowering:
		return chance, AboveSum
	}
	return held, NoConflict
}

// divergence is Kullback and Leibler's: the log loss that is added by saying q of an event whose chance is p.
func divergence(p, q float64) float64 { return p*math.Log(p/q) + (1-p)*math.Log((1-p)/(1-q)) }
