package wire

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
)

// Report converts what a step computed. It leaves out the warnings, whose
// remedies depend on the caller, and what only the store knows of a step.
func Report(r *forecast.Report) client.Report {
	c := r.Changes
	report := client.Report{
		Nodes: r.Nodes,
		Edges: r.Edges,
		Fit:   optional(r.Fit, Fit),
		Score: optional(r.Score, Score),
		Changes: &client.Changes{
			NodesArrived: c.NodesArrived, NodesLeft: c.NodesLeft, LinksNew: c.LinksNew, LinksReturning: c.LinksReturning, LinksEnded: c.LinksEnded,
		},
		Embedding:  &client.EmbeddingSummary{Source: r.Embedding.Source, Radius: r.Embedding.Radius, Temperature: r.Embedding.Temperature},
		Parameters: new(Parameters(r.Parameters)),
		Scores:     scores(r.Scores),
		Horizons:   each(r.Horizons, horizonScore),
		Weight:     optional(r.Weight, weightScore),
		Eligible:   optional(r.Eligible, eligible),
		Surprise:   optional(r.Surprise, surprise),
		Estimated:  new(r.Estimated),
	}
	return report
}

func scores(byModel map[forecast.ModelName]*forecast.Score) map[client.Model]client.Score {
	converted := map[client.Model]client.Score{}
	for model, score := range byModel {
		converted[client.Model(model)] = Score(*score)
	}
	return converted
}

func horizonScore(h forecast.HorizonScore) client.HorizonScore {
	return client.HorizonScore{Horizon: h.Horizon, Eligible: eligible(h.Eligible), Scores: scores(h.Scores)}
}

// Fit converts one step's estimate.
func Fit(f engine.Fit) client.Fit {
	return client.Fit{Parameters: Parameters(f.Parameters), LogLikelihood: f.LogLikelihood, Pairs: f.Pairs}
}

// Score converts one model's score.
func Score(s forecast.Score) client.Score {
	return client.Score{
		LogLoss: s.LogLoss, BaselineLogLoss: s.BaselineLogLoss, Skill: s.Skill, LogLossError: s.LogLossError,
		ExpectedLinks: s.ExpectedLinks, ObservedLinks: s.ObservedLinks, ExpectedNewLinks: s.ExpectedNewLinks, ObservedNewLinks: s.ObservedNewLinks,
	}
}

func weightScore(s forecast.WeightScore) client.WeightScore {
	return client.WeightScore{Links: s.Links, MeanAbsoluteLogError: s.MeanAbsoluteLogError, BaselineError: s.BaselineError, Coverage: s.Coverage}
}

func eligible(e forecast.Eligible) client.Eligible {
	return client.Eligible{Linked: count(e.Linked), Lapsed: count(e.Lapsed), NeverLinked: count(e.NeverLinked)}
}

func count(c engine.Count) client.Count { return client.Count{Pairs: c.Pairs, Links: c.Links} }

func surprise(s forecast.Surprise) client.Surprise {
	return client.Surprise{Score: s.Score, Surprising: s.Surprising}
}
