package main

import (
	"context"
	"fmt"

	"github.com/linkcast/linkcast/client"
)

func askPair(ctx context.Context, q question, source, target string) error {
	answer, err := q.api.Forecast(ctx, q.network.Name, source, target, q.query)
	switch {
	case err != nil:
		return err
	case q.JSON:
		return printJSON(q.con, answer)
	case q.CSV:
		row, err := q.api.ForecastAllCSV(ctx, q.network.Name, []client.Pair{{source, target}}, q.query)
		printCSV(q.con, row)
		return err
	}
	subject, atHorizon, either := source+" and "+target, "", ""
	if answer.ProbabilityEither != nil {
		subject, either = "From "+source+" to "+target, chance(*answer.ProbabilityEither)
	}
	inLast := ""
	if answer.Horizon > 1 {
		atHorizon, inLast = chance(answer.Probability), fmt.Sprintf(" in %s %d of the %[2]d", q.unit(), answer.Horizon)
	}
	q.heading(subject, answer.AsOf, answer.Horizon)
	printFacts(q.con,
		fact{"chance of a link", chance(answer.ProbabilityWithin)},
		fact{"chance of a link" + inLast, atHorizon},
		fact{"either way" + inLast, either},
		fact{"weight if linked", weight(answer.Weight)},
		fact{"last linked", q.lastLinked(&answer.Prediction, answer.Step)},
		fact{"what happened", outcome(&answer.Prediction)},
		fact{"weight that came" + inLast, knownAmount(answer.OutcomeWeight)})
	if answer.Probability > 0 {
		printReasons(q, answer)
	}
	if answer.Extrapolated {
		q.note(extrapolated)
	}
	q.note(answer.Note)
	return nil
}

// printReasons says what the explanation is of, where that is not the chance that was asked for.
func printReasons(q question, answer client.Forecast) {
	heading := "Why"
	if answer.Horizon > 1 {
		heading += ", for the first " + q.unit()
	}
	if answer.ProbabilityEither != nil {
		heading += ", for a link either way"
	}
	q.con.say("")
	q.con.say("%s", heading)
	terms := answer.Terms
	parts := "all from how close the two are on the network's map"
	if terms.Memory > 0 {
		parts = fmt.Sprintf("%s from their past links, and %s from how close they are on the network's map", chance(terms.Memory), chance(terms.Geometry))
	}
	q.con.say("  The closed form gives %s: %s.", chance(terms.Memory+terms.Geometry), parts)
	if answer.Adaptive == nil || len(answer.Adaptive.Reasons) == 0 {
		return
	}
	q.con.say("  The adaptive model corrects that, for these reasons, the strongest first:")
	printTable(q.con, answer.Adaptive.Reasons,
		textColumn("", func(r client.Reason) string {
			if r.LogOdds > 0 {
				return "  up"
			}
			return "  down"
		}),
		textColumn("", func(r client.Reason) string { return r.Text }))
}
