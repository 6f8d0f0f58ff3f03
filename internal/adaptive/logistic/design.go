package logistic

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/sample"
)

// Design is a design matrix with its outcomes: a weighted subsample of some batches.
type Design struct {
	Examples []Example
	Bounds   []int // the examples of batch k are Bounds[k] to Bounds[k+1]

	centre []float32
	x      []float32 // a centred vector for each example
}

// Example is one row of a Design.
type Example struct {
	Offset   float64
	Weight   float64 // its row's, times its batch's, over its chance of being kept
	Fitted   float64 // log odds under the last Fit, with its batch's intercept
	Residual float64 // the outcome less the fitted probability
	Positive bool
}

// Vector returns an example's centred vector.
func (d *Design) Vector(i int) []float32 { return d.x[i*d.width():][:d.width()] }

func (d *Design) width() int { return len(d.centre) }

func (d *Design) batches() int { return len(d.Bounds) - 1 }

// NewDesign takes batches with a weight for each, and keeps about limit rows. It keeps a
// row in proportion to its weight and its residual under the last model, which loses
// little of the gradient (local case-control sampling). last also gives the width.
func NewDesign(rng *rand.Rand, batches []Batch, weights []float64, limit int, last *Model) *Design {
	type source struct{ batch, row int32 }
	total, width := 0, len(last.Centre)
	for _, b := range batches {
		total += len(b.Rows)
	}
	sources, sizes := make([]source, 0, total), make([]float64, 0, total)
	intercept := last.Intercept - dense.Dot(last.Coefficients, last.Centre)
	for k, b := range batches {
		for i, r := range b.Rows {
			z := float64(r.Offset + dense.Dot(last.Coefficients, b.X[i*width:]) + intercept)
			sources = append(sources, source{int32(k), int32(i)})
			sizes = append(sizes, weights[k]*float64(r.Weight)*math.Abs(Residual(z, r.Positive)))
		}
	}
	uniform := 1e-300
	for _, size := range sizes {
		uniform += uniformShare * size / float64(total)
	}
	for i := range sizes {
		sizes[i] += uniform
	}

	most := min(total, limit+1)
	d := &Design{Examples: make([]Example, 0, most), Bounds: make([]int, len(batches)+1), centre: make([]float32, width), x: make([]float32, 0, most*width)}
	sample.Systematic(rng, sizes, limit, func(i int, chance float64) {
		k, row := sources[i].batch, int(sources[i].row)
		r := batches[k].Rows[row]
		d.x = append(d.x, batches[k].X[row*width:][:width]...)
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
	weights, total := make([]float32, len(d.Examples)), 0.0
	for i, e := range d.Examples {
		weight := 1e-6
		if e.Positive == positive {
			weight = e.Weight
		}
		weights[i], total = float32(weight), total+weight
	}
	dense.AddRows(d.centre, weights, 1, d.x, d.width(), len(d.Examples))
	for j := range d.centre {
		d.centre[j] /= float32(total + 1e-30)
	}
	d.centre[0] = 0
	for i := range d.Examples {
		dense.AddScaled(d.Vector(i), d.centre, -1)
	}
}
