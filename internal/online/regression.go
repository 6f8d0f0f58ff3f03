// Package online fits ridge regressions one step's examples at a time. What
// earlier steps taught is kept as a quadratic approximation of their loss (a
// Laplace approximation), so an update needs no earlier example, and a restart
// nothing but the stored Regression.
package online

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Regression is a fitted linear function. It is immutable. The zero value has
// learned nothing, and predicts 0. It is kept in float32, exactly as it is stored.
type Regression struct {
	coefficients []float32
	curvature    []float32 // Hessian of the earlier examples' loss: its lower triangle, by rows
}

// Predict returns the function's value at some features.
func (r Regression) Predict(x []float64) (value float64) {
	for i, c := range r.coefficients {
		value += float64(c) * x[i]
	}
	return value
}

// Example is one case to learn from. The prediction for it is Offset plus the function's value.
type Example struct {
	Features               []float64
	Offset, Target, Weight float64
}

// Loss returns the loss of a prediction, and its slope and curvature in the prediction.
type Loss func(prediction, target float64) (value, slope, curvature float64)

// Logistic is the log loss of a prediction in log odds, for a target of 0 or 1.
func Logistic(prediction, target float64) (value, slope, curvature float64) {
	lesser := math.Exp(-math.Abs(prediction))
	p := 1 / (1 + lesser)
	if prediction < 0 {
		p = lesser / (1 + lesser)
	}
	return max(prediction, 0) + math.Log1p(lesser) - target*prediction, p - target, p * (1 - p)
}

// Quantile returns the pinball loss of a quantile, with its corner rounded over
// a small width. Its curvature is that of the parabola above it, so Newton's
// method becomes iteratively reweighted least squares.
func Quantile(level, width float64) Loss {
	return func(prediction, target float64) (value, slope, curvature float64) {
		excess := prediction - target
		size := math.Sqrt(excess*excess + width*width)
		return size/2 + (0.5-level)*excess, excess/size/2 + 0.5 - level, 1 / size / 2
	}
}

// Method says how a regression learns.
type Method struct {
	Loss       Loss
	Ridge      float64 // precision of the prior that a coefficient is 0
	Retention  float64 // weight of one update's examples, relative to the next one's
	Iterations int     // of Newton's method, at most
}

// Update returns the regression after more examples, in O(examples · features²) an iteration.
func (m Method) Update(last Regression, examples []Example) Regression {
	if len(examples) == 0 {
		return last
	}
	p := newProblem(m, last, examples)
	at := slices.Clone(p.start)
	value := p.objective(at)
	var hessian *mat.SymDense
	for range m.Iterations {
		hessian = p.hessian()
		before := value
		at, value = p.lineSearch(at, p.newtonStep(hessian), value)
		if before-value < tolerance {
			break
		}
	}
	return newRegression(at, hessian)
}

func newRegression(coefficients []float64, hessian *mat.SymDense) (r Regression) {
	for i, c := range coefficients {
		r.coefficients = append(r.coefficients, float32(c))
		for j := range i + 1 {
			r.curvature = append(r.curvature, float32(hessian.At(i, j)))
		}
	}
	return r
}

// problem is the objective of one update.
type problem struct {
	Method
	examples []Example
	start    []float64
	earlier  *mat.SymDense // the faded curvature of the earlier examples' loss

	gradient   []float64 // at the point of the last objective
	curvatures []float64 // of each example's weighted loss, likewise
}

func newProblem(m Method, last Regression, examples []Example) *problem {
	n := len(examples[0].Features)
	p := &problem{
		Method: m, examples: examples, start: make([]float64, n), earlier: mat.NewSymDense(n, nil),
		gradient: make([]float64, n), curvatures: make([]float64, len(examples)),
	}
	for i, c := range last.coefficients {
		p.start[i] = float64(c)
		for j := range i + 1 {
			p.earlier.SetSym(i, j, m.Retention*float64(last.curvature[triangular(i, j)]))
		}
	}
	return p
}

// triangular is the index of row i and column j ≤ i in a lower triangle.
func triangular(i, j int) int { return i*(i+1)/2 + j }

// objective returns the penalised loss, and sets the gradient and the curvatures.
func (p *problem) objective(at []float64) (value float64) {
	n := len(at)
	move := floats.SubTo(make([]float64, n), at, p.start)
	mat.NewVecDense(n, p.gradient).MulVec(p.earlier, mat.NewVecDense(n, move))
	value = floats.Dot(move, p.gradient) / 2
	for i, x := range at {
		// The start was an optimum, so the earlier loss's slope there just cancelled the ridge's.
		earlierSlope := -p.Retention * p.Ridge * p.start[i]
		value += earlierSlope*move[i] + p.Ridge*x*x/2
		p.gradient[i] += earlierSlope + p.Ridge*x
	}
	for i, e := range p.examples {
		loss, slope, curvature := p.Loss(e.Offset+floats.Dot(at, e.Features), e.Target)
		value, p.curvatures[i] = value+e.Weight*loss, e.Weight*curvature
		floats.AddScaled(p.gradient, e.Weight*slope, e.Features)
	}
	return value
}

// hessian returns the curvature of all examples' loss, old and new, at the point of the last objective.
func (p *problem) hessian() *mat.SymDense {
	n := len(p.start)
	h := mat.NewSymDense(n, nil)
	h.CopySym(p.earlier)
	upper, columns := h.RawSymmetric().Data, make([]float64, n*tile)
	for from := 0; from < len(p.examples); from += tile {
		rows := min(tile, len(p.examples)-from)
		for k, e := range p.examples[from : from+rows] {
			root := math.Sqrt(p.curvatures[from+k])
			for i, x := range e.Features {
				columns[i*rows+k] = root * x
			}
		}
		for i := range n {
			for j := i; j < n; j++ {
				upper[i*n+j] += floats.Dot(columns[i*rows:][:rows], columns[j*rows:][:rows])
			}
		}
	}
	return h
}

// newtonStep returns the step from the point of the last objective, or zeros if there is none.
func (p *problem) newtonStep(hessian *mat.SymDense) []float64 {
	n := len(p.start)
	penalised := mat.NewSymDense(n, nil)
	penalised.CopySym(hessian)
	for i := range n {
		penalised.SetSym(i, i, hessian.At(i, i)*(1+damping)+p.Ridge)
	}
	var factors mat.Cholesky
	step := make([]float64, n)
	if !factors.Factorize(penalised) || factors.SolveVecTo(mat.NewVecDense(n, step), mat.NewVecDense(n, p.gradient)) != nil {
		return make([]float64, n)
	}
	floats.Scale(-1, step)
	return step
}

// lineSearch halves a step until it lowers the objective. A step that gains far more than
// its parabola promised is doubled instead, for as long as that gains more.
func (p *problem) lineSearch(at, step []float64, value float64) (next []float64, nextValue float64) {
	next, promised := make([]float64, len(at)), -floats.Dot(step, p.gradient)/2
	try := func(length float64) float64 { return p.objective(floats.AddScaledTo(next, at, length, step)) }
	length, best := 1.0, try(1)
	for !(best < value) {
		length /= 2
		if length < shortestStep {
			return at, value
		}
		best = try(length)
	}
	for length >= 1 && length < longestStep && value-best > 1.5*length*promised {
		further := try(2 * length)
		if further >= best {
			nextValue = try(length)
			return next, nextValue
		}
		length, best = 2*length, further
	}
	return next, best
}
