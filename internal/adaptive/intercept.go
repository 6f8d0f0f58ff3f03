package adaptive

import "math"

// nextIntercept forecasts an intercept from the fitted ones, which are by age. Usual steps
// and lulls are averaged apart, so that neither a holiday nor its end is taken for a trend.
func nextIntercept(intercepts, lulls []float64, chanceOfLull float64) float64 {
	var lately, typical, rate weightedMean
	lately.add(0, interceptPrior)
	lull := weightedMean{sum: 0.1, weight: 0.2} // half the usual rate, until one has been seen
	left := 1.0
	for age, intercept := range intercepts {
		usual := 1 - lulls[age]
		lately.add(intercept, left*usual)
		left *= math.Pow(interceptDecay, usual)
		typical.add(intercept, usual)
		rate.add(math.Exp(intercept), usual)
		lull.add(math.Exp(intercept), sampleWeight(age)*lulls[age])
	}
	// Log loss asks for the mean rate, which bursts lift above the typical one.
	// The last few steps tell what is typical, but it takes all to tell how bursty.
	typical.add(0, 1)
	rate.add(1, 1)
	usual := math.Exp(lately.value()-typical.value()) * rate.value()
	return math.Log(mix(usual, lull.value(), chanceOfLull))
}

type weightedMean struct{ sum, weight float64 }

func (m *weightedMean) add(x, weight float64) { m.sum, m.weight = m.sum+weight*x, m.weight+weight }

func (m *weightedMean) value() float64 { return m.sum / m.weight }
