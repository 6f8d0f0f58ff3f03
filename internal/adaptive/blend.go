package adaptive

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/adaptive/mlp"
	"github.com/linkcast/linkcast/internal/engine"
)

// The blends that are tried. Each is scored on every transition before that is learned from.
var (
	learnedWeights = [...]float64{0, 0.25, 0.5, 0.75, 0.9, 1}
	mlpWeights     = [...]float32{0, 0.35, 0.7, 1}
)

// regret holds each blend's recent log loss beyond the best one's, in nats.
type regret [len(mlpWeights)][len(learnedWeights)]float32

type blendLosses [len(mlpWeights)][len(learnedWeights)]float64

// blendLosses scores m on a sample that it has not seen.
func (m *Model) blendLosses(class engine.Class, s *stepSample) *blendLosses {
	var (
		losses blendLosses
		h      mlp.Hidden
	)
	regression, batch := &m.classes[class].regression, &s.batches[class]
	x := make([]float32, len(regression.Centre))
	for i, r := range batch.Rows {
		copy(x, batch.Vector(i))
		regression.Subtract(x)
		p, closedForm := m.evaluate(class, x, r.Offset, &h), logistic.Sigmoid(float64(s.closedForm[class][i]))
		for j, mlpWeight := range mlpWeights {
			learned := logistic.Sigmoid(p.logOdds(mlpWeight))
			for k, learnedWeight := range learnedWeights {
				losses[j][k] += float64(r.Weight) * engine.LogLoss(mix(closedForm, learned, learnedWeight), r.Positive)
			}
		}
	}
	return &losses
}

// after adds one transition's losses. However large the transition, it counts for no
// more than maxEvidence: its pairs are not independent, and a holiday proves nothing.
func (r *regret) after(losses *blendLosses) (next regret) {
	least, most := math.Inf(1), math.Inf(-1)
	for j := range losses {
		least, most = min(least, slices.Min(losses[j][:])), max(most, slices.Max(losses[j][:]))
	}
	for j := range losses {
		for k, loss := range losses[j] {
			next[j][k] = float32(regretDecay*float64(r[j][k]) + (loss-least)*min(maxEvidence/(most-least), 1))
		}
	}
	return next
}

// weights averages the blends by exponential weights. The closed form starts a nat ahead.
func (r *regret) weights() (learnedWeight, mlpWeight float32) {
	var total, learnedSum, mlpSum float64
	for j := range r {
		for k, excess := range r[j] {
			weight := math.Exp(-float64(excess) - learnedWeights[k])
			total, learnedSum, mlpSum = total+weight, learnedSum+weight*learnedWeights[k], mlpSum+weight*float64(mlpWeights[j])
		}
	}
	return float32(learnedSum / total), float32(mlpSum / total)
}
