package adaptive

import (
	"cmp"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/adaptive/mlp"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// factorIndex groups a set's columns by factor.
type factorIndex struct {
	factors []features.Factor // starting with the three below
	runs    []columnRun
}

// The places in a factorIndex of the factors that attribute treats apart.
const (
	networkLevel = iota
	pairHistory
	geometry
)

// columnRun is neighbouring columns of one factor, all pairwise or none.
type columnRun struct{ from, to, factor int }

func newFactorIndex(set features.Set) *factorIndex {
	index := &factorIndex{factors: []features.Factor{networkLevel: features.NetworkLevel, pairHistory: features.PairHistory, geometry: features.Geometry}}
	for column, f := range set {
		if !slices.Contains(index.factors, f.Factor) {
			index.factors = append(index.factors, f.Factor)
		}
		if column == 0 || column == set.Pairwise() || set[column-1].Factor != f.Factor {
			index.runs = append(index.runs, columnRun{from: column, factor: slices.Index(index.factors, f.Factor)})
		}
		index.runs[len(index.runs)-1].to = column + 1
	}
	return index
}

// contribution is a factor's part in some log odds.
type contribution struct {
	factor  features.Factor
	logOdds float64
}

// Explain returns a pair's probability, and the main reasons that it differs from the
// closed form's, strongest first. terms must be the pair's, and ids are the nodes'.
func (f Forecaster) Explain(pair graph.Edge, terms engine.Terms, ids []string) (float64, []model.Reason) {
	e := f.newEvaluation()
	defer evaluations.Put(e)
	f.evaluate(e, pair, f.state.History().Link(pair), terms)
	reasons := make([]model.Reason, 0, maxReasons)
	if e.probability == e.closedForm {
		return e.probability, reasons
	}
	contributions := f.attribute(terms.Class, e)
	slices.SortStableFunc(contributions, func(a, b contribution) int { return cmp.Compare(math.Abs(b.logOdds), math.Abs(a.logOdds)) })
	for _, c := range contributions[:maxReasons] {
		if math.Abs(c.logOdds) >= minReason {
			reasons = append(reasons, model.Reason{Factor: string(c.factor), Text: f.state.Fact(c.factor, pair, terms, ids), LogOdds: math.Round(1000*c.logOdds) / 1000})
		}
	}
	return e.probability, reasons
}

// attribute divides the move from the closed form's log odds among the factors.
// Each feature moves it by its distance from a typical pair's, times the model's
// slope at this pair. What remains is common to all pairs. The result lives in e.
func (f Forecaster) attribute(class engine.Class, e *evaluation) []contribution {
	c, network := &f.model.classes[class], &f.model.mlp
	moves := e.contributions[:0]
	for _, factor := range f.index.factors {
		moves = append(moves, contribution{factor: factor})
	}
	e.contributions = moves
	var slopes mlp.Hidden
	network.Backward(int(class), &e.hidden, c.mlpWeight, &slopes)
	for _, run := range f.index.runs {
		x, move := e.x[run.from:run.to], float32(0)
		if run.from < network.Inputs {
			var sums mlp.Hidden
			dense.AddRows(sums[:], x, 1, network.Parameters[run.from*mlp.Units:], mlp.Units, len(x))
			move = dense.Dot(sums[:], slopes[:])
		}
		for j, value := range x {
			move += value * c.regression.Coefficients[run.from+j]
		}
		moves[run.factor].logOdds += float64(move)
	}
	// Lifting the closed form off its bounds is the first part of the move.
	from := logistic.Logit(e.closedForm)
	moves[pairHistory].logOdds += e.offset - from
	if class == engine.NeverLinked { // whose closed form is all geometry
		moves[geometry].logOdds, moves[pairHistory].logOdds = moves[geometry].logOdds+moves[pairHistory].logOdds, 0
	}
	learned, rest := e.learned-from, e.learned-from
	for _, move := range moves {
		rest -= move.logOdds
	}
	moves[networkLevel].logOdds += rest
	share := float64(c.learnedWeight)
	if math.Abs(learned) > 1e-6 {
		share = (logistic.Logit(e.probability) - from) / learned
	}
	for k := range moves {
		moves[k].logOdds *= share
	}
	return moves
}
