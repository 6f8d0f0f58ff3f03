package horizon

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
)

// polyline is a function of the horizon that is linear in its logarithm between some points.
type polyline struct {
	points   int
	horizons [len(events)]int
	values   [len(events)]float64
	// slope holds past the last point. It is the last segment's, kept within the bounds.
	slope, minSlope, maxSlope float64
}

var logOf = func() (logs [engine.MaxHorizon + 1]float64) {
	for horizon := range logs {
		logs[horizon] = math.Log(float64(horizon))
	}
	return logs
}()

// add takes points by rising horizon.
func (p *polyline) add(horizon int, value float64) {
	p.horizons[p.points], p.values[p.points] = horizon, value
	p.points++
	if p.points > 1 {
		p.slope = min(max(p.slopeBefore(p.points-1), p.minSlope), p.maxSlope)
	}
}

func (p *polyline) last() float64 { return p.values[p.points-1] }

func (p *polyline) slopeBefore(i int) float64 {
	return (p.values[i] - p.values[i-1]) / (logOf[p.horizons[i]] - logOf[p.horizons[i-1]])
}

// at takes a horizon that is not before the first point's.
func (p *polyline) at(horizon int) float64 {
	i, slope := p.points-1, p.slope
	for p.horizons[i] > horizon {
		i, slope = i-1, p.slopeBefore(i)
	}
	return p.values[i] + slope*(logOf[horizon]-logOf[p.horizons[i]])
}
