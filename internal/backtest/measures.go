package backtest

import (
	"cmp"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
)

// Measures are how a forecaster did on some pairs. Losses and counts are summed
// over the steps. Measures of ranking are taken at each step at which they exist
// and averaged; they are nil if there is none.
type Measures struct {
	Skill            float64  `json:"skill"` // 1 − LogLoss / the baseline's
	LogLoss          float64  `json:"log_loss"`
	Brier            float64  `json:"brier"` // mean squared error of a pair
	AUC              *float64 `json:"auc"`
	AveragePrecision *float64 `json:"average_precision"`
	PrecisionAtK     *float64 `json:"precision_at_k"`
	ExpectedLinks    float64  `json:"expected_links"`
	ObservedLinks    int64    `json:"observed_links"`
	Pairs            int64    `json:"pairs"`
}

// Balanced measures set links against as many pairs that did not link, as papers on link prediction do.
type Balanced struct {
	AUC              *float64 `json:"auc"`
	AveragePrecision *float64 `json:"average_precision"`
}

// mean averages the values that exist.
type mean struct{ sum, count float64 }

func meanOf(x float64) mean {
	if math.IsNaN(x) {
		return mean{}
	}
	return mean{x, 1}
}

func (m *mean) add(other mean) { m.sum, m.count = m.sum+other.sum, m.count+other.count }

func (m mean) value() *float64 {
	if m.count == 0 {
		return nil
	}
	return new(m.sum / m.count)
}

// tally is Measures in a form that adds up.
type tally struct {
	engine.Count
	logLoss, squares, expected float64
	auc, precision, atK        mean
}

func (t *tally) add(other tally) {
	t.Pairs, t.Links = t.Pairs+other.Pairs, t.Links+other.Links
	t.logLoss, t.squares, t.expected = t.logLoss+other.logLoss, t.squares+other.squares, t.expected+other.expected
	t.auc.add(other.auc)
	t.precision.add(other.precision)
	t.atK.add(other.atK)
}

func (t tally) measures(baseline tally) Measures {
	m := Measures{
		LogLoss: t.logLoss, Brier: t.squares / float64(max(t.Pairs, 1)),
		AUC: t.auc.value(), AveragePrecision: t.precision.value(), PrecisionAtK: t.atK.value(),
		ExpectedLinks: t.expected, ObservedLinks: t.Links, Pairs: t.Pairs,
	}
	if baseline.logLoss > 0 {
		m.Skill = 1 - t.logLoss/baseline.logLoss
	}
	return m
}

func (t tally) balanced() Balanced { return Balanced{t.auc.value(), t.precision.value()} }

// sums are one forecaster's tallies.
type sums struct {
	overall               tally
	classes               [engine.Classes]tally
	balanced, balancedNew tally
	lossVariance          float64 // of overall.logLoss, where pairs were sampled
}

func (s *sums) add(other *sums) {
	s.overall.add(other.overall)
	s.lossVariance += other.lossVariance
	s.balanced.add(other.balanced)
	s.balancedNew.add(other.balancedNew)
	for class := range s.classes {
		s.classes[class].add(other.classes[class])
	}
}

// measure takes one step's predictions, which it sorts.
func measure(predictions []forecast.Prediction, counts engine.Counts, k int) *sums {
	slices.SortStableFunc(predictions, func(a, b forecast.Prediction) int { return cmp.Compare(b.Probability, a.Probability) })
	s := new(sums)
	for _, p := range predictions {
		t, miss := &s.classes[p.Class], p.Probability
		if p.Linked {
			miss = 1 - miss
		}
		t.logLoss += p.Pairs * engine.LogLoss(p.Probability, p.Linked)
		t.squares += p.Pairs * miss * miss
		t.expected += p.Pairs * p.Probability
	}
	for class := range engine.Class(engine.Classes) {
		t := &s.classes[class]
		t.Count = counts[class]
		s.overall.add(*t)
		t.setRanking(rank(predictions, func(p forecast.Prediction) bool { return p.Class == class }), k)
	}
	all := rank(predictions, func(forecast.Prediction) bool { return true })
	s.overall.setRanking(all, k)
	s.balanced = balance(all)
	s.balancedNew = balance(rank(predictions, func(p forecast.Prediction) bool { return !p.Linked || p.Class != engine.Linked }))
	return s
}

func (t *tally) setRanking(r ranking, k int) {
	t.auc, t.precision, t.atK = meanOf(r.auc()), meanOf(r.averagePrecision(1)), meanOf(r.precisionAt(k))
}

func balance(r ranking) tally {
	total := r.total()
	return tally{auc: meanOf(r.auc()), precision: meanOf(r.averagePrecision(total.links / total.others))}
}
