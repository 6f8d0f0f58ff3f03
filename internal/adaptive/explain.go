package adaptive

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

// closedFormExcess is the factor that takes back what the closed form makes too much of.
const closedFormExcess features.Factor = "closed_form_excess"

// factorIndex groups a model's columns by factor.
type factorIndex struct {
	factors    []features.Factor // starting with those below
	columns    [][]int32         // of each factor
	closedForm int               // the column of the closed form's log odds, or −1
}

// The places in a factorIndex of the factors that attribute treats apart.
const (
	networkLevel = iota
	pairHistory
	geometry
	excess
)

// maxFactors bounds the factors of a network of any kind.
const maxFactors = 32

func newFactorIndex(byColumn []features.Factor, closedFormColumn int) *factorIndex {
	index := &factorIndex{closedForm: closedFormColumn, factors: []features.Factor{
		networkLevel: features.NetworkLevel, pairHistory: features.PairHistory, geometry: features.Geometry, excess: closedFormExcess,
	}}
	index.columns = make([][]int32, maxFactors)
	for column, factor := range byColumn {
		if !slices.Contains(index.factors, factor) {
			index.factors = append(index.factors, factor)
		}
		place := slices.Index(index.factors, factor)
		index.columns[place] = append(index.columns[place], int32(column))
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
	subject := &features.Subject{Pair: pair, Terms: terms, IDs: ids}
	if terms.Class != engine.NeverLinked {
		subject.Link = f.state.History().Link(pair)
	}
	f.evaluate(e, pair, subject.Link, terms)
	subject.Shared = e.description.Shared
	reasons := make([]model.Reason, 0, maxReasons)
	if e.probability == e.forecasts[closedForm] {
		return e.probability, reasons
	}
	var ends [maxReasons + 1]int // of the texts, which become one string
	e.text = e.text[:0]
	for i, c := range strongest(f.attribute(terms.Class, e)) {
		e.text = f.word(e.text, c, subject)
		reasons, ends[i+1] = append(reasons, model.Reason{Factor: string(c.factor), LogOdds: math.Round(1000*c.logOdds) / 1000}), len(e.text)
	}
	texts := string(e.text)
	for i := range reasons {
		reasons[i].Text = texts[ends[i]:ends[i+1]]
	}
	return e.probability, reasons
}

// strongest moves the contributions that are worth listing to the front, strongest first, and returns them.
func strongest(all []contribution) []contribution {
	for listed := range maxReasons {
		best := listed
		for i := listed + 1; i < len(all); i++ {
			if math.Abs(all[i].logOdds) > math.Abs(all[best].logOdds) {
				best = i
			}
		}
		if math.Abs(all[best].logOdds) < minReason {
			return all[:listed]
		}
		all[listed], all[best] = all[best], all[listed]
	}
	return all[:maxReasons]
}

// word adds a contribution's reason to a text.
func (f Forecaster) word(t features.Text, c contribution, s *features.Subject) features.Text {
	if c.factor != closedFormExcess {
		return f.state.Fact(t, c.factor, s)
	}
	t = t.Add("the closed form (").Percent(f.state.History().Parameters().Probability(s.Terms)).Add(") makes too much of this: ")
	return f.state.Fact(t, f.index.factors[closedFormFactor(s.Terms.Class)], s)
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
	linearSlope, mlpSlope, closedFormSlope := c.blend.slopes(&e.forecasts)
	clear(e.slopes[network.Inputs:])
	network.InputSlopes(int(class), &e.hidden, float32(mlpSlope), e.slopes)
	dense.AddScaled(e.slopes, c.regression.Coefficients, float32(linearSlope))
	moves, x, slopes := e.contributions[:len(f.index.factors)], e.x, e.slopes[:len(e.x)]
	for i, factor := range f.index.factors {
		var sum float32
		for _, column := range f.index.columns[i] {
			sum += x[column] * slopes[column]
		}
		moves[i] = contribution{factor, float64(sum)}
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
