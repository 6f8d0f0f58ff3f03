package forecast

import (
	"math"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
)

// TestEveryModelKeepsTheContract covers any model that is added to the list.
func TestEveryModelKeepsTheContract(t *testing.T) {
	t.Parallel()
	series := churningSeries(20, 7, 9)
	for _, chosen := range ModelNames() {
		settings := DefaultSettings()
		settings.Model = chosen
		view, outcomes := stepThrough(t, settings, series)
		reopened := replay(t, settings, series, outcomes)
		for name, f := range view.forecasters {
			node := view.history.Edges()[0].V
			for _, asked := range []int32{model.AnyNode, node} {
				for _, pair := range f.NewLinkCandidates(asked, 5).Pairs {
					if view.history.Link(pair) != nil || asked == node && pair.U != node && pair.V != node {
						t.Errorf("%s names %v as a new link of node %d", name, pair, asked)
					}
				}
			}
			for class := range engine.Class(engine.Classes) {
				for _, pair := range view.history.PairsOf(node, class) {
					terms, curve := view.history.Terms(pair), f.Curve(pair, 6)
					next := f.Forecast(pair, terms, 1)
					if next.At != f.Probability(pair) || math.Abs(curve[0].At/next.At-1) > 1e-9 || f.Forecast(pair, terms, 6).Chance != curve[5] {
						t.Errorf("%s gives %v the forecast %+v, but the curve %v", name, pair, next, curve)
					}
					if again := reopened.forecasters[name].Curve(pair, 6); !slices.Equal(again, curve) {
						t.Errorf("%s gives %v the curve %v, and from its stored state %v", name, pair, curve, again)
					}
				}
			}
		}
	}
}
