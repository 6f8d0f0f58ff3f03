package adaptive

import "math"

// rhythm is how busy the whole network has been.
type rhythm struct {
	links, fresh []float32 // all links and first links, by age
}

// recent returns a series' faded mean.
func recent(byAge []float32, pace int) float32 {
	var sum, weight float32
	for age, x := range byAge {
		sum, weight = sum+faded[age][pace]*x, weight+faded[age][pace]
	}
	return sum / max(weight, 1)
}

// longestPeriod is the longest cycle that is looked for, in steps: a pair's links are kept as 64 bits.
const longestPeriod = 60

// period returns the length of the cycle in the number of links, such as 7 for
// daily steps, or 0. A cycle must foretell that number clearly better than the
// step before does, and than the mean of a cycle does.
func (r rhythm) period() int {
	levels := make([]float64, len(r.links))
	for age, links := range r.links {
		levels[age] = math.Log1p(float64(links))
	}
	best, bestRatio := 0, 1.0
	for period := 2; period <= min(longestPeriod, (len(levels)-2)*2/3); period++ {
		var byCycle, byLast, byMean float64
		n := len(levels) - period
		window := 0.0
		for _, level := range levels[:period] {
			window += level
		}
		for age := range n {
			window += levels[age+period] - levels[age]
			byCycle += math.Abs(levels[age] - levels[age+period])
			byLast += math.Abs(levels[age] - levels[age+1])
			byMean += math.Abs(levels[age] - window/float64(period))
		}
		// Few comparisons are often lucky, and a multiple of a cycle must not displace it.
		handicap := 1 + 2/math.Sqrt(float64(n))
		if ratio := handicap * byCycle / min(byLast, byMean); ratio < 0.9*bestRatio {
			best, bestRatio = period, ratio
		}
	}
	return best
}

// season says how much busier than usual the coming step's place in the cycle has been.
func (r rhythm) season(period int) float32 {
	if period == 0 {
		return 0
	}
	var inPhase []float32
	for age := period - 1; age < len(r.links); age += period {
		inPhase = append(inPhase, r.links[age])
	}
	return ln1p(recent(inPhase, fast)) - ln1p(recent(r.links, slow))
}

func (r rhythm) inputs(period, present int) [networkInputs]float32 {
	links, fresh := ln1p(recent(r.links, medium)), ln1p(recent(r.fresh, medium))
	return [networkInputs]float32{
		linksNow:   ln1p(r.links[0]) - links,
		freshNow:   ln1p(r.fresh[0]) - fresh,
		linksUsual: links,
		freshUsual: fresh,
		nodesNow:   ln1p(present),
		season:     r.season(period),
	}
}
