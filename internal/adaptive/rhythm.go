package adaptive

import (
	"iter"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// rhythm is how busy the whole network has been.
type rhythm struct {
	links, fresh []float32 // all links and first links, by age
}

func newRhythm(h *engine.History, all iter.Seq2[graph.Edge, *engine.Link]) rhythm {
	var changes, fresh [reach + 2]int32
	now := int32(h.Step())
	for _, link := range all {
		var oldest int32
		for run := range h.Runs(link) {
			if oldest = min(now-run.First, reach); now-run.Last > reach {
				break
			}
			changes[now-run.Last]++
			changes[oldest+1]--
		}
		fresh[oldest]++
	}
	var (
		r     rhythm
		links int32
	)
	for age := range min(now, reach) {
		links += changes[age]
		r.links, r.fresh = append(r.links, float32(links)), append(r.fresh, float32(fresh[age]))
	}
	// Every link of the first step is a first link, which says nothing of their rate.
	r.fresh = r.fresh[:max(len(r.fresh)-1, 1)]
	return r
}

// after returns the rhythm of links one step later.
func (r rhythm) after(links int) rhythm {
	return rhythm{links: slices.Concat([]float32{float32(links)}, r.links[:min(len(r.links), reach-1)])}
}

// recent returns a series' faded mean.
func recent(byAge []float32, pace int) float32 {
	var sum, weight float32
	for _, x := range slices.Backward(byAge) {
		sum, weight = retention[pace]*sum+x, retention[pace]*weight+1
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
		handicap := 1 + 2/math.Sqrt(float64(n)) // few comparisons are often lucky
		if best > 0 && period%best == 0 {
			handicap *= 2 // a multiple of a cycle must be far better to displace it
		}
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
		lull:       min(-ln(float32(tick(r.links))), 3),
		season:     r.season(period),
	}
}
