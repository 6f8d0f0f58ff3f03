package adaptive

import (
	"math"
	"slices"
	"testing"
)

// steadySeries has 1,000 pairs, of which the regression always expects a tenth to link.
func steadySeries(period int, links func(age int) float64) *rateSeries {
	s := &rateSeries{lulls: make([]float64, trainingWindow), expected: 0.1, period: period}
	for age := range trainingWindow {
		s.steps = append(s.steps, totals{pairs: 1000, links: links(age), expected: 100})
		s.longRun.add(s.steps[age], 1)
	}
	return s
}

func TestSomeRateForecastFollowsEachPattern(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		period int
		links  func(age int) float64
	}{
		"fading":   {0, func(age int) float64 { return 20 * math.Pow(1.12, float64(age)) }},
		"growing":  {0, func(age int) float64 { return 200 * math.Pow(0.9, float64(age)) }},
		"periodic": {6, func(age int) float64 { return float64(20 + 50*((age+6)%6)) }},
	} {
		want, rates := c.links(-1)/1000, steadySeries(c.period, c.links).forecasts()
		if !slices.ContainsFunc(rates, func(rate float64) bool { return math.Abs(rate/want-1) < 0.07 }) {
			t.Errorf("%s: none of %.3f is near %.3f", name, rates, want)
		}
	}
}

func TestNoRateIsSureWithoutEvidence(t *testing.T) {
	t.Parallel()
	for _, links := range []float64{0, 1000} {
		for _, rate := range steadySeries(0, func(int) float64 { return links }).forecasts() {
			if change := math.Abs(rate - links/1000); change < 0.1/(1000*trainingWindow) || change > 1e-3 {
				t.Errorf("after %v links at every step, a change has the chance %v", links, change)
			}
		}
	}
}
