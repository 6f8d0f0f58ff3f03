package adaptive

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
)

// fitLevel sets a class's Level and Echo so that the model, with and without its
// network, would have expected the links of the last few steps.
func (m *Model) fitLevel(class engine.Class, e *exercise) {
	c := &m.Classes[class]
	c.Level, c.Echo = 0, 0
	var (
		h                     hidden
		linear, full, weights []float64
	)
	for age := range min(e.lessons(), 10) {
		weight := math.Pow(levelDecay, float64(age))
		for i := e.bounds[age]; i < e.bounds[age+1]; i++ {
			p := m.evaluate(class, e.row(i), float32(e.cases[i].start), &h)
			linear, full, weights = append(linear, p.logOdds(0)), append(full, p.logOdds(1)), append(weights, weight*e.cases[i].pairs)
		}
	}
	level := shift(e.cases, full, weights)
	c.Level, c.Echo = float32(level), float32(shift(e.cases, linear, weights)-level)
}

// shift returns the constant that, added to the log odds of the first examples, fits them best.
func shift(cases []example, logOdds, weights []float64) (level float64) {
	for range mostIterations {
		descent, curvature := -levelRidge*level, float64(levelRidge)
		for i, z := range logOdds {
			missed := miss(z+level, cases[i].linked)
			descent, curvature = descent+weights[i]*missed, curvature+weights[i]*math.Abs(missed)*(1-math.Abs(missed))
		}
		step := min(max(descent/curvature, -1), 1)
		if level += step; math.Abs(step) < 0.02 {
			break
		}
	}
	return level
}
