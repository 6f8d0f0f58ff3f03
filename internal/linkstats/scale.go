package linkstats

import "math"

// Scale is a network's own recent weights, against which features measure a
// weight. All but Spread are on the scale of ln(weight / Unit).
type Scale struct {
	Level      float64 // mean over links
	FirstLevel float64 // mean over first links
	Least      float64
	Spread     float64 // standard deviation over links, but at least leastSpread
	mean       float64 // of weight / Unit itself
}

// Scale returns the network's. Before the first link, every level is 0.
func (s *Stats) Scale() Scale {
	n := &s.Network
	if n.Links[Slow] < 1e-9 {
		return Scale{Spread: leastSpread, mean: 1}
	}
	level := n.LogWeight / n.Links[Slow]
	return Scale{
		Level:      level,
		FirstLevel: (n.FirstLogWeight + level) / (n.FirstLinks[Slow] + 1),
		Least:      float64(LogWeight(max(n.Least, 1/maxRatio))),
		Spread:     math.Sqrt(max(n.SquaredLogWeight/n.Links[Slow]-level*level, leastSpread*leastSpread)),
		mean:       math.Exp(level),
	}
}

// Standard returns a log weight in spreads from the level, within bounds.
func (s Scale) Standard(logWeight float32) float64 { return s.Spreads(float64(logWeight) - s.Level) }

// Spreads returns a difference of log weights in spreads, bounded so that no outlier can swamp a regression.
func (s Scale) Spreads(difference float64) float64 {
	return min(max(difference/s.Spread, -mostSpreads), mostSpreads)
}

// Total returns the logarithm of a sum of weights, in double spreads from the
// level. A sum that is far below the usual weights gives −1.5, as 0 does.
func (s Scale) Total(sum float32) float64 {
	return min(max(math.Log(float64(sum)/s.mean+1e-300)/s.Spread/2, -1.5), mostSpreads)
}

// MeanWeight is how far a node's log weights lie from the network's, shrunk towards 0 where it has few.
func (s Scale) MeanWeight(n *Sums[float32]) float64 {
	return (float64(n.LogWeight) - s.Level*float64(n.Links[Slow])) / (float64(n.Links[Slow]) + nodeShrinkage)
}

// MeanFirstWeight is MeanWeight for first links.
func (s Scale) MeanFirstWeight(n *Sums[float32]) float64 {
	return (float64(n.FirstLogWeight) - s.FirstLevel*float64(n.FirstLinks[Slow])) / (float64(n.FirstLinks[Slow]) + nodeShrinkage)
}

// MeanGrowth is the mean change in a node's log weights at the newest step, shrunk likewise.
func MeanGrowth(n *Sums[float32]) float64 {
	return float64(n.Growth) / (float64(n.Links[Now]-n.FirstLinks[Now]) + nodeShrinkage)
}
