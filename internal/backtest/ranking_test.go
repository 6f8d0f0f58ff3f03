package backtest

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
)

func everything(forecast.Prediction) bool { return true }

func sortedDown(predictions []forecast.Prediction) []forecast.Prediction {
	slices.SortStableFunc(predictions, func(a, b forecast.Prediction) int { return cmp.Compare(b.Probability, a.Probability) })
	return predictions
}

// plainMeasures follows the textbook on a list in order, one pair each.
func plainMeasures(linked []bool, k int) (auc, precision, atK float64) {
	var links, others float64
	for i, link := range linked {
		if link {
			links++
			precision += links / float64(i+1)
		} else {
			others, auc = others+1, auc+links
		}
		if i+1 == k {
			atK = links / float64(k)
		}
	}
	return auc / (links * others), precision / links, atK
}

func TestWeightsAndTiesCountAsPairsInRandomOrder(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	var weighted, single []forecast.Prediction
	for range 300 {
		p := forecast.Prediction{Probability: float64(1+rng.IntN(8)) / 10, Pairs: 1}
		p.Linked = rng.Float64() < p.Probability
		copies := 1
		if !p.Linked {
			copies += rng.IntN(4)
		}
		single = append(single, slices.Repeat([]forecast.Prediction{p}, copies)...)
		p.Pairs = float64(copies)
		weighted = append(weighted, p)
	}
	const k, shuffles = 70, 800
	var want [3]float64
	for range shuffles {
		rng.Shuffle(len(single), func(i, j int) { single[i], single[j] = single[j], single[i] })
		var linked []bool
		for _, p := range sortedDown(single) {
			linked = append(linked, p.Linked)
		}
		auc, precision, atK := plainMeasures(linked, k)
		want = [3]float64{want[0] + auc/shuffles, want[1] + precision/shuffles, want[2] + atK/shuffles}
	}
	r := rank(sortedDown(weighted), everything)
	for i, got := range [3]float64{r.auc(), r.averagePrecision(1), r.precisionAt(k)} {
		if math.Abs(got-want[i]) > 0.002 {
			t.Errorf("%s is %.4f; random orders give %.4f", [3]string{"AUC", "AP", "precision at k"}[i], got, want[i])
		}
	}
}

func TestMeasuresOfAWorkedExample(t *testing.T) {
	t.Parallel()
	s := measure([]forecast.Prediction{
		{Probability: 0.1, Pairs: 4, Class: engine.NeverLinked},
		{Probability: 0.9, Pairs: 1, Class: engine.Linked, Linked: true},
		{Probability: 0.6, Pairs: 1, Class: engine.Linked},
		{Probability: 0.2, Pairs: 1, Class: engine.NeverLinked, Linked: true},
	}, engine.Counts{engine.Linked: {Pairs: 2, Links: 1}, engine.NeverLinked: {Pairs: 5, Links: 1}}, 2)
	loss := -5*math.Log(0.9) - math.Log(0.4) - math.Log(0.2)
	m, fresh := s.overall.measures(tally{logLoss: 2 * loss}), s.balancedNew.balanced()
	for name, c := range map[string][2]float64{
		"skill":             {m.Skill, 0.5},
		"Brier":             {m.Brier, (0.04 + 0.01 + 0.36 + 0.64) / 7},
		"AUC":               {*m.AUC, 0.9},
		"AP":                {*m.AveragePrecision, (1 + 2.0/3) / 2},
		"precision at 2":    {*m.PrecisionAtK, 0.5},
		"expected links":    {m.ExpectedLinks, 2.1},
		"balanced AP":       {*s.balanced.balanced().AveragePrecision, (1 + 2/2.4) / 2},
		"balanced AUC, new": {*fresh.AUC, 0.8},
		"balanced AP, new":  {*fresh.AveragePrecision, 1 / 1.2},
	} {
		if math.Abs(c[0]-c[1]) > 1e-8 {
			t.Errorf("%s is %v, want %v", name, c[0], c[1])
		}
	}
	if lapsed := s.classes[engine.Lapsed].measures(tally{}); lapsed != (Measures{}) {
		t.Errorf("a class with no pairs has the measures %+v", lapsed)
	}
}
