package adaptive

import (
	"math"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// If this fails, the inputs or the stored form have changed, and models that users
// have stored would be misread. Give the state a new version instead of new values here.
func TestAStoredModelKeepsItsMeaning(t *testing.T) {
	t.Parallel()
	data, err := arbitraryModel().AppendBinary(nil)
	var m Model
	if err != nil || len(data) != 28740 || m.UnmarshalBinary(data) != nil {
		t.Fatalf("%d bytes, %v", len(data), err)
	}
	busy, quiet := []int32{0, 1, 1, 2, 2, 3, 0, 4, 2, 4, 1, 4}, []int32{0, 1}
	steps := slices.Repeat([][]int32{quiet, busy, busy}, 5)
	f := Forecaster{Model: &m, Census: NewCensus(written(6, append(steps, []int32{0, 1, 3, 4})...))}
	for pair, want := range map[graph.Edge]float64{{U: 0, V: 1}: 0.922907, {U: 1, V: 2}: 0.583632, {U: 0, V: 2}: 0.0172452, {U: 3, V: 5}: 0.0185631} {
		if got := f.Probability(pair); math.Abs(got/want-1) > 1e-4 {
			t.Errorf("%v: got %.6g, want %v", pair, got, want)
		}
	}
}

func TestFactorsAddUpToTheMoveFromTheClosedForm(t *testing.T) {
	t.Parallel()
	h := simulated(t, 40, 5)[4]
	f := Forecaster{Model: arbitraryModel(), Census: NewCensus(h)}
	for class := range engine.Class(engine.Classes) {
		for node := range int32(10) {
			for _, pair := range h.PairsOf(node, class) {
				var w working
				f.work(&w, pair, h.Link(pair), h.Terms(pair))
				rest := logit(w.probability) - logit(w.closedForm)
				for k, move := range f.Model.attribute(class, &w) {
					if rest -= move; move != 0 && f.Census.phrase(factor(k), pair, h.Terms(pair), w.shared) == "" {
						t.Errorf("%s has no words", factorNames[k])
					}
				}
				if math.Abs(rest) > 1e-6 {
					t.Fatalf("%v: %v of the move is left over", pair, rest)
				}
			}
		}
	}
}

func TestAReasonNamesWhatTheModelRestsOn(t *testing.T) {
	t.Parallel()
	h := written(5, []int32{0, 2, 1, 2, 0, 3, 1, 3})
	m := new(Model)
	m.Classes[engine.NeverLinked] = classModel{Trust: 1, Slopes: inputs{sharedAny: 1.5}}
	pair := graph.Edge{U: 0, V: 1}
	_, reasons := Forecaster{Model: m, Census: NewCensus(h)}.Explain(pair, h.Terms(pair))
	if want := []Reason{{"shared_partners", "they have 2 partners in common", 1.5}}; !slices.Equal(reasons, want) {
		t.Errorf("got %+v, want %+v", reasons, want)
	}
}

func TestCandidatesHoldNearlyAllOfTheLikeliestNewLinks(t *testing.T) {
	t.Parallel()
	histories := simulated(t, 540, 4)
	f := taught(t, histories)
	var all []graph.Edge
	for _, d := range f.Census.newUrn(histories[3].Present()).draw(0, math.MaxInt32) {
		all = append(all, d.Edge)
	}
	candidates, exhaustive := f.NewLinkCandidates(nil)
	missed := slices.DeleteFunc(engine.RankPairs(100, all, f.Probability), func(pair graph.Edge) bool { return slices.Contains(candidates, pair) })
	linked := slices.ContainsFunc(candidates, func(pair graph.Edge) bool { return histories[3].Link(pair) != nil })
	if exhaustive || linked || len(missed) > 2 {
		t.Errorf("%d candidates (exhaustive %v, some linked %v) miss %v", len(candidates), exhaustive, linked, missed)
	}
}
