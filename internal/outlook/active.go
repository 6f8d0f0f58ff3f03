package outlook

import (
	"math"
	"math/bits"

	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/online"
)

// activityModel gives the chance that a node has a link at the next step.
type activityModel struct {
	regression online.Regression
}

var featureNames = []string{"constant", "active", "absent", "independent", "log_hazard", "share", "idle_for"}

const featureCount = 7

func describe(x []float64, past nodeActivity, sum nodeSums) (offset float64) {
	hazard := max(float64(sum.hazard), 1e-3)
	independent := min(hazard+math.Log(-math.Expm1(-hazard)), 12)
	x[0], x[1], x[2], x[3], x[4] = 1, float64(past.active&1), 0, independent/3, math.Log(hazard)/2
	if !past.present {
		x[2] = 1
	}
	x[5] = logistic.Logit((float64(bits.OnesCount32(past.active))+0.5)/(float64(past.age)+1)) / 2
	x[6] = math.Log1p(float64(min(bits.TrailingZeros32(past.active), int(past.age))))
	return independent
}

func (m *activityModel) probability(past nodeActivity, sum nodeSums) float64 {
	var x [featureCount]float64
	offset := describe(x[:], past, sum)
	return engine.Clamp(logistic.Sigmoid(offset + m.regression.Predict(x[:])))
}

// after returns the model once it has seen which of the nodes were active at the next step.
func (m activityModel) after(nodes Activity, s *sums, next Activity) activityModel {
	var examples []online.Example
	for node := 0; node < len(nodes); node += len(nodes)/4096 + 1 {
		x := make([]float64, featureCount+1)
		x[featureCount] = 1
		examples = append(examples, online.Example{Features: x, Offset: describe(x, nodes[node], s.nodes[node]), Target: float64(next[node].active & 1), Weight: 1})
	}
	m.regression = activityMethod.UpdateBatch(m.regression, examples)
	return m
}
