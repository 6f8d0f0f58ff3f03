package adaptive

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
)

// The blends that are tried. Each is scored on every transition before that is learned from.
var (
	trusts = [...]float64{0, 0.25, 0.5, 0.75, 0.9, 1}
	depths = [...]float32{0, 0.35, 0.7, 1}
)

// record holds each blend's recent log loss beyond the best one's, in nats.
type record [len(depths)][len(trusts)]float32

// judge scores m on rows that it has not seen, and returns its record after them.
func (m *Model) judge(class engine.Class, rows []row) record {
	c := &m.Classes[class]
	var (
		losses [len(depths)][len(trusts)]float64
		h      hidden
	)
	for i := range rows {
		r := &rows[i]
		x := r.inputs
		c.centre(&x)
		p, closedForm := m.evaluate(class, &x, r.start, &h), sigmoid(float64(r.closedForm))
		for d, depth := range depths {
			learned := sigmoid(p.logOdds(depth))
			for t, trust := range trusts {
				losses[d][t] += float64(r.pairs) * engine.LogLoss(mix(closedForm, learned, trust), r.linked)
			}
		}
	}
	return c.Record.after(&losses)
}

// after adds one transition's losses. However large the transition, it counts for
// no more than mostEvidence: its pairs share one fate, and a holiday proves nothing.
func (r *record) after(losses *[len(depths)][len(trusts)]float64) (next record) {
	least, most := math.Inf(1), math.Inf(-1)
	for d := range losses {
		least, most = min(least, slices.Min(losses[d][:])), max(most, slices.Max(losses[d][:]))
	}
	for d := range losses {
		for t, loss := range losses[d] {
			next[d][t] = float32(recordDecay*float64(r[d][t]) + (loss-least)*min(mostEvidence/(most-least), 1))
		}
	}
	return next
}

// blend averages the blends, each weighted by its record. The closed form starts a nat ahead.
func (r *record) blend() (trust, depth float32) {
	var total, trustSum, depthSum float64
	for d := range r {
		for t, excess := range r[d] {
			weight := math.Exp(-float64(excess) - trusts[t])
			total, trustSum, depthSum = total+weight, trustSum+weight*trusts[t], depthSum+weight*float64(depths[d])
		}
	}
	return float32(trustSum / total), float32(depthSum / total)
}
