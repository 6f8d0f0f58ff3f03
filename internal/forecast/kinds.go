package forecast

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/forecast/stages"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// This file joins a directed or weighted network to package stages.

// newLinks returns the empty history of directions and weights, or nil for a network that has neither.
func (s Settings) newLinks() *linkstats.History {
	if !s.Directed && !s.Weighted {
		return nil
	}
	return linkstats.NewHistory(s.Kind())
}

// extendLinks returns a history of directions and weights after one more step, or nil for nil.
func extendLinks(links *linkstats.History, n numbering) *linkstats.History {
	if links == nil {
		return nil
	}
	return links.Extend(n.snapshot, len(n.names.ids))
}

func (s Settings) checkKind(snapshot *graph.Snapshot) error {
	if snapshot.Kind != s.Kind() {
		return fault.New(fault.Invalid, "kind_mismatch", "the snapshot was read as %v, but the network is %v", snapshot.Kind, s.Kind())
	}
	return nil
}

func learnsDirections(name ModelName) bool {
	return slices.ContainsFunc(choosable, func(m model.Model) bool { return m.Name() == name && m.LearnsDirections() })
}

func (v *View) shares(name ModelName) stages.Shares { return v.stages.Shares(learnsDirections(name)) }

// eligible returns the counts of a transition over the pairs that are scored: ordered ones, if the network is directed.
func (v *View) eligible(t *model.Transition) engine.Counts {
	if !v.settings.Directed {
		return t.Eligible.Counts
	}
	return v.stages.Counts(t.Eligible, t.Next.Links)
}

// split turns a model's predictions into those for the pairs that are scored.
func (v *View) split(name ModelName, t *model.Transition, all iter.Seq[Prediction]) iter.Seq[Prediction] {
	if !v.settings.Directed {
		return all
	}
	return v.shares(name).Split(all, t.Next.Links)
}

// reportStages scores the weights of the step after v, and counts its links by direction.
func (v *View) reportStages(report *Report, next *linkstats.History) {
	if v.stages == nil {
		return
	}
	report.Weight = v.stages.ScoreWeights(next)
	if v.settings.Directed {
		links, c := v.stages.NextLinks(next), &report.Changes
		report.Edges = links[engine.Linked] + links[engine.Lapsed] + links[engine.NeverLinked]
		c.LinksNew, c.LinksReturning = links[engine.NeverLinked], links[engine.Lapsed]
		if v.report != nil {
			c.LinksEnded = v.report.Edges - links[engine.Linked]
		}
	}
}

// direct turns the answer for a pair's link in either direction into that for source → target.
func (v *View) direct(a *Answer, pair stages.Pair, q Query) {
	either := a.Probability
	link := []engine.Chance{{At: either, Within: either}}
	if q.Horizon > 1 {
		link = v.forecasters[q.Model].Curve(pair.Edge(), q.Horizon)
	}
	chance := v.shares(q.Model).Curve(pair, link)[q.Horizon-1]
	a.Probability, a.ProbabilityWithin, a.ProbabilityEither = chance.At, chance.Within, &either
	a.History = v.stages.Class(pair).String()
	if e := a.Adaptive; e != nil {
		for i, reason := range e.Reasons {
			if reason.Factor == string(features.PairHistory) {
				e.Reasons[i].Text = "counting links in either direction, " + reason.Text
			}
		}
		if reason := v.stages.Reason(pair, link[0].At, e.ClosedFormProbability, v.names.ids); math.Abs(reason.LogOdds) >= minDirectionReason {
			e.Reasons = append(e.Reasons, reason)
			slices.SortStableFunc(e.Reasons, func(a, b Reason) int { return cmp.Compare(math.Abs(b.LogOdds), math.Abs(a.LogOdds)) })
		}
		e.ClosedFormProbability = v.stages.Shares(false).Probability(pair, e.ClosedFormProbability)
	}
}
