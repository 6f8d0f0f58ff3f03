package fit

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// optimiser finds a local maximum of a smooth function within a box, by projected
// Gauss–Newton steps with a BFGS correction (Nocedal and Wright, "Numerical
// Optimization", chapters 6 and 10). It typically takes under ten evaluations.
// gonum's optimisers know no bounds, and the optimum often lies on one.
type optimiser struct {
	objective    func(x vector) evaluation // with derivatives
	lower, upper vector
	maxStep      vector // about the longest step, in each coordinate
}

// evaluation is a function's value at a point and, if asked for, its derivatives.
type evaluation struct {
	value    float64
	gradient vector
	// information stands in for minus the Hessian, and must not be indefinite.
	// Only its upper triangle is used.
	information [3]vector
}

// candidate is a point and the evaluation there.
type candidate struct {
	x vector
	evaluation
}

// tolerance is the gain below which a step from here counts as none.
func (c candidate) tolerance() float64 {
	return absoluteTolerance + relativeTolerance*math.Abs(c.value)
}

// maximise returns the maximum nearest to a start. The fixed coordinates do not move.
func (o optimiser) maximise(here candidate, fixed [3]bool) candidate {
	curvature := here.curvature()
	for range maxIterations {
		direction := o.newtonStep(here.x, here.gradient, curvature, fixed)
		if here.gradient.dot(direction) < here.tolerance() {
			break
		}
		there := o.backtrack(here, direction)
		if there.value-here.value < here.tolerance()/10 {
			return there
		}
		curvature = there.curvature()
		updateBFGS(curvature, there.x.plus(-1, here.x), here.gradient.plus(-1, there.gradient))
		here = there
	}
	return here
}

// backtrack is the line search: it shortens a step until it gains, and returns where it ends.
func (o optimiser) backtrack(here candidate, direction vector) candidate {
	for length := 1.0; length > minStepLength; length /= backtrackFactor {
		x := here.x.plus(length, direction).within(o.lower, o.upper)
		if there := o.objective(x); there.value > here.value {
			return candidate{x, there}
		}
	}
	return here
}

func (e evaluation) curvature() *mat.SymDense {
	m := e.information
	return mat.NewSymDense(3, []float64{m[0][0], m[0][1], m[0][2], 0, m[1][1], m[1][2], 0, 0, m[2][2]})
}

// updateBFGS makes the curvature agree with how far the gradient fell over a step.
func updateBFGS(curvature *mat.SymDense, step, fall vector) {
	s, y := mat.NewVecDense(3, step[:]), mat.NewVecDense(3, fall[:])
	var predicted mat.VecDense
	predicted.MulVec(curvature, s)
	if seen, expected := mat.Dot(s, y), mat.Dot(s, &predicted); expected > 0 {
		if seen > minCurvatureRatio*expected {
			curvature.SymRankOne(curvature, -1/expected, &predicted)
			curvature.SymRankOne(curvature, 1/seen, y)
		} else { // flat or convex this way: allow a longer step
			curvature.SymRankOne(curvature, -flatCurvatureCut/expected, &predicted)
		}
	}
}

// newtonStep returns the step to the maximum of the quadratic model.
// Coordinates that push against a bound stay where they are.
func (o optimiser) newtonStep(x, gradient vector, curvature *mat.SymDense, fixed [3]bool) (step vector) {
	blocked := func(i int, push float64) bool {
		return x[i] <= o.lower[i] && push < 0 || x[i] >= o.upper[i] && push > 0
	}
	for i := range fixed {
		fixed[i] = fixed[i] || blocked(i, gradient[i])
	}
	for again := true; again; {
		step, again = o.solve(curvature, gradient, fixed), false
		for i := range step {
			if blocked(i, step[i]) {
				fixed[i], again = true, true
			}
		}
	}
	return step
}

// solve solves the damped Newton system in the coordinates that are not fixed.
// Damping each coordinate by its own derivative keeps the step near maxStep at
// most, and vanishes at the maximum.
func (o optimiser) solve(curvature *mat.SymDense, gradient vector, fixed [3]bool) (step vector) {
	system := mat.NewSymDense(3, nil)
	for i := range step {
		if fixed[i] {
			gradient[i] = 0
			system.SetSym(i, i, 1)
			continue
		}
		for j := i + 1; j < len(step); j++ {
			if !fixed[j] {
				system.SetSym(i, j, curvature.At(i, j))
			}
		}
		system.SetSym(i, i, curvature.At(i, i)*(1+1e-9)+math.Abs(gradient[i])/o.maxStep[i]+1e-12)
	}
	var factor mat.Cholesky
	if factor.Factorize(system) {
		// The only error is a warning of poor conditioning, and the line search checks the step anyway.
		_ = factor.SolveVecTo(mat.NewVecDense(3, step[:]), mat.NewVecDense(3, gradient[:]))
	}
	return step
}
