package learned

import (
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/adaptive"
	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/horizon"
	"github.com/linkcast/linkcast/internal/adaptive/linkfeatures"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/closedform"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// forecaster computes its costly parts once, when first wanted, so that a
// replay pays nothing for the steps that it passes through.
type forecaster struct {
	model.Basis
	weights    *adaptive.Model
	horizons   *horizon.Model
	stale      bool
	selection  func() *horizon.Selection
	next       func() adaptive.Forecaster // of the next step
	present    func() *adaptive.PresentPairs
	candidates func() model.Candidates // for the whole network's likeliest new links
}

// newForecaster takes the closed form's likeliest new links, as candidates for its own.
func newForecaster(b model.Basis, weights *adaptive.Model, horizons *horizon.Model, shortlist []graph.Edge) *forecaster {
	f := &forecaster{Basis: b, weights: weights, horizons: horizons}
	f.next = sync.OnceValue(func() adaptive.Forecaster { return adaptive.NewForecaster(weights, newState(b)) })
	f.present = sync.OnceValue(func() *adaptive.PresentPairs { return f.next().PresentPairs() })
	f.selection = sync.OnceValue(func() *horizon.Selection { return new(horizon.Select(f.next().State().Set())) })
	f.candidates = sync.OnceValue(func() model.Candidates { return newCandidates(f.next().LikeliestNewLinks(shortlist)) })
	return f
}

func newState(b model.Basis) *features.State {
	return features.NewState(b.History, linkfeatures.Extensions(b.Links)...)
}

func (f *forecaster) Forecast(pair graph.Edge, terms engine.Terms, steps int) model.Forecast {
	p, reasons := f.next().Explain(pair, terms, f.IDs)
	if steps > 1 {
		return model.Forecast{Chance: f.curve(pair, terms, steps)[steps-1], Reasons: reasons}
	}
	return model.Forecast{Chance: engine.Chance{At: p, Within: p}, Reasons: reasons}
}

func (f *forecaster) Probability(pair graph.Edge) float64 { return f.next().Probability(pair) }

// PresentPairs yields the next step's probabilities for every ever-linked pair among
// the present nodes, in order, and then for a weighted sample of their other pairs.
func (f *forecaster) PresentPairs() model.Batches { return model.InBatches(f.present().All()) }

func (f *forecaster) transition(t *model.Transition) *adaptive.Transition {
	return adaptive.NewTransition(f.next().State(), t.Next.History, t.Eligible.Itemised().Cases)
}

func (f *forecaster) Predict(t *model.Transition) model.Predictions {
	predictions, lossError := f.next().Predict(f.transition(t), f.present(), t.AllPairs)
	return model.Predictions{All: slices.Values(predictions), LossError: lossError}
}

func (f *forecaster) Save(to model.State) error {
	if f.History.Step() == 1 {
		return nil
	}
	weights, err := f.weights.AppendBinary(nil)
	to[Part], to[HorizonsPart] = weights, f.horizons.Encode()
	return err
}

func (f *forecaster) Stale() bool { return f.stale }

func (f *forecaster) Bytes() int64 {
	kind, nodes := f.Links.Kind(), f.History.Nodes()
	return features.StateBytes(nodes, f.History.EverLinked()) + linkfeatures.Bytes(kind, nodes) + adaptive.PresentPairsBytes(nodes, f.History.EverLinked()) +
		horizon.ModelBytes + adaptive.ModelBytes(linkfeatures.Set(kind)) + (adaptive.MaxNewLinks+2*model.MaxLimit)*closedform.PairBytes
}
