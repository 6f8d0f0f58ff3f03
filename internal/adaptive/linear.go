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
	precision []float64 // of each unknown's prior, which is centred on 0
}

const (
	mostIterations = 12
	enoughGain     = 0.5 // nats; Newton stops when an iteration promises less
)

// fitLinear starts from the last fit, returns the slopes, and sets each example's fitted log odds.
func (e *exercise) fitLinear(last *classModel) inputs {
	r := regression{e, make([]float64, width+e.lessons())}
	for i := range width {
		r.precision[i] = ridge
	}
	r.precision[constant] = 0.1
	for age := range e.lessons() {
		r.precision[width+age] = levelRidge * lessonWeight(age)
	}

	at := make([]float64, len(r.precision))
	for i, slope := range last.Slopes {
		at[i] += float64(slope)
		at[constant] += float64(slope * (e.typical[i] - last.Typical[i]))
	}
	value := r.objective(at)
	for range mostIterations {
		direction, gain := r.newton(at)
		var moved bool
		if at, value, moved = r.search(at, direction, value); !moved || gain < enoughGain {
			break
		}
	}
	return slopesOf(at)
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
			value += c.weight * loss(c.fitted, c.linked)
		}
	}
	for i, x := range at {
		value += r.precision[i] * x * x / 2
	}
	return value
}

// search halves a step until it lowers the objective.
func (r regression) search(at, direction []float64, value float64) (next []float64, nextValue float64, moved bool) {
	next = make([]float64, len(at))
	for length := 1.0; length > 1e-3; length /= 2 {
		if nextValue = r.objective(floats.AddScaledTo(next, at, length, direction)); nextValue < value {
			return next, nextValue, true
		}
	}
	return at, r.objective(at), false
}

// newton returns the step from the point of the last objective, and the gain that it promises.
func (r regression) newton(at []float64) (direction []float64, gain float64) {
	n := len(at)
	curvature, descent := mat.NewSymDense(n, nil), make([]float64, n)
	upper := curvature.RawSymmetric().Data
	for age := range r.lessons() {
		m := r.moments(r.bounds[age], r.bounds[age+1])
		level := width + age
		for i := range width {
			for j := i; j < width; j++ {
				upper[i*n+j] += float64(m.curvature[i][j])
			}
			upper[i*n+level] = float64(m.curvature[constant][i])
			descent[i] += float64(m.descent[i])
		}
		upper[level*n+level], descent[level] = float64(m.curvature[constant][constant]), float64(m.descent[constant])
	}
	for i, precision := range r.precision {
		upper[i*n+i] += precision + 1e-5*upper[i*n+i] // the second part outweighs float32's rounding
		descent[i] -= precision * at[i]
	}
	var factors mat.Cholesky
	direction = make([]float64, n)
	if !factors.Factorize(curvature) || factors.SolveVecTo(mat.NewVecDense(n, direction), mat.NewVecDense(n, descent)) != nil {
		return make([]float64, n), 0
	}
	return direction, floats.Dot(direction, descent) / 2
}

// moments are the derivatives of some examples' loss in the slopes.
type moments struct {
	descent   inputs
	curvature [width]inputs // on and above the diagonal
}

func (e *exercise) moments(from, to int) *moments {
	const tile = 64 // rows that stay in the first cache
	var (
		m      moments
		misses [tile]float32
		scaled [tile * width]float32
	)
	for ; from < to; from += tile {
		n, rows := min(tile, to-from), e.inputs[from*width:]
		for k, c := range e.cases[from : from+n] {
			missed := miss(min(max(c.fitted, -mostLogOdds), mostLogOdds), c.linked)
			misses[k] = float32(c.weight * missed)
			bend := [1]float32{float32(c.weight * math.Abs(missed) * (1 - math.Abs(missed)))}
			clear(scaled[k*width : (k+1)*width])
			dense.AddRows(scaled[k*width:(k+1)*width], bend[:], 1, rows[k*width:], width, 1)
		}
		dense.AddRows(m.descent[:], misses[:], 1, rows, width, n)
		for i := range allInputs {
			first := i / dense.Block * dense.Block
			dense.AddRows(m.curvature[i][first:], scaled[i:], width, rows[first:], width, n)
		}
	}
	return &m
}
