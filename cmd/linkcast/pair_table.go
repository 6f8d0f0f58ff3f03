package main

import (
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/client"
)

const extrapolated = "the model has not yet seen outcomes this far ahead, so it extends its curve"

// lastLinked spells a pair's history, as it was after a step.
func (q question) lastLinked(p *client.Prediction, step int) string {
	return map[string]string{"linked": q.during(step), "lapsed": "earlier", "never_linked": "never"}[p.History]
}

// printPairs prints forecasts of a link within their horizon, or of none where the list is of links that end.
// They were made after the given step.
func (q question) printPairs(results []client.Result, step int) {
	ends, event := [2]string{"node", "with"}, "chance of a link"
	if q.network.Settings.Directed {
		ends = [2]string{"from", "to"}
	}
	if len(results) > 0 && results[0].ProbabilityEnding != nil {
		event = "chance of ending"
	}
	printTable(q.con, results,
		textColumn(ends[0], func(r client.Result) string { return r.Source }),
		textColumn(ends[1], func(r client.Result) string { return r.Target }),
		numberColumn(event, answered(func(r client.Result) string {
			if r.ProbabilityEnding != nil {
				return chance(*r.ProbabilityEnding)
			}
			return chance(r.ProbabilityWithin)
		})),
		textColumn("last linked", answered(func(r client.Result) string { return q.lastLinked(r.Prediction, step) })),
		numberColumn("weight if linked", answered(func(r client.Result) string { return weight(r.Weight) })),
		textColumn("what happened", answered(func(r client.Result) string { return outcome(r.Prediction) })),
		numberColumn("weight that came", answered(func(r client.Result) string { return knownAmount(r.OutcomeWeight) })),
		numberColumn("last weight", func(r client.Result) string { return knownAmount(r.LastWeight) }),
		textColumn("no answer", func(r client.Result) string {
			if r.Error == nil {
				return ""
			}
			return r.Error.Detail
		}))
	if slices.ContainsFunc(results, func(r client.Result) bool { return r.Prediction != nil && r.Extrapolated }) {
		q.note(extrapolated)
	}
}

// answered leaves a cell empty for a pair that has no forecast.
func answered(cell func(client.Result) string) func(client.Result) string {
	return func(r client.Result) string {
		if r.Prediction == nil {
			return ""
		}
		return cell(r)
	}
}

func weight(w *client.Weight) string {
	if w == nil {
		return ""
	}
	return fmt.Sprintf("%s (%s to %s)", amount(w.Median), amount(w.Low), amount(w.High))
}

func knownAmount(weight *float64) string {
	if weight == nil {
		return ""
	}
	return amount(*weight)
}

// outcome says whether there was a link within the horizon, if that is known.
func outcome(p *client.Prediction) string {
	switch {
	case p.OutcomeWithin == nil:
		return ""
	case *p.OutcomeWithin:
		return "a link"
	case p.Absent:
		return "no link; a node was absent"
	}
	return "no link"
}
