package logistic

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/sample"
)

// Design is a design matrix with its outcomes: a weighted subsample of some batches, whose vectors it shares.
type Design struct {
	Examples []Example
	Bounds   []int // the examples of batch k are Bounds[k] to Bounds[k+1]

	centre  []float32
	vectors [][]float32 // of the examples, in their batches and not centred
}

// Example is one row of a Design.
type Example struct {
	Offset   float64
	Weight   float64 // its row's, times its batch's, over its chance of being kept
	Fitted   float64 // log odds under the last Fit, with its batch's intercept
	Residual float64 // the outcome less the fitted probability
	Positive bool
}

// Centred sets x to an example's centred vector.
func (d *Design) Centred(i int, x []float32) { dense.Subtract(x, d.vectors[i], d.centre) }

// Prefetch says that an example will be read after Lookahead others. It ignores one past the last.
func (d *Design) Prefetch(i int) {
	if i < len(d.vectors) {
		dense.Prefetch(d.vectors[i])
	}
}

// Width is the length of its vectors.
func (d *Design) Width() int { return len(d.centre) }

func (d *Design) batches() int { return len(d.Bounds) - 1 }

// NewDesign takes batches with a weight for each, and keeps at most about limit rows. It keeps a
// row in proportion to its weight and its residual under the last model, which loses
// little of the gradient (local case-control sampling). last also gives the width.
func NewDesign(rng *rand.Rand, batches []*Batch, weights []float64, limit int, last *Model) *Design {
	total, width := 0, len(last.Centre)
	for _, b := range batches {
		total += len(b.Rows)
	}
	sizes := make([]float64, 0, total)
	var probabilities []float32
	for k, b := range batches {
		probabilities = b.Probabilities(last, probabilities)
		for i, r := range b.Rows {
			miss := probabilities[i]
			if r.Positive {
				miss = 1 - miss
			}
			sizes = append(sizes, weights[k]*float64(r.Weight*miss))
		}
	}
	residuals := floats.Sum(sizes)
	uniform := 1e-300 + uniformShare*residuals/float64(total)
	for i := range sizes {
		sizes[i] += uniform
	}

	limit = min(limit, minRows+int(rowsPerResidual*residuals))
	most := min(total, limit+1)
	d := &Design{Examples: make([]Example, 0, most), Bounds: make([]int, len(batches)+1), centre: make([]float32, width), vectors: make([][]float32, 0, most)}
	k, first := 0, 0 // a batch, and the place of its first row among all
	sample.Systematic(rng, sizes, limit, func(i int, chance float64) {
		for i >= first+len(batches[k].Rows) {
			k, first = k+1, first+len(batches[k].Rows)
		}
		row := i - first
		r := batches[k].Rows[row]
		d.vectors = append(d.vectors, batches[k].X[row*width:][:width])
		d.Examples = append(d.Examples, Example{Offset: float64(r.Offset), Weight: float64(r.Weight) / chance * weights[k], Positive: r.Positive})
		d.Bounds[k+1]++
	})
	for k := range batches {
		d.Bounds[k+1] += d.Bounds[k]
	}
	return d
}

// CentreOn centres the vectors on the mean of the examples with one outcome. The fit
// is best conditioned about the rarer one. It may be called once, before Fit.
func (d *Design) CentreOn(positive bool) {
	total := 1e-30
	for i, e := range d.Examples {
		d.Prefetch(i + Lookahead)
		weight := 1e-6
		if e.Positive == positive {
			weight = e.Weight
		}
		dense.AddScaled(d.centre, d.vectors[i], float32(weight))
		total += weight
	}
	for j := range d.centre {
		d.centre[j] /= float32(total)
	}
	d.centre[0] = 0
}
