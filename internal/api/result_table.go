package api

import (
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
)

// columns are some that only certain tables of results have. They follow those of the first release.
type columns struct {
	names []string
	fill  func(*table, *forecast.Answer)
}

var (
	eitherColumn = columns{[]string{"probability_either"}, func(t *table, a *forecast.Answer) { t.optionalNumber(a.ProbabilityEither) }}
	endingColumn = columns{[]string{"probability_ending"}, func(t *table, a *forecast.Answer) { t.optionalNumber(a.ProbabilityEnding) }}

	outcomeWeightColumn = columns{[]string{"outcome_weight"}, func(t *table, a *forecast.Answer) { t.optionalNumber(a.OutcomeWeight) }}
	lastWeightColumn    = columns{[]string{"last_weight"}, func(t *table, a *forecast.Answer) { t.optionalNumber(a.LastWeight) }}

	weightColumns = columns{[]string{"weight_median", "weight_low", "weight_high"}, func(t *table, a *forecast.Answer) {
		if w := a.Weight; w != nil {
			t.numbers(w.Median, w.Low, w.High)
		} else {
			t.blank(3)
		}
	}}

	// outcomeColumns are blank until the outcome is known.
	outcomeColumns = columns{[]string{"outcome", "outcome_within", "absent"}, func(t *table, a *forecast.Answer) {
		var absent *bool
		if a.Outcome != nil {
			absent = &a.Absent
		}
		t.optionalBools(a.Outcome, a.OutcomeWithin, absent)
	}}
)

// constantColumn repeats in every row what JSON says once.
func constantColumn(name string, value bool) columns {
	return columns{[]string{name}, func(t *table, _ *forecast.Answer) { t.text(strconv.FormatBool(value)) }}
}

func kindColumns(kind graph.Kind) (further []columns) {
	if kind.Directed {
		further = append(further, eitherColumn)
	}
	if kind.Weighted {
		further = append(further, weightColumns)
	}
	return further
}

func (t *table) results(step int, kind graph.Kind, source resultSource, further []columns) {
	further = slices.Concat(kindColumns(kind), further)
	t.text("source", "target", "probability", "probability_within", "history", "model", "phi", "p_geom", "effective_distance", "p_pred", "c", "step", "error")
	for _, c := range further {
		t.text(c.names...)
	}
	t.end()
	t.err = source(func(results []forecast.Result) error {
		for i := range results {
			t.result(step, &results[i], further)
		}
		return t.out.Error()
	})
}

func (t *table) result(step int, result *forecast.Result, further []columns) {
	a, terms := &result.Answer, &result.Answer.Terms
	t.text(a.Source, a.Target)
	if result.Err != nil {
		t.blank(9).integers(step).text(problemOf(result.Err).Code)
	} else {
		t.numbers(a.Probability, a.ProbabilityWithin).text(a.History, string(a.Model))
		t.numbers(terms.Phi, terms.PGeom, terms.EffectiveDistance, terms.PPred).optionalNumber(terms.C).integers(step).blank(1)
	}
	for _, c := range further {
		c.fill(t, a)
	}
	t.end()
}

func (t *table) optionalNumber(cell *float64) *table {
	if cell == nil {
		return t.blank(1)
	}
	return t.numbers(*cell)
}

func (t *table) optionalBools(cells ...*bool) *table {
	for _, cell := range cells {
		if cell == nil {
			t.blank(1)
		} else {
			t.text(strconv.FormatBool(*cell))
		}
	}
	return t
}
