package mlp

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
)

// draw refers to an example of a head's design.
type draw struct {
	head, index int32
	weight      float32 // the example's, over its chance of being drawn, up to a common factor
}

// resample draws examples in proportion to weight times residual, so that all have
// gradients of about one size, and shuffles them. Their number follows the residuals
// of the newest batch, so that a small data set is not memorised.
func resample(rng *rand.Rand, designs []*logistic.Design) []draw {
	size := func(e logistic.Example) float64 { return e.Weight * math.Abs(e.Residual) }
	var total, newest float64
	for _, d := range designs {
		for i, e := range d.Examples {
			total += size(e)
			if i < d.Bounds[1] {
				newest += size(e)
			}
		}
	}
	count := min(math.Floor(samplesPerResidual*newest/batchRows), maxBatches) * batchRows
	if count == 0 {
		return nil
	}
	draws, position := make([]draw, 0, int(count)+1), rng.Float64()
	for head, d := range designs {
		for i, e := range d.Examples {
			position += size(e) * count / total
			for ; position >= 1; position-- {
				draws = append(draws, draw{int32(head), int32(i), float32(e.Weight / size(e))})
			}
		}
	}
	rng.Shuffle(len(draws), func(i, j int) { draws[i], draws[j] = draws[j], draws[i] })
	return draws
}

// Train goes on from the present parameters with AdamW, at a rate that falls to 0.
// It takes a fitted design for each head, whose first batch is the newest.
func (m *MLP) Train(rng *rand.Rand, designs []*logistic.Design) {
	draws := resample(rng, designs)
	batches := len(draws) / batchRows
	t := newTrainer(m, designs)
	for batch := range batches {
		t.differentiate(draws[batch*batchRows:][:batchRows])
		t.update(batch+1, learningRate*min(float64(batch+1)/4, 2*float64(batches-batch)/float64(batches), 1))
	}
}

type trainer struct {
	mlp     *MLP
	designs []*logistic.Design

	inputs, deltas []float32 // of a batch's examples, and of their units
	descent        MLP       // minus the gradient
	mean, square   []float32 // Adam's moments
}

func newTrainer(m *MLP, designs []*logistic.Design) *trainer {
	return &trainer{
		mlp: m, designs: designs,
		inputs: make([]float32, batchRows*designs[0].Width()), deltas: make([]float32, batchRows*Units),
		descent: New(m.Inputs, m.Heads), mean: make([]float32, len(m.Parameters)), square: make([]float32, len(m.Parameters)),
	}
}

func (t *trainer) differentiate(batch []draw) {
	clear(t.descent.Parameters)
	var h Hidden
	width := len(t.inputs) / batchRows
	for k, drawn := range batch {
		if k+logistic.Lookahead < len(batch) {
			coming := batch[k+logistic.Lookahead]
			t.designs[coming.head].Prefetch(int(coming.index))
		}
		head, d := int(drawn.head), t.designs[drawn.head]
		e, x, deltas := &d.Examples[drawn.index], t.inputs[k*width:][:width], (*Hidden)(t.deltas[k*Units:])
		d.Centred(int(drawn.index), x)
		z := e.Fitted + float64(t.mlp.Forward(head, x, &h))
		residual := min(max(drawn.weight*float32(logistic.Residual(z, e.Positive)), -maxGradient), maxGradient)
		t.mlp.backward(head, &h, residual, deltas)
		dense.AddScaled(t.descent.Output(head)[:], h[:], residual)
		dense.AddScaled(t.descent.Bias(head)[:], deltas[:], 1)
	}
	for from := 0; from < len(batch); from += tileRows {
		for i := range t.mlp.Inputs {
			dense.AddRows(t.descent.Weights(i)[:], t.inputs[from*width+i:], width, t.deltas[from*Units:], Units, tileRows)
		}
	}
}

func (t *trainer) update(count int, rate float64) {
	dense.Adam{
		Beta1: beta1, Beta2: beta2, Epsilon: epsilon, Least: 1e-18,
		Shrink: float32(1 - rate*weightDecay),
		Rate:   float32(rate * math.Sqrt(1-math.Pow(beta2, float64(count))) / (1 - math.Pow(beta1, float64(count)))),
	}.Update(t.mlp.Parameters, t.mean, t.square, t.descent.Parameters)
}
