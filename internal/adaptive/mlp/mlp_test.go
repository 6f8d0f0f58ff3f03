package mlp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
)

// interaction returns a fitted design whose log odds are the product of its two features.
func interaction(rng *rand.Rand) *logistic.Design {
	batch, none := logistic.NewBatch(6000, dense.Block), logistic.NewModel(dense.Block)
	for i := range batch.Rows {
		x := batch.Vector(i)
		x[0], x[1], x[2] = 1, float32(rng.NormFloat64()), float32(rng.NormFloat64())
		batch.Rows[i] = logistic.Row{Weight: 1, Positive: rng.Float64() < logistic.Sigmoid(float64(x[1]*x[2]))}
	}
	d := logistic.NewDesign(rng, []*logistic.Batch{&batch}, []float64{1}, len(batch.Rows), &none)
	d.Fit(logistic.Prior{Coefficients: []float64{1, 1, 1}, Intercepts: []float64{1}}, &none)
	return d
}

func TestItLearnsAnInteractionThatARegressionCannot(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	m, designs := New(3, 2), []*logistic.Design{logistic.NewDesign(rng, []*logistic.Batch{{}}, []float64{1}, 1, new(logistic.NewModel(dense.Block))), interaction(rng)}
	m.Initialise(rng)
	for range 2 {
		m.Train(rng, designs)
	}
	alike, unlike := m.Forward(1, []float32{1, 1, 1}, new(Hidden)), m.Forward(1, []float32{1, 1, -1}, new(Hidden))
	if alike < 0.3 || unlike > -0.3 {
		t.Errorf("got %v and %v, where the truth is 1 and -1", alike, unlike)
	}
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	t.Parallel()
	m, d := New(3, 2), interaction(rand.New(rand.NewPCG(1, 2)))
	for i := range m.Parameters {
		m.Parameters[i] = float32(math.Sin(float64(i*i+1)) / 4)
	}
	var batch []draw
	for i := range int32(8) {
		batch = append(batch, draw{head: i % 2, index: i, weight: 1})
	}
	total := func() (sum float64) {
		for _, drawn := range batch {
			e, x := d.Examples[drawn.index], make([]float32, d.Width())
			d.Centred(int(drawn.index), x)
			loss, _ := logistic.Loss(e.Fitted+float64(m.Forward(int(drawn.head), x, new(Hidden))), e.Positive)
			sum += loss
		}
		return sum
	}
	trainer := newTrainer(&m, []*logistic.Design{d, d})
	trainer.differentiate(batch)
	const step = 1e-3
	for i := 3; i < len(m.Parameters); i += Units {
		m.Parameters[i] += step
		above := total()
		m.Parameters[i] -= 2 * step
		below := total()
		m.Parameters[i] += step
		if got, want := trainer.descent.Parameters[i], (below-above)/(2*step); math.Abs(float64(got)-want) > 1e-3 {
			t.Errorf("parameter %d: descent %v, want %v", i, got, want)
		}
	}
}
