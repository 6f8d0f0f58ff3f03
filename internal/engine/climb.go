package engine

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

const maxClimbSteps = 60

// longestStep bounds one step of a climb, in each coordinate.
var longestStep = vector{2, 2, 4}

// summit is a point and the log-likelihood there.
type summit struct {
	at vector
	evaluation
}

// negligible is the gain, in nats, below which a step from here counts as none.
func (s summit) negligible() float64 { return 1e-5 + 1e-8*math.Abs(s.value) }

// climb goes uphill to the nearest maximum by projected Gauss–Newton steps with
// a secant correction, typically in under ten evaluations. gonum's optimisers
// know no bounds, and the optimum often lies on one.
func (l *likelihood) climb(from vector) summit {
	top := l.ascend(summit{from, l.evaluate(from, true)}, [3]bool{})
	// The likelihood has a kink in ω2 at each unlinked pair's C, which can stall the other two.
	return l.ascend(top, [3]bool{1: true})
}

func (l *likelihood) ascend(here summit, held [3]bool) summit {
	curvature := here.curvature()
	for range maxClimbSteps {
		direction := newtonStep(here.at, here.gradient, curvature, held)
		if here.gradient.dot(direction) < here.negligible() {
			break
		}
		there := l.searchLine(here, direction)
		if there.value-here.value < here.negligible()/10 {
			return there
		}
		curvature = there.curvature()
		correct(curvature, there.at.plus(-1, here.at), here.gradient.plus(-1, there.gradient))
		here = there
	}
	return here
}

// searchLine shortens a step until it gains, and returns where it ends.
func (l *likelihood) searchLine(here summit, direction vector) summit {
	for length := 1.0; length > 1e-4; length /= 4 {
		to := here.at.plus(length, direction).bounded()
		if there := l.evaluate(to, true); there.value > here.value {
			return summit{to, there}
		}
	}
	return here
}

func (e evaluation) curvature() *mat.SymDense {
	m := e.information
	return mat.NewSymDense(3, []float64{m[0][0], m[0][1], m[0][2], 0, m[1][1], m[1][2], 0, 0, m[2][2]})
}

// correct applies the BFGS update, so that the curvature agrees with how far the gradient fell over a step.
func correct(curvature *mat.SymDense, step, fall vector) {
	s, y := mat.NewVecDense(3, step[:]), mat.NewVecDense(3, fall[:])
	var predicted mat.VecDense
	predicted.MulVec(curvature, s)
	if seen, expected := mat.Dot(s, y), mat.Dot(s, &predicted); expected > 0 {
		if seen > 1e-3*expected {
			curvature.SymRankOne(curvature, -1/expected, &predicted)
			curvature.SymRankOne(curvature, 1/seen, y)
		} else { // flat or convex this way: allow a longer step
			curvature.SymRankOne(curvature, -0.9/expected, &predicted)
		}
	}
}

// newtonStep returns the step to the top of the quadratic model.
// Coordinates that push against a bound stay where they are.
func newtonStep(at, gradient vector, curvature *mat.SymDense, held [3]bool) (step vector) {
	blocked := func(i int, push float64) bool {
		return at[i] <= lowest[i] && push < 0 || at[i] >= highest[i] && push > 0
	}
	for i := range held {
		held[i] = held[i] || blocked(i, gradient[i])
	}
	for again := true; again; {
		step, again = solve(curvature, gradient, held), false
		for i := range step {
			if blocked(i, step[i]) {
				held[i], again = true, true
			}
		}
	}
	return step
}

// solve solves the damped Newton system in the coordinates that are not held.
// Damping each coordinate by its own slope keeps the step near longestStep at
// most, and vanishes at the top.
func solve(curvature *mat.SymDense, gradient vector, held [3]bool) (step vector) {
	system := mat.NewSymDense(3, nil)
	for i := range step {
		if held[i] {
			gradient[i] = 0
			system.SetSym(i, i, 1)
			continue
		}
		for j := i + 1; j < len(step); j++ {
			if !held[j] {
				system.SetSym(i, j, curvature.At(i, j))
			}
		}
		system.SetSym(i, i, curvature.At(i, i)*(1+1e-9)+math.Abs(gradient[i])/longestStep[i]+1e-12)
	}
	var factor mat.Cholesky
	if factor.Factorize(system) {
		// The only error is a warning of poor conditioning, and the line search checks the step anyway.
		_ = factor.SolveVecTo(mat.NewVecDense(3, step[:]), mat.NewVecDense(3, gradient[:]))
	}
	return step
}
