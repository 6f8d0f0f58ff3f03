package logistic

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
)

// tile is a number of rows that stay in the first cache.
const tile = 32

// hessian returns the factors of the Hessian at the point of the last objective, or nil if it has none.
func (r regression) hessian() *mat.Cholesky {
	n, width := len(r.penaltyCurvature), r.Width()
	upper, moments := make([]float64, n*n), make([]float32, width*width)
	threshold := 1e-300
	for i := range r.Examples {
		threshold += r.Examples[i].curvature() / hessianRows
	}
	for k := range r.batches() {
		r.secondMoments(moments, r.Bounds[k], r.Bounds[k+1], threshold)
		for i := range width {
			for j := i; j < width; j++ {
				upper[i*n+j] += float64(moments[i*width+j])
			}
			upper[i*n+width+k] = float64(moments[i])
		}
		upper[(width+k)*(n+1)] = float64(moments[0])
	}
	for i, curvature := range r.penaltyCurvature {
		upper[i*n+i] += curvature + 1e-5*upper[i*n+i] // the second part outweighs float32's rounding
	}
	if factors := new(mat.Cholesky); factors.Factorize(mat.NewSymDense(n, upper)) {
		return factors
	}
	return nil
}

// secondMoments sets out to some examples' part of the Hessian in the coefficients, on and above the
// diagonal. A step needs it only roughly, so examples of less curvature than a threshold are sampled.
func (r regression) secondMoments(out []float32, from, to int, threshold float64) {
	width := r.Width()
	rows, scaled := r.tiles[:tile*width], r.tiles[tile*width:]
	clear(out)
	position := 0.5
	for from < to {
		n := 0
		clear(scaled)
		for ; from < to && n < tile; from++ {
			curvature := r.Examples[from].curvature()
			chance := min(curvature/threshold, 1)
			position += chance
			if position >= 1 {
				position--
				r.Centred(from, rows[n*width:(n+1)*width])
				dense.AddScaled(scaled[n*width:(n+1)*width], rows[n*width:], float32(curvature/chance))
				n++
			}
		}
		for i := range r.prior.Coefficients {
			first := i / dense.WideBlock * dense.WideBlock
			dense.AddRows(out[i*width+first:(i+1)*width], scaled[i:], width, rows[first:], width, n)
		}
	}
}

func (e *Example) curvature() float64 {
	return e.Weight * math.Abs(e.Residual) * (1 - math.Abs(e.Residual))
}
