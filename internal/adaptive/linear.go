package adaptive

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
)

// regression is a ridge logistic regression of an exercise, solved by Newton's
// method in O(rows · width²) an iteration. Its unknowns are a slope for each input
// and then a level for each lesson, so that a holiday teaches the slopes nothing wrong.
type regression struct {
	*exercise
	precision []float64 // each prior's curvature at the point of the last objective
	pull      []float64 // and its slope
}

const (
	mostIterations = 12
	enoughGain     = 1 // nats; Newton stops when an iteration gains less
)

// fitLinear starts from the last fit, sets each example's fitted log odds, and
// returns the slopes and each lesson's level, by age.
func (e *exercise) fitLinear(last *classModel) (slopes inputs, levels []float64) {
	r := regression{e, make([]float64, width+e.lessons()), make([]float64, width+e.lessons())}
	for i := range width {
		r.precision[i] = ridge
	}
	r.precision[constant] = constantRidge
	r.precision[closedFormOdds] = closedFormRidge
	for i := wholeNet; i < allInputs; i++ {
		r.precision[i] = networkRidge
	}

	at := make([]float64, len(r.precision))
	for i, slope := range last.Slopes {
		at[i] += float64(slope)
		at[constant] += float64(slope * (e.typical[i] - last.Typical[i]))
	}
	value := r.objective(at)
	var curvature *mat.Cholesky
	for range mostIterations {
		if curvature == nil {
			curvature = r.curvature()
		}
		direction, promise := r.newton(at, curvature)
		before := value
		if at, value = r.search(at, direction, value); before-value < enoughGain {
			break
		}
		if math.Abs(before-value-promise) > promise/3 { // the curvature, which is the dear part, has changed
			curvature = nil
		}
	}
	return slopesOf(at), at[width:]
}

func slopesOf(unknowns []float64) (slopes inputs) {
	for i := range slopes {
		slopes[i] = float32(unknowns[i])
	}
	return slopes
}

// objective returns the penalised loss, and sets each example's fitted log odds.
func (r regression) objective(at []float64) (value float64) {
	slopes := slopesOf(at)
	for age := range r.lessons() {
		for i := r.bounds[age]; i < r.bounds[age+1]; i++ {
			c := &r.cases[i]
			c.fitted = c.start + float64(dense.Dot(slopes[:], r.row(i)[:])) + at[width+age]
			loss, missed := lossAndMiss(c.fitted, c.linked)
			value, c.missed = value+c.weight*loss, missed
		}
	}
	for i, x := range at[:width] {
		r.pull[i] = r.precision[i] * x
		value += r.pull[i] * x / 2
	}
	// A level's prior is the logarithm of a gamma variable of mean 1. The slopes then
	// fit the mean rate of links, and a collapse costs them little.
	for age, level := range at[width:] {
		precision := lessonWeight(age) / mix(1/levelRidge, 1/lullRidge, r.quiet[age]*r.quiet[age])
		r.precision[width+age], r.pull[width+age] = precision*math.Exp(level), precision*math.Expm1(level)
		value += precision * (math.Expm1(level) - level)
	}
	return value
}

// search halves a step until it lowers the objective.
func (r regression) search(at, direction []float64, value float64) (next []float64, nextValue float64) {
	next = make([]float64, len(at))
	for length := 1.0; length > 1e-3; length /= 2 {
		if nextValue = r.objective(floats.AddScaledTo(next, at, length, direction)); nextValue < value {
			return next, nextValue
		}
	}
	return at, r.objective(at)
}

// newton returns the step from the point of the last objective, and the gain that it promises.
func (r regression) newton(at []float64, curvature *mat.Cholesky) (direction []float64, promise float64) {
	n := len(at)
	descent := make([]float64, n)
	for age := range r.lessons() {
		var sum inputs
		for i := r.bounds[age]; i < r.bounds[age+1]; i++ {
			dense.AddScaled(sum[:], r.row(i)[:], float32(r.cases[i].weight*r.cases[i].missed))
		}
		for i, x := range sum {
			descent[i] += float64(x)
		}
		descent[width+age] = float64(sum[constant])
	}
	floats.Sub(descent, r.pull)
	direction = make([]float64, n)
	if curvature == nil || curvature.SolveVecTo(mat.NewVecDense(n, direction), mat.NewVecDense(n, descent)) != nil {
		return make([]float64, n), 0
	}
	return direction, floats.Dot(direction, descent) / 2
}

// curvature returns the factors of the Hessian at the point of the last objective, or nil if it has none.
func (r regression) curvature() *mat.Cholesky {
	n := len(r.precision)
	upper := make([]float64, n*n)
	for age := range r.lessons() {
		m, level := r.moments(r.bounds[age], r.bounds[age+1]), width+age
		for i := range width {
			for j := i; j < width; j++ {
				upper[i*n+j] += float64(m[i][j])
			}
			upper[i*n+level] = float64(m[constant][i])
		}
		upper[level*n+level] = float64(m[constant][constant])
	}
	for i, precision := range r.precision {
		upper[i*n+i] += precision + 1e-5*upper[i*n+i] // the second part outweighs float32's rounding
	}
	if factors := new(mat.Cholesky); factors.Factorize(mat.NewSymDense(n, upper)) {
		return factors
	}
	return nil
}

// moments returns some examples' part of the Hessian in the slopes, on and above the diagonal.
func (e *exercise) moments(from, to int) *[width]inputs {
	const tile = 32 // rows that stay in the first cache
	m := new([width]inputs)
	for ; from < to; from += tile {
		n, rows := min(tile, to-from), e.inputs[from*width:]
		var scaled [tile * width]float32
		for k, c := range e.cases[from : from+n] {
			dense.AddScaled(scaled[k*width:(k+1)*width], rows[k*width:], float32(c.weight*math.Abs(c.missed)*(1-math.Abs(c.missed))))
		}
		for i := range allInputs {
			first := i / dense.Block * dense.Block
			dense.AddRows(m[i][first:], scaled[i:], width, rows[first:], width, n)
		}
	}
	return m
}
