package adaptive

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/engine"
)

// card is an example as the network is shown it. Cards are dealt in proportion to
// weight times the linear fit's miss, so that all have gradients of about one size.
type card struct {
	class engine.Class
	index int32
	worth float32 // its weight over its chance of being dealt, up to a common factor
}

// deal returns the cards for one step, shuffled. Their number follows the surprise
// in the newest lesson, so that a small network is not learned by heart.
func deal(rng *rand.Rand, exercises *[engine.Classes]*exercise) []card {
	size := func(c example) float64 { return c.weight * math.Abs(c.missed) }
	var total, newest float64
	for _, e := range exercises {
		for i, c := range e.cases {
			if total += size(c); i < e.bounds[1] {
				newest += size(c)
			}
		}
	}
	count := min(math.Floor(rehearsals*newest/batchRows), mostBatches) * batchRows
	if count == 0 {
		return nil
	}
	cards, position := make([]card, 0, int(count)+1), rng.Float64()
	for class, e := range exercises {
		for i, c := range e.cases {
			for position += size(c) * count / total; position >= 1; position-- {
				cards = append(cards, card{engine.Class(class), int32(i), float32(c.weight / size(c))})
			}
		}
	}
	rng.Shuffle(len(cards), func(i, j int) { cards[i], cards[j] = cards[j], cards[i] })
	return cards
}

// train goes on from the network's weights with AdamW, at a rate that falls to 0.
func (n *network) train(rng *rand.Rand, exercises *[engine.Classes]*exercise) {
	cards := deal(rng, exercises)
	batches := len(cards) / batchRows
	t := newTrainer(n, exercises)
	for batch := range batches {
		t.differentiate(cards[batch*batchRows:][:batchRows])
		t.update(batch+1, learningRate*min(float64(batch+1)/4, 2*float64(batches-batch)/float64(batches), 1))
	}
}

type trainer struct {
	network   *network
	exercises *[engine.Classes]*exercise

	inputs, slopes        []float32 // of the batch's cards, and of their units
	descent, mean, square network
}

func newTrainer(n *network, exercises *[engine.Classes]*exercise) *trainer {
	return &trainer{network: n, exercises: exercises, inputs: make([]float32, batchRows*width), slopes: make([]float32, batchRows*units)}
}

// steepest bounds one card's pull, so that a rare extreme cannot upset the weights.
const steepest = 10

func (t *trainer) differentiate(batch []card) {
	t.descent = network{}
	var h hidden
	for k, card := range batch {
		e := t.exercises[card.class]
		c, x, slopes := &e.cases[card.index], (*inputs)(t.inputs[k*width:]), (*hidden)(t.slopes[k*units:])
		*x = *e.row(int(card.index))
		z := c.fitted + float64(t.network.forward(card.class, x, &h))
		pull := min(max(card.worth*float32(miss(z, c.linked)), -steepest), steepest)
		t.network.sensitivity(card.class, &h, pull, slopes)
		dense.AddScaled(t.descent.output(card.class)[:], h[:], pull)
		dense.AddScaled(t.descent.bias(card.class)[:], slopes[:], 1)
	}
	for i := range wholeNet {
		dense.AddRows(t.descent[i*units:(i+1)*units], t.inputs[i:], width, t.slopes, units, len(batch))
	}
}

func (t *trainer) update(count int, rate float64) {
	const keepMean, keepSquare = 0.9, 0.99
	step := float32(rate * math.Sqrt(1-math.Pow(keepSquare, float64(count))) / (1 - math.Pow(keepMean, float64(count))))
	shrink := float32(1 - rate*weightDecay)
	for i, g := range &t.descent {
		mean, square := keepMean*t.mean[i]+(1-keepMean)*g, keepSquare*t.square[i]+(1-keepSquare)*g*g
		t.mean[i], t.square[i] = mean, square
		weight := shrink*t.network[i] + step*mean/(float32(math.Sqrt(float64(square)))+1e-3)
		if weight*weight < 1e-18 {
			weight = 0 // before it fades into denormals, which are slow
		}
		t.network[i] = weight
	}
}
