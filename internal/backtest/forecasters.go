package backtest

import (
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Forecaster names a model, or something that models are compared with.
type Forecaster string

// The forecasters.
const (
	Adaptive   = Forecaster(forecast.Adaptive)
	ClosedForm = Forecaster(forecast.ClosedForm)
	// GeometryAlone is the closed form with ω1 = ω2 = 0, which is g itself.
	GeometryAlone Forecaster = "geometry_alone"
	// MemoryAlone is the closed form with the baseline's rate of new links in place of all geometry.
	MemoryAlone Forecaster = "memory_alone"
	Baseline    Forecaster = "baseline"
)

// forecasters are in the order in which they are shown.
var forecasters = []Forecaster{Adaptive, ClosedForm, MemoryAlone, GeometryAlone, Baseline}

// predictions returns nil for a model that was not run.
func (f Forecaster) predictions(s forecast.Scored) iter.Seq[forecast.Prediction] {
	var probability func(engine.Terms) float64
	switch f {
	case GeometryAlone:
		probability = engine.Parameters{}.Probability
	case MemoryAlone:
		probability = func(t engine.Terms) float64 {
			memory := s.Transition.Parameters.Omega1 * t.Phi
			return memory + (1-memory)*s.Baseline.Probability(engine.NeverLinked)
		}
	case Baseline:
		return baselinePredictions(s)
	default:
		return s.Predictions[forecast.Model(f)]
	}
	return func(yield func(forecast.Prediction) bool) {
		for t := range s.Transition.Trials() {
			if !yield(forecast.Prediction{Probability: probability(t.Terms), Pairs: t.Pairs, Class: t.Class, Linked: t.Linked}) {
				return
			}
		}
	}
}

func baselinePredictions(s forecast.Scored) iter.Seq[forecast.Prediction] {
	var all []forecast.Prediction
	for class := range engine.Class(engine.Classes) {
		p, count := s.Baseline.Probability(class), s.Transition.Counts[class]
		all = append(all,
			forecast.Prediction{Probability: p, Pairs: float64(count.Links), Class: class, Linked: true},
			forecast.Prediction{Probability: p, Pairs: float64(count.Pairs - count.Links), Class: class})
	}
	return slices.Values(all)
}

// measureAll measures every forecaster on one transition.
func measureAll(s forecast.Scored, k int) map[Forecaster]*sums {
	found := make([]*sums, len(forecasters))
	parallel.For(len(forecasters), func(i int) {
		if predictions := forecasters[i].predictions(s); predictions != nil {
			found[i] = measure(slices.Collect(predictions), s.Transition.Counts, k)
		}
	})
	measured := map[Forecaster]*sums{}
	for i, f := range forecasters {
		if found[i] != nil {
			measured[f] = found[i]
		}
	}
	return measured
}
