package weight

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// The features of a link. Those in log weights are differences, so the unit cancels.
const (
	constant = iota
	sourceMean
	targetMean
	sourceFirstMean
	targetFirstMean
	sourceGrowth
	targetGrowth
	sourceLinks
	targetLinks
	hasReverse
	reverseWeight
	reverseGrowth
	// The rest are 0 for a first link. "To" is measured from the link's newest weight.
	toPrevious
	toFast
	toSlow
	toLevel
	toFastIfVolatile
	toNodesIfYoung
	nearLeast
	volatility
	youth
	idle
	width
)

// featureNames are what stored models refer to, so a feature that changes needs a new name.
var featureNames = [width]string{
	constant: "constant", sourceMean: "source_mean", targetMean: "target_mean", sourceFirstMean: "source_first_mean",
	targetFirstMean: "target_first_mean", sourceGrowth: "source_growth", targetGrowth: "target_growth",
	sourceLinks: "source_links", targetLinks: "target_links", hasReverse: "has_reverse", reverseWeight: "reverse_weight",
	reverseGrowth: "reverse_growth", toPrevious: "to_previous", toFast: "to_fast", toSlow: "to_slow", toLevel: "to_level",
	toFastIfVolatile: "to_fast_if_volatile", toNodesIfYoung: "to_nodes_if_young", nearLeast: "near_least",
	volatility: "volatility", youth: "youth", idle: "idle",
}

type features [width]float64

// describe fills in a link's features, and returns the quantiles that they correct, and its class.
func (f *Forecaster) describe(x *features, pair graph.Edge, direction int) (offsets [quantiles]float64, class engine.Class) {
	records, step := f.stats.Pair(pair), f.stats.Step()
	own, reverse := records.Weights[direction], records.Weights[1-direction]
	*x = features{constant: 1}
	f.describeNodes(x, pair, direction)
	start, halfWidth := f.asLastTime(own), f.scale.Spread
	if own.Links > 0 {
		f.describeHistory(x, own)
		halfWidth = (float64(own.Change)*float64(own.Links-1) + f.scale.Spread/2) / float64(own.Links)
	}
	if reverse.Links > 0 {
		x[hasReverse], x[reverseWeight] = 1, float64(reverse.Fast)-start
		if int(reverse.Last) == step {
			x[reverseGrowth] = float64(reverse.Newest - reverse.Previous)
		}
	}
	return [quantiles]float64{low: start - halfWidth, median: start, high: start + halfWidth}, own.Class(step)
}

// asLastTime returns a link's last log weight or, if it has none, the recent mean of first links.
func (f *Forecaster) asLastTime(w *linkstats.Weights) float64 {
	if w.Links == 0 {
		return f.scale.FirstLevel
	}
	return float64(w.Newest)
}

func (f *Forecaster) describeNodes(x *features, pair graph.Edge, direction int) {
	from, to := linkstats.Ends(pair, direction)
	source, target := f.stats.Sent(from), f.stats.Received(to)
	if !f.stats.Kind.Directed && source.Strength[linkstats.Slow] < target.Strength[linkstats.Slow] {
		source, target = target, source // without direction, the stronger node comes first
	}
	x[sourceMean], x[targetMean] = f.scale.MeanWeight(&source), f.scale.MeanWeight(&target)
	x[sourceFirstMean], x[targetFirstMean] = f.scale.MeanFirstWeight(&source), f.scale.MeanFirstWeight(&target)
	x[sourceGrowth], x[targetGrowth] = linkstats.MeanGrowth(&source), linkstats.MeanGrowth(&target)
	x[sourceLinks] = math.Log(1+float64(source.Links[linkstats.Fast])) / 2
	x[targetLinks] = math.Log(1+float64(target.Links[linkstats.Fast])) / 2
}

func (f *Forecaster) describeHistory(x *features, w *linkstats.Weights) {
	newest := float64(w.Newest)
	x[toPrevious], x[toFast], x[toSlow] = float64(w.Previous)-newest, float64(w.Fast)-newest, float64(w.Slow)-newest
	x[toLevel], x[nearLeast] = f.scale.Level-newest, math.Exp(f.scale.Least-newest)
	x[volatility] = float64(w.Change) / (float64(w.Change) + typicalChange)
	x[youth], x[idle] = 1/float64(w.Links), math.Log(float64(int32(f.stats.Step())-w.Last+1))
	x[toFastIfVolatile] = x[toFast] * x[volatility]
	x[toNodesIfYoung] = (x[toLevel] + x[sourceMean] + x[targetMean]) * x[youth]
}
