package wire

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/outlook"
)

// Outlook converts the totals of the next step.
func Outlook(asOf client.AsOf, o forecast.Outlook) client.Outlook {
	total := func(q outlook.Quantity) client.Total {
		t := o.Totals[q]
		return client.Total{
			Expected: t.Expected, Median: t.Median, Low: t.Low, High: t.High, StandardError: t.StandardError,
			Outcome: optional(o.Outcome, func(came outlook.Counts) int { return came[q] }),
		}
	}
	return client.Outlook{
		AsOf: asOf, Model: client.Model(o.Model), LinksNow: o.LinksNow, RecordSteps: o.RecordSteps, Note: o.Note,
		Links: total(outlook.Links), New: total(outlook.New), Returning: total(outlook.Returning), Ending: total(outlook.Ending),
	}
}

// Nodes converts the rows of a list of nodes.
func Nodes(nodes []forecast.NodeInfo) []client.Node { return each(nodes, node) }

// NodeForecast converts the answer for one node.
func NodeForecast(asOf client.AsOf, a forecast.NodeAnswer) client.NodeForecast {
	degrees := make([]client.StepDegree, len(a.Degrees))
	for i, degree := range a.Degrees {
		degrees[i] = client.StepDegree{Step: a.FirstStep + i, Degree: degree}
	}
	return client.NodeForecast{AsOf: asOf, Node: node(a.NodeInfo), Model: client.Model(a.Model), Degrees: degrees, Note: a.Note}
}

func node(n forecast.NodeInfo) client.Node {
	return client.Node{
		ID: n.ID, Present: n.Present, FirstStep: n.FirstStep, LastStep: n.LastStep, Degree: n.Degree, ProbabilityActive: n.ProbabilityActive,
		ExpectedLinks: n.ExpectedLinks, ExpectedNewLinks: n.ExpectedNewLinks, StandardError: n.StandardError, Outcome: optional(n.Outcome, nodeOutcome),
	}
}

func nodeOutcome(o forecast.NodeOutcome) client.NodeOutcome {
	return client.NodeOutcome{Active: o.Links > 0, Links: o.Links, NewLinks: o.NewLinks}
}
