package outlook

import (
	"cmp"
	"math"
	"slices"
)

// scale measures how far a count is from the one that was expected: by the logarithm of their ratio, after
// adding 1 to each, in units of a usual miss. Misses at busy and at quiet steps can then be compared.
type scale struct{ expected, unit float64 }

func (t tally) scale(q Quantity) scale {
	expected := float64(t.Expected[q])
	changes := expected
	if q == Links { // only the links that come or go are in doubt
		changes = math.Hypot(float64(t.Expected[New]+t.Expected[Returning]), float64(t.Expected[Ending]))
	}
	spread := math.Hypot(math.Sqrt(changes+1), usualMiss*changes)
	return scale{expected, min(spread/(expected+1), maxUnit)}
}

func (s scale) miss(count float64) float64 { return math.Log((count+1)/(s.expected+1)) / s.unit }

// count undoes miss, to the nearest whole number.
func (s scale) count(miss float64) float64 {
	return math.Round(max((s.expected+1)*math.Exp(miss*s.unit)-1, 0))
}

// radiusFor returns the least radius about a centre that gives an interval with the count in it.
// Every interval holds the centre and the whole number nearest to the expected count, so it is 0 between them.
func (s scale) radiusFor(centre, count float64) float64 {
	switch {
	case count > math.Round(s.expected):
		return max(s.miss(count-0.5)-centre, 0)
	case count < math.Round(s.expected):
		return max(centre-s.miss(count+0.5), 0)
	default:
		return 0
	}
}

// misses is how the forecasts of one quantity have fared, oldest first. Its intervals are those of
// adaptive conformal inference: a quantile of the radii that earlier intervals would have needed,
// at a level that rises after a count falls outside, and sinks a little after one falls inside.
type misses struct {
	values []float64 // each by its own step's scale
	radii  []float64
	level  float64
}

// newMisses replays a record, in O(its length²) sorted values.
func newMisses(q Quantity, record []tally) misses {
	m := misses{level: coverage}
	for _, t := range record {
		s, observed := t.scale(q), float64(t.Observed[q])
		if s.expected == 0 && observed == 0 { // there was no such pair, and so nothing to miss
			continue
		}
		needed, change := s.radiusFor(m.centre(), observed), levelGain*(coverage-1)
		if needed > m.radius() {
			change += levelGain
		}
		m.level = min(max(m.level+change, minLevel), maxLevel)
		m.values, m.radii = append(m.values, s.miss(observed)), append(m.radii, needed)
	}
	return m
}

func (m misses) centre() float64 {
	return recentQuantile(0.5, m.values, centreDecay, []float64{0}, centrePrior)
}

func (m misses) radius() float64 {
	return recentQuantile(m.level, m.radii, radiusDecay, priorRadii, radiusPrior*math.Pow(radiusPriorDecay, float64(len(m.radii))))
}

func (m misses) interval(s scale) (low, median, high float64) {
	centre, radius := m.centre(), m.radius()
	return min(s.count(centre-radius), math.Round(s.expected)), s.count(centre), max(s.count(centre+radius), math.Round(s.expected))
}

// recentQuantile weighs the newest value 1, and each earlier one by a further decay. Each of the prior's values has the given weight.
func recentQuantile(level float64, values []float64, decay float64, prior []float64, priorWeight float64) float64 {
	type weighted struct{ value, weight float64 }
	all, total, weight := make([]weighted, 0, len(values)+len(prior)), 0.0, 1.0
	for _, value := range slices.Backward(values) {
		all, total, weight = append(all, weighted{value, weight}), total+weight, weight*decay
	}
	for _, value := range prior {
		all, total = append(all, weighted{value, priorWeight}), total+priorWeight
	}
	slices.SortFunc(all, func(a, b weighted) int { return cmp.Compare(a.value, b.value) })
	below := 0.0
	for _, w := range all {
		below += w.weight
		if below >= level*total {
			return w.value
		}
	}
	return all[len(all)-1].value
}
