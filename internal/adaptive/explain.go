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

// closedFormExcess is the factor that takes back what the closed form makes too much of.
const closedFormExcess features.Factor = "closed_form_excess"

// factorIndex groups a model's columns by factor.
type factorIndex struct {
	factors    []features.Factor // starting with those below
	runs       []columnRun
	closedForm int // the column of the closed form's log odds, or −1
}

// The places in a factorIndex of the factors that attribute treats apart.
const (
	networkLevel = iota
	pairHistory
	geometry
	excess
)

// columnRun is neighbouring columns of one factor, all pairwise or none.
type columnRun struct{ from, to, factor int }

// newFactorIndex takes each column's factor, and the number of columns that the MLP reads.
func newFactorIndex(byColumn []features.Factor, inputs, closedFormColumn int) *factorIndex {
	index := &factorIndex{closedForm: closedFormColumn, factors: []features.Factor{
		networkLevel: features.NetworkLevel, pairHistory: features.PairHistory, geometry: features.Geometry, excess: closedFormExcess,
	}}
	for column, factor := range byColumn {
		if !slices.Contains(index.factors, factor) {
			index.factors = append(index.factors, factor)
		}
		if column == 0 || column == inputs || byColumn[column-1] != factor {
			index.runs = append(index.runs, columnRun{from: column, factor: slices.Index(index.factors, factor)})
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
	defer e.release()
	f.evaluate(e, pair, f.state.History().Link(pair), terms)
	reasons := make([]model.Reason, 0, maxReasons)
	if e.probability == e.forecasts[closedForm] {
		return e.probability, reasons
	}
	contributions := f.attribute(terms.Class, e)
	slices.SortStableFunc(contributions, func(a, b contribution) int { return cmp.Compare(math.Abs(b.logOdds), math.Abs(a.logOdds)) })
	for _, c := range contributions[:maxReasons] {
		if math.Abs(c.logOdds) >= minReason {
			reasons = append(reasons, model.Reason{Factor: string(c.factor), Text: f.text(c, pair, terms, ids), LogOdds: math.Round(1000*c.logOdds) / 1000})
		}
	}
	return e.probability, reasons
}

func (f Forecaster) text(c contribution, pair graph.Edge, terms engine.Terms, ids []string) string {
	if c.factor != closedFormExcess {
		return f.state.Fact(c.factor, pair, terms, ids)
	}
	verdict := "too favourably"
	if c.logOdds > 0 {
		verdict = "too harshly"
	}
	return "the closed form (" + features.Percent(f.state.History().Parameters().Probability(terms)) + ") judges this " + verdict + ": " +
		f.state.Fact(f.index.factors[closedFormFactor(terms.Class)], pair, terms, ids)
}

// closedFormFactor is the factor on which the closed form rests for a class.
func closedFormFactor(class engine.Class) int {
	if class == engine.NeverLinked {
		return geometry
	}
	return pairHistory
}

// attribute divides the move from the closed form's log odds among the factors. Each
// feature moves the answer by its distance from a typical pair's, times the model's slope
// at this pair. What remains is common to all pairs. The result lives in e.
func (f Forecaster) attribute(class engine.Class, e *evaluation) []contribution {
	c, network := &f.model.classes[class], &f.model.mlp
	moves := e.contributions[:0]
	for _, factor := range f.index.factors {
		moves = append(moves, contribution{factor: factor})
	}
	e.contributions = moves

	linearSlope, mlpSlope, closedFormSlope := c.blend.slopes(&e.forecasts)
	var unitSlopes mlp.Hidden
	network.Backward(int(class), &e.hidden, float32(mlpSlope), &unitSlopes)
	for _, run := range f.index.runs {
		x, move := e.x[run.from:run.to], float32(0)
		for j, value := range x {
			move += value * c.regression.Coefficients[run.from+j] * float32(linearSlope)
		}
		if run.from < network.Inputs {
			var sums mlp.Hidden
			dense.AddRows(sums[:], x, 1, network.Parameters[run.from*mlp.Units:], mlp.Units, len(x))
			move += dense.Dot(sums[:], unitSlopes[:])
		}
		moves[run.factor].logOdds += float64(move)
	}

	from, own := logistic.Logit(e.forecasts[closedForm]), &moves[closedFormFactor(class)]
	if class == engine.NeverLinked { // its only history is the closed form's log odds
		own.logOdds, moves[pairHistory].logOdds = own.logOdds+moves[pairHistory].logOdds, 0
	}
	if column := f.index.closedForm; column >= 0 {
		// The closed form has counted its factor already. The answer keeps that through
		// the offset and the closed form's share in the blend, and takes back the rest.
		counted := from - float64(c.regression.Centre[column])
		own.logOdds += linearSlope*float64(e.x[column]) - (1-closedFormSlope)*counted
		if own.logOdds*counted < 0 {
			moves[excess].logOdds = math.Copysign(min(math.Abs(own.logOdds), math.Abs(counted)), own.logOdds)
			own.logOdds -= moves[excess].logOdds
		}
	}
	rest := logistic.Logit(e.probability) - from
	for _, move := range moves {
		rest -= move.logOdds
	}
	moves[networkLevel].logOdds += rest
	return moves
}
