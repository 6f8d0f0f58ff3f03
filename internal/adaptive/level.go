package adaptive

import "math"

// quietness says how far a step was a lull, from 0 to 1, given its links and then those of earlier steps.
func quietness(links []float32) float64 { return min((1-tick(links))/0.5, 1) }

// chanceOfLull forecasts the coming step's quietness from that of the steps which
// followed ones like the newest, above all those at the same place in a cycle.
func (r rhythm) chanceOfLull() float64 {
	const (
		fading  = 0.97
		inPhase = 100 // the weight of a step at the same place in the cycle, where the prior has 1
	)
	now, period := quietness(r.links), r.period()
	sum, total := lullsLast*now, 1.0
	for age := range len(r.links) - 1 {
		likeness := math.Pow(1-math.Abs(quietness(r.links[age+1:])-now), 2) / 2
		if period > 0 && (age+1)%period == 0 {
			likeness = inPhase
		}
		weight := likeness * math.Pow(fading, float64(age))
		sum, total = sum+weight*quietness(r.links[age:]), total+weight
	}
	return sum / total
}

// comingLevel forecasts a level from the fitted ones, which are by age. Usual steps
// and lulls are averaged apart, so that neither a holiday nor its end is taken for a trend.
func comingLevel(levels, quiet []float64, chanceOfLull float64) float64 {
	var lately, typical, rate weightedMean
	lately.add(0, levelPrior)
	lull := weightedMean{sum: 0.1, weight: 0.2} // half the usual rate, until one has been seen
	left := 1.0
	for age, level := range levels {
		usual := 1 - quiet[age]
		lately.add(level, left*usual)
		left *= math.Pow(levelDecay, usual)
		typical.add(level, usual)
		rate.add(math.Exp(level), usual)
		lull.add(math.Exp(level), lessonWeight(age)*quiet[age])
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
