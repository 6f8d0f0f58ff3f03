package backtest

import (
	"iter"
	"slices"
	"strings"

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
	Baseline               = Forecaster(forecast.Baseline)
)

// forecasters returns all that may be measured, in the order in which they are shown.
func forecasters() (all []Forecaster) {
	for _, name := range slices.Backward(forecast.ModelNames()) {
		all = append(all, Forecaster(name))
	}
	return append(all, MemoryAlone, GeometryAlone, Baseline)
}

// models returns the models that were run, the cheapest first.
func (r *Result) models() (models []Forecaster) {
	for _, name := range r.Settings.Models() {
		models = append(models, Forecaster(name))
	}
	return models
}

func (f Forecaster) label() string { return strings.ReplaceAll(string(f), "_", " ") }

// noun is a model's name within a sentence. A name of one word is taken to be an adjective.
func (f Forecaster) noun() string {
	if strings.Contains(f.label(), " ") {
		return f.label()
	}
	return f.label() + " model"
}

// ablations are the closed form with one of its two parts taken out.
var ablations = map[Forecaster]func(forecast.Scored, engine.Terms) float64{
	GeometryAlone: func(_ forecast.Scored, t engine.Terms) float64 { return engine.Parameters{}.Probability(t) },
	MemoryAlone: func(s forecast.Scored, t engine.Terms) float64 {
		memory := s.Transition.Parameters.Omega1 * t.Phi
		return memory + (1-memory)*s.Baseline.Probability(engine.NeverLinked)
	},
}

// predictions returns nil for a model that was not run.
func (f Forecaster) predictions(s forecast.Scored) iter.Seq[forecast.Prediction] {
	probability := ablations[f]
	if probability == nil {
		return s.Predictions[forecast.ModelName(f)]
	}
	return s.Variant(func(t engine.Terms) float64 { return probability(s, t) })
}

// measureAll measures every forecaster on one transition.
func measureAll(s forecast.Scored, k int) map[Forecaster]*sums {
	all := forecasters()
	found := make([]*sums, len(all))
	parallel.For(len(all), func(i int) {
		if predictions := all[i].predictions(s); predictions != nil {
			found[i] = measure(slices.Collect(predictions), s.Counts, k)
		}
	})
	measured := map[Forecaster]*sums{}
	for i, f := range all {
		if found[i] != nil {
			measured[f] = found[i]
		}
	}
	return measured
}
