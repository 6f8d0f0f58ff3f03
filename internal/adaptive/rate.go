package adaptive

import (
	"math"

	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
)

// A class's rate is the share of its pairs that link. It moves with holidays, bursts and
// growth, for all pairs at once, so it is forecast as a time series of its own. The
// regression then only has to say which pairs link, and cannot be far wrong about how many.

// totals counts a class's pairs and links, with the links that the regression expects at the intercept 0.
type totals struct{ pairs, links, expected float64 }

func (t *totals) add(other totals, weight float64) {
	t.pairs, t.links, t.expected = t.pairs+weight*other.pairs, t.links+weight*other.links, t.expected+weight*other.expected
}

func (t *totals) addRow(row logistic.Row, probability float64) {
	step := totals{pairs: 1, expected: probability}
	if row.Positive {
		step.links = 1
	}
	t.add(step, float64(row.Weight))
}

// withPrior adds half a link and half a pair without one: Jeffreys' prior.
func (t totals) withPrior() totals { return totals{t.pairs + 1, t.links + 0.5, t.expected + 0.5} }

func (t totals) logOdds(links float64) float64 { return math.Log(links / max(t.pairs-links, 1e-9)) }

// rateSeries is what a class's next rate is forecast from.
type rateSeries struct {
	steps        []totals  // by age
	lulls        []float64 // how far each step was a lull
	longRun      totals    // over many more steps; its expected links are not known
	expected     float64   // the regression's rate for the next step, at the intercept 0
	period       int
	chanceOfLull float64
}

// rateForecasts is the number of forecasts that rateSeries makes.
const rateForecasts = len(elasticities) * (len(rateDecays) + 3)

// forecasts returns simple forecasts of the next rate, to be averaged by their records: means
// over the last few and over many steps, over the same place in a cycle, and a trend.
func (s *rateSeries) forecasts() (rates []float64) {
	// The long run keeps no expected links, so it is the prior only of the forecasts that hardly use them.
	window, longRun := s.pool(func(age int) float64 { return math.Pow(windowDecay, float64(age)) }), s.longRun
	longRun.expected = longRun.pairs * window.withPrior().expected / window.withPrior().pairs
	for i, prior := range [len(elasticities)]totals{longRun, window} {
		f := rateForecaster{rateSeries: s, elasticity: elasticities[i], prior: prior}
		for _, decay := range rateDecays {
			rates = append(rates, f.smoothed(decay))
		}
		usual := rates[len(rates)-2]
		rates = append(rates, f.rate(f.prior), f.seasonal(usual), f.trend(usual))
	}
	return rates
}

func (s *rateSeries) pool(weight func(age int) float64) (sum totals) {
	for age, step := range s.steps {
		sum.add(step, weight(age))
	}
	return sum
}

type rateForecaster struct {
	*rateSeries
	// elasticity is how far the rate is taken to follow the regression's, in log odds.
	elasticity float64
	prior      totals // what a mean is shrunk towards
}

// rate forecasts that the next step is like some pooled ones. Where those hold few
// changes or none, it is near the prior's rate, which counts for priorChanges of them.
func (f rateForecaster) rate(pooled totals) float64 {
	prior := f.prior.withPrior()
	pooled.add(prior, priorChanges/min(prior.links, prior.pairs-prior.links))
	return engine.Clamp(logistic.Sigmoid(pooled.logOdds(pooled.links) + f.shift(pooled)))
}

// shift is by how much, in log odds, the next step's features raise the rate above that of some steps.
func (f rateForecaster) shift(t totals) float64 {
	return f.elasticity * (logistic.Logit(f.expected) - t.logOdds(max(t.expected, 1e-9)))
}

// smoothed averages usual steps and lulls apart, so that neither a holiday nor its end is taken for a trend.
func (f rateForecaster) smoothed(decay float64) float64 {
	var usual, lull totals
	left, lulls := 1.0, 0.0
	for age, step := range f.steps {
		usual.add(step, left*(1-f.lulls[age]))
		left *= math.Pow(decay, 1-f.lulls[age])
		lull.add(step, sampleWeight(age)*f.lulls[age])
		lulls += sampleWeight(age) * f.lulls[age]
	}
	rate := f.rate(usual)
	inLull := mix(priorLullRate*rate, f.rate(lull), lulls/(lulls+priorLulls))
	return mix(rate, inLull, f.chanceOfLull)
}

// seasonal averages the steps at the next one's place in the cycle. Without any, it returns usual.
func (f rateForecaster) seasonal(usual float64) float64 {
	if f.period == 0 || f.period > len(f.steps) {
		return usual
	}
	return f.rate(f.pool(func(age int) float64 {
		if (age+1)%f.period != 0 {
			return 0
		}
		return math.Pow(cycleDecay, float64(age/f.period))
	}))
}

// trend corrects a forecast by a straight line through the steps' departures from it,
// in log odds, by ridge-weighted least squares. It keeps up with a network that grows or fades.
func (f rateForecaster) trend(usual float64) float64 {
	// The normal equations, in the line's value at the next step and its slope in the age.
	a, b, c, u, v := trendLevelRidge, 0.0, trendSlopeRidge, 0.0, 0.0
	for age, step := range f.steps {
		if step.pairs == 0 {
			continue
		}
		z := logistic.Logit(usual) - f.shift(step.withPrior())
		rate := engine.Clamp(logistic.Sigmoid(z))
		variance := step.pairs * rate * (1 - rate)
		departure := (step.links - step.pairs*rate) / variance // unbiased where changes are too few for a logarithm
		if variance > minLogVariance {
			departure = step.withPrior().logOdds(step.links+0.5) - z
		}
		x, y := float64(age+1), min(max(departure, -maxDeparture), maxDeparture)
		weight := (1 - f.lulls[age]) * math.Pow(trendDecay, float64(age)) / (1/variance + stepVariance)
		a, b, c, u, v = a+weight, b+weight*x, c+weight*x*x, u+weight*y, v+weight*x*y
	}
	return engine.Clamp(logistic.Sigmoid(logistic.Logit(usual) + (u*c-v*b)/(a*c-b*b)))
}
