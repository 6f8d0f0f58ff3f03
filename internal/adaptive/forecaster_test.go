package adaptive

import (
	"math"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/histories"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

func TestFactorsAddUpToTheMoveFromTheClosedForm(t *testing.T) {
	t.Parallel()
	h := histories.Varied()
	f := NewForecaster(arbitraryModel(t), features.NewState(h))
	e := f.newEvaluation()
	for pair := range histories.Pairs(h) {
		terms := h.Terms(pair)
		rest := logistic.Logit(f.evaluate(e, pair, h.Link(pair), terms)) - logistic.Logit(e.forecasts[closedForm])
		for _, c := range f.attribute(terms.Class, e) {
			rest -= c.logOdds
			if c.logOdds != 0 && len(f.word(nil, c, &features.Subject{Pair: pair, Link: h.Link(pair), Terms: terms, IDs: nodeIDs(h)})) == 0 {
				t.Errorf("%s has no words", c.factor)
			}
		}
		if math.Abs(rest) > 1e-6 {
			t.Fatalf("%v: %v of the move is left over", pair, rest)
		}
	}
}

// regressionOnly returns a model that answers a class by the given coefficients alone.
func regressionOnly(class engine.Class, coefficients map[string]float32) *Model {
	m := new(Model).alignedTo(features.NewSet())
	c := &m.classes[class]
	c.blend = blend{calibrations: [learnedForecasts]calibration{linear: {linearSlope: 1}}, kept: [forecasts - 1]float32{1, 1, 1, 1}}
	for i, id := range m.features {
		c.regression.Coefficients[i] = coefficients[id.Name]
	}
	return m
}

func TestAReasonNamesWhatTheModelRestsOn(t *testing.T) {
	t.Parallel()
	h, pair := histories.Written(5, []int32{0, 2, 1, 2, 0, 3, 1, 3}), graph.Edge{U: 0, V: 1}
	f := NewForecaster(regressionOnly(engine.NeverLinked, map[string]float32{"shared_any": 1.5}), features.NewState(h))
	_, reasons := f.Explain(pair, h.Terms(pair), nodeIDs(h))
	if want := []model.Reason{{Factor: "shared_partners", Text: "n0 and n1 have 2 partners in common", LogOdds: 1.5}}; !slices.Equal(reasons, want) {
		t.Errorf("got %+v, want %+v", reasons, want)
	}
}

func TestUndoingTheClosedFormIsNotGivenAsACause(t *testing.T) {
	t.Parallel()
	h, pair := histories.Written(3, slices.Repeat([][]int32{{0, 1}}, 5)...), graph.Edge{U: 0, V: 1}
	f := NewForecaster(regressionOnly(engine.Linked, map[string]float32{"closed_form_log_odds": -0.5}), features.NewState(h))
	_, reasons := f.Explain(pair, h.Terms(pair), nodeIDs(h))
	const want = "the closed form (91%) makes too much of this: n0 and n1 have been linked for 5 steps in a row"
	if len(reasons) != 1 || reasons[0].Factor != "closed_form_excess" || reasons[0].Text != want || reasons[0].LogOdds > -1 {
		t.Errorf("got %+v", reasons)
	}
}

func TestCandidatesHoldNearlyAllOfTheLikeliestNewLinks(t *testing.T) {
	t.Parallel()
	series := histories.Simulated(540, 4)
	f := trained(t, series)
	var all []graph.Edge
	for _, d := range f.state.NewNegativeSampler(series[3].Present()).Draw(0, math.MaxInt32) {
		all = append(all, d.Edge)
	}
	candidates, exhaustive := f.LikeliestNewLinks(nil)
	missed := slices.DeleteFunc(enginetest.RankPairs(100, all, f.Probability), func(pair graph.Edge) bool { return slices.Contains(candidates, pair) })
	linked := slices.ContainsFunc(candidates, func(pair graph.Edge) bool { return series[3].Link(pair) != nil })
	if exhaustive || linked || len(missed) > 2 {
		t.Errorf("%d candidates (exhaustive %v, some linked %v) miss %v", len(candidates), exhaustive, linked, missed)
	}
}
