package backtest

import (
	"fmt"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/verdict"
	"github.com/linkcast/linkcast/internal/wire"
)

// score is how a model's forecasts whose horizon is this step fared. It is false where none were scored.
func (s Step) score(f Forecaster) (_ client.Score, scored bool) {
	own, baseline := s.measured[f], s.measured[Baseline]
	if own == nil || baseline.overall.logLoss == 0 {
		return client.Score{}, false
	}
	all, neverLinked := own.overall.measures(baseline.overall), own.classes[engine.NeverLinked]
	return client.Score{
		LogLoss: all.LogLoss, BaselineLogLoss: baseline.overall.logLoss, Skill: all.Skill,
		ExpectedLinks: all.ExpectedLinks, ObservedLinks: all.ObservedLinks, ExpectedNewLinks: neverLinked.expected, ObservedNewLinks: neverLinked.Links,
	}, true
}

func (r *Result) judge(model Forecaster) client.Verdict {
	var steps []verdict.Step
	for _, step := range r.ByStep {
		if s, scored := step.score(model); scored {
			steps = append(steps, verdict.Step{
				Skill:    s.Skill,
				Links:    verdict.Total{Expected: s.ExpectedLinks, Observed: float64(s.ObservedLinks)},
				NewLinks: verdict.Total{Expected: s.ExpectedNewLinks, Observed: float64(s.ObservedNewLinks)},
			})
		}
	}
	last := r.ByStep[len(r.ByStep)-1]
	return wire.Verdict(verdict.Of(steps), period.Between(last.Start, last.End))
}

// grounds says whose forecasts the verdict is on, and why it is as it is.
func (r *Result) grounds() string {
	return fmt.Sprintf("They come from the %s. %s", Forecaster(r.Advice.Settings.Model).noun(), r.Verdict.Text)
}
