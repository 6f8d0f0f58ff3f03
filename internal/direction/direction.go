// Package direction is the second stage of a directed network's forecast. The
// link model says whether a pair links in either direction. This stage says,
// given that it does, how likely each direction is:
//
//	P(a → b) = P(link) · P(a → b | link)
//
// The two shares of a pair are each at most 1 and add up to at least 1, the
// excess being the chance of both. So the directions and the pair can never
// contradict each other. docs/methods.md describes the method.
package direction

import (
	"iter"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/online"
)

// Shares are the chances that a link has the forward direction, and that it has the backward one.
type Shares [2]float64

// Model is what the stage has learned up to some step. It is immutable. The zero value has learned nothing.
type Model struct {
	losses      [everLinkedClasses]settingLosses
	regressions [situations]online.Regression
}

// Forecaster is a Model with the Stats of the same step. It is safe for any number of readers.
type Forecaster struct {
	stats     *linkstats.Stats
	model     *Model
	counted   counted
	describer *describer // nil unless the shares are learned too
}

// NewForecaster takes O(nodes). With learns, the Model's regressions are used and fitted.
func NewForecaster(stats *linkstats.Stats, m *Model, learns bool) *Forecaster {
	f := &Forecaster{stats: stats, model: m, counted: newCounted(stats, m)}
	if learns {
		f.describer = newDescriber(stats)
	}
	return f
}

// Stats are those that the forecaster sees.
func (f *Forecaster) Stats() *linkstats.Stats { return f.stats }

// Counted returns the closed form's shares for a pair of known nodes.
func (f *Forecaster) Counted(pair graph.Edge) Shares {
	return f.counted.shares(pair, f.stats.Pair(pair))
}

// Typical returns the closed form's shares for a never-linked pair whose nodes send and receive alike.
func (f *Forecaster) Typical() Shares {
	share := (1 + f.counted.firstMutual) / 2
	return Shares{share, share}
}

// Learned returns the adaptive model's shares. The forecaster must be one that learns.
func (f *Forecaster) Learned(pair graph.Edge) Shares {
	records := f.stats.Pair(pair)
	var x [2]features
	logOdds := f.describer.describe(&x, pair, records, f.counted.shares(pair, records))
	for direction := range 2 {
		logOdds[direction] += f.model.regressions[situationOf(records, direction, f.stats.Step())].Predict(x[direction][:])
	}
	return coherent(logOdds)
}

// Learn returns the Model that follows the forecaster's, once the next step's links are known.
func (f *Forecaster) Learn(links iter.Seq[linkstats.Link]) *Model {
	next := new(*f.model)
	var (
		losses   [everLinkedClasses]settingLosses
		examples [situations][]online.Example
	)
	for link, weight := range linkstats.Sample(links, strata, examplesPerStratum, f.stratum) {
		records := f.stats.Pair(link.Edge)
		if class := records.PairClass(f.stats.Step()); class != engine.NeverLinked {
			f.counted.addLosses(&losses[everLinkedIndex(class)], link, records, weight)
		}
		if f.describer != nil {
			f.addExamples(&examples, link, records, weight)
		}
	}
	for class := range losses {
		next.losses[class] = next.losses[class].after(&losses[class])
	}
	next.fit(&examples)
	return next
}

const strata = 2 * engine.Classes

// stratum keeps the links whose directions changed, which are few but teach most, apart from the others.
func (f *Forecaster) stratum(link linkstats.Link) int {
	if int(link.V) >= f.stats.Nodes() {
		return -1
	}
	records := f.stats.Pair(link.Edge)
	stratum := 2 * int(records.PairClass(f.stats.Step()))
	newest := graph.Direction(records.Recent[0]&1 | records.Recent[1]&1<<1)
	if newest == 0 && link.Direction == graph.Both || newest != 0 && link.Direction != newest {
		stratum++
	}
	return stratum
}
