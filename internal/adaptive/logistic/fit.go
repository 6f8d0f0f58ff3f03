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
	descent                        []float64 // minus the objective's gradient at that point
	tiles                          []float32 // scratch for secondMoments
}

// Fit starts from the last model, and sets each example's Fitted and Residual. It returns
// a model with the intercept 0, and each batch's intercept.
func (d *Design) Fit(prior Prior, last *Model) (Model, []float64) {
	unknowns := d.Width() + d.batches()
	r := regression{d, prior, make([]float64, unknowns), make([]float64, unknowns), make([]float64, unknowns), make([]float32, 2*tile*d.Width())}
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
	noise := d.samplingNoise()
	var hessian *mat.Cholesky
	for range maxIterations {
		if hessian == nil {
			hessian = r.hessian()
		}
		direction, predicted := r.newtonStep(hessian)
		if predicted < noise {
			break
		}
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

// samplingNoise is about what a fit gains, in nats, by following the chance of the sample in two of its
// unknowns. It is 0 where no example stands for more than itself. The residuals must be set.
func (d *Design) samplingNoise() float64 {
	added, total := 0.0, 1e-300
	for i := range d.Examples {
		e := &d.Examples[i]
		variance := e.Weight * e.Residual * e.Residual
		added, total = added+max(e.Weight-1, 0)*variance, total+variance
	}
	return added / total
}

func (r regression) coefficients(unknowns []float64) []float32 {
	coefficients := make([]float32, r.Width())
	for i := range coefficients {
		coefficients[i] = float32(unknowns[i])
	}
	return coefficients
}

// objective returns the penalised loss, and sets its descent and each example's Fitted and Residual.
func (r regression) objective(at []float64) (value float64) {
	coefficients, width := r.coefficients(at), r.Width()
	atCentre, sum := float64(dense.Dot(coefficients, r.centre)), make([]float32, width)
	clear(r.descent)
	for k := range r.batches() {
		clear(sum)
		for from := r.Bounds[k]; from < r.Bounds[k+1]; from += Lookahead {
			// A few examples take each stage together, so that the processor can overlap them.
			examples := r.Examples[from:min(from+Lookahead, r.Bounds[k+1])]
			for i := range examples {
				r.Prefetch(from + i + Lookahead)
				examples[i].Fitted = examples[i].Offset + float64(dense.Dot(coefficients, r.vectors[from+i])) - atCentre + at[width+k]
			}
			for i := range examples {
				e := &examples[i]
				loss, residual := Loss(e.Fitted, e.Positive)
				value, e.Residual = value+e.Weight*loss, residual
			}
			for i := range examples {
				dense.AddScaled(sum, r.vectors[from+i], float32(examples[i].Weight*examples[i].Residual))
			}
		}
		for i, x := range sum {
			r.descent[i] += float64(x) - float64(sum[0])*float64(r.centre[i])
		}
		r.descent[width+k] = float64(sum[0])
	}
	value = r.addPenalty(value, at)
	floats.Sub(r.descent, r.penaltySlope)
	return value
}

// addPenalty adds the priors' part to a loss, and sets its derivatives.
func (r regression) addPenalty(value float64, at []float64) float64 {
	width := r.Width()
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
	n := len(r.descent)
	direction = make([]float64, n)
	if hessian == nil || hessian.SolveVecTo(mat.NewVecDense(n, direction), mat.NewVecDense(n, r.descent)) != nil {
		return make([]float64, n), 0
	}
	return direction, floats.Dot(direction, r.descent) / 2
}
