// Package weight is the stage that forecasts a link's weight, given that the
// link is there. It serves every link model alike.
//
// Three quantile regressions give the median of the log weight and a first
// interval about it. That interval is then widened or narrowed by the factor
// that would have held 80% of the network's recent weights, as in conformalized
// quantile regression. docs/methods.md describes the method.
package weight

import (
	"iter"
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/online"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Forecast is the weight to expect if a link is there: its median, and an 80% interval.
type Forecast struct{ Median, Low, High float64 }

// The quantiles that are regressed.
const (
	low = iota
	median
	high
	quantiles
)

var levels = [quantiles]float64{low: (1 - coverage) / 2, median: 0.5, high: (1 + coverage) / 2}

// Model is what the stage has learned up to some step, for each class of link.
// It is immutable. The zero value has learned nothing, and expects each link's last weight.
type Model struct {
	regressions [engine.Classes][quantiles]online.Regression
	stretches   [engine.Classes]histogram
}

// Forecaster is a Model with the Stats of the same step. It is safe for any number of readers.
type Forecaster struct {
	stats   *linkstats.Stats
	model   *Model
	scale   linkstats.Scale
	stretch [engine.Classes]float64
}

// NewForecaster takes O(1).
func NewForecaster(stats *linkstats.Stats, m *Model) *Forecaster {
	f := &Forecaster{stats: stats, model: m, scale: stats.Scale()}
	for class := range f.stretch {
		f.stretch[class] = m.stretches[class].quantile()
	}
	return f
}

// Forecast answers for one direction of a pair: 0 for forward, or if the network
// has no direction, and 1 for backward. It has no answer before the network's first link.
func (f *Forecaster) Forecast(pair graph.Edge, direction int) (forecast Forecast, ok bool) {
	var x features
	offsets, class := f.describe(&x, pair, direction)
	ratios, unit := f.interval(f.predict(&x, offsets, class), class), f.stats.Unit()
	inUnits := func(ratio float64) float64 {
		return min(max(ratio*unit, math.SmallestNonzeroFloat64), math.MaxFloat64)
	}
	return Forecast{Median: inUnits(ratios[median]), Low: inUnits(ratios[low]), High: inUnits(ratios[high])}, unit > 0
}

// predict returns the quantiles of ln(weight / Unit), in order and some way apart.
func (f *Forecaster) predict(x *features, offsets [quantiles]float64, class engine.Class) (q [quantiles]float64) {
	for i := range q {
		q[i] = offsets[i] + f.model.regressions[class][i].Predict(x[:])
	}
	q[median] = min(max(q[median], f.scale.Least), mostLogRatio)
	q[low], q[high] = min(q[low], q[median]-leastHalfWidth), max(q[high], q[median]+leastHalfWidth)
	return q
}

// interval stretches the quantiles about their median, and returns them as multiples
// of the Unit. Where the weights are counts, so are the results.
func (f *Forecaster) interval(q [quantiles]float64, class engine.Class) (ratios [quantiles]float64) {
	least := float64(f.stats.Network.Least)
	for i, logWeight := range q {
		ratios[i] = max(math.Exp(min(q[median]+f.stretch[class]*(logWeight-q[median]), mostLogRatio)), least)
		if f.stats.Network.Counts {
			ratios[i] = math.Round(ratios[i]/least) * least
		}
	}
	return ratios
}

// stretchToHold returns the least stretch at which the interval would hold a weight.
func (f *Forecaster) stretchToHold(q [quantiles]float64, ratio float32) float64 {
	from, to := float64(ratio), float64(ratio)
	if least := float64(f.stats.Network.Least); f.stats.Network.Counts { // the bounds are rounded
		from, to = max(from-least/2, from/2), to+least/2
	}
	return max((q[median]-math.Log(to))/(q[median]-q[low]), (math.Log(from)-q[median])/(q[high]-q[median]), 0)
}

// Learn returns the Model that follows the forecaster's, once the next step's links are known.
func (f *Forecaster) Learn(links iter.Seq[linkstats.Link]) *Model {
	next := new(*f.model)
	if f.stats.Unit() == 0 {
		return next
	}
	var (
		examples  [engine.Classes][quantiles][]online.Example
		stretches [engine.Classes]histogram
	)
	for link, weight := range linkstats.Sample(links, engine.Classes, examplesPerStratum, f.stratum) {
		for direction, ratio := range link.Weights {
			if ratio == 0 {
				continue
			}
			x := new(features)
			offsets, class := f.describe(x, link.Edge, direction)
			stretches[class].add(f.stretchToHold(f.predict(x, offsets, class), ratio), weight)
			for i, offset := range offsets {
				examples[class][i] = append(examples[class][i],
					online.Example{Features: x[:], Offset: offset, Target: float64(linkstats.LogWeight(ratio)), Weight: weight})
			}
		}
	}
	parallel.For(engine.Classes*quantiles, func(task int) {
		class, i := task/quantiles, task%quantiles
		method := online.Method{Loss: online.Quantile(levels[i], cornerWidth), Ridge: ridge, Retention: exampleRetention, Iterations: iterations}
		next.regressions[class][i] = method.Update(next.regressions[class][i], examples[class][i])
	})
	for class := range stretches {
		next.stretches[class] = next.stretches[class].after(&stretches[class])
	}
	return next
}

// stratum is the class of a link's pair in either direction, so that reversing every link changes no sample.
func (f *Forecaster) stratum(link linkstats.Link) int {
	if int(link.V) >= f.stats.Nodes() {
		return -1
	}
	w := f.stats.Pair(link.Edge).Weights
	if w[1].Last > w[0].Last {
		return int(w[1].Class(f.stats.Step()))
	}
	return int(w[0].Class(f.stats.Step()))
}
