package logistic

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
)

// Prior holds the precision (one over the variance) of each unknown's prior. All must be positive.
type Prior struct {
	// Coefficients have normal priors. There is one for each column that is not padding.
	Coefficients []float64
	// Means, if set, are where those priors are centred, in place of 0.
	Means []float64
	// Intercepts, one for each batch, are logarithms of gamma variables of mean 1. The
	// coefficients then fit the mean rate over batches, and a collapse costs them little.
	Intercepts []float64
}

// regression minimises a design's penalised log loss by Newton's method, in
// O(rows · width²) an iteration. Its unknowns are the coefficients and then the intercepts.
type regression struct {
	*Design
	prior Prior
	// The penalty's first and second derivatives at the point of the last objective.
	penaltySlope, penaltyCurvature []float64
	tiles                          []float32 // scratch for secondMoments
}

// tile is a number of rows that stay in the first cache.
const tile = 32

// Fit starts from the last model, and sets each example's Fitted and Residual. It returns
// a model with the intercept 0, and each batch's intercept.
func (d *Design) Fit(prior Prior, last *Model) (Model, []float64) {
	unknowns := d.Width() + d.batches()
	r := regression{d, prior, make([]float64, unknowns), make([]float64, unknowns), make([]float32, 2*tile*d.Width())}
	for i := range d.Width() {
		r.penaltyCurvature[i] = 1 // holds the padding at 0
	}
	copy(r.penaltyCurvature, prior.Coefficients)

	at := make([]float64, unknowns)
	for i, coefficient := range last.Coefficients {
		at[i] += float64(coefficient)
		at[0] += float64(coefficient * (d.centre[i] - last.Centre[i]))
	}
	value := r.objective(at)
	var hessian *mat.Cholesky
	for range maxIterations {
		if hessian == nil {
			hessian = r.hessian()
		}
		direction, predicted := r.newtonStep(hessian)
		before := value
		at, value = r.lineSearch(at, direction, value)
		if before-value < minGain {
			break
		}
		if math.Abs(before-value-predicted) > predicted/3 { // the Hessian, which is the costly part, has changed
			hessian = nil
		}
	}
	return Model{Centre: d.centre, Coefficients: r.coefficients(at)}, at[d.Width():]
}

func (r regression) coefficients(unknowns []float64) []float32 {
	coefficients := make([]float32, r.Width())
	for i := range coefficients {
		coefficients[i] = float32(unknowns[i])
	}
	return coefficients
}

// objective returns the penalised loss, and sets each example's Fitted and Residual.
func (r regression) objective(at []float64) (value float64) {
	coefficients, width := r.coefficients(at), r.Width()
	atCentre := float64(dense.Dot(coefficients, r.centre))
	for k := range r.batches() {
		for i := r.Bounds[k]; i < r.Bounds[k+1]; i++ {
			e := &r.Examples[i]
			e.Fitted = e.Offset + float64(dense.Dot(coefficients, r.vectors[i])) - atCentre + at[width+k]
			loss, residual := Loss(e.Fitted, e.Positive)
			value, e.Residual = value+e.Weight*loss, residual
		}
	}
	for i, x := range at[:width] {
		if i < len(r.prior.Means) {
			x -= r.prior.Means[i]
		}
		r.penaltySlope[i] = r.penaltyCurvature[i] * x
		value += r.penaltySlope[i] * x / 2
	}
	for k, intercept := range at[width:] {
		precision := r.prior.Intercepts[k]
		r.penaltyCurvature[width+k], r.penaltySlope[width+k] = precision*math.Exp(intercept), precision*math.Expm1(intercept)
		value += precision * (math.Expm1(intercept) - intercept)
	}
	return value
}

// lineSearch halves a step until it lowers the objective.
func (r regression) lineSearch(at, direction []float64, value float64) (next []float64, nextValue float64) {
	next = make([]float64, len(at))
	for length := 1.0; length > 1e-3; length /= 2 {
		nextValue = r.objective(floats.AddScaledTo(next, at, length, direction))
		if nextValue < value {
			return next, nextValue
		}
	}
	return at, r.objective(at)
}

// newtonStep returns the step from the point of the last objective, and the gain that the quadratic model predicts.
func (r regression) newtonStep(hessian *mat.Cholesky) (direction []float64, predicted float64) {
	n := len(r.penaltySlope)
	descent, sum := make([]float64, n), make([]float32, r.Width())
	for k := range r.batches() {
		clear(sum)
		for i := r.Bounds[k]; i < r.Bounds[k+1]; i++ {
			dense.AddScaled(sum, r.vectors[i], float32(r.Examples[i].Weight*r.Examples[i].Residual))
		}
		for i, x := range sum {
			descent[i] += float64(x) - float64(sum[0])*float64(r.centre[i])
		}
		descent[r.Width()+k] = float64(sum[0])
	}
	floats.Sub(descent, r.penaltySlope)
	direction = make([]float64, n)
	if hessian == nil || hessian.SolveVecTo(mat.NewVecDense(n, direction), mat.NewVecDense(n, descent)) != nil {
		return make([]float64, n), 0
	}
	return direction, floats.Dot(direction, descent) / 2
}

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
			first := i / dense.Block * dense.Block
			dense.AddRows(out[i*width+first:(i+1)*width], scaled[i:], width, rows[first:], width, n)
		}
	}
}

func (e *Example) curvature() float64 {
	return e.Weight * math.Abs(e.Residual) * (1 - math.Abs(e.Residual))
}
