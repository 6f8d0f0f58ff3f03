package forecast

import "github.com/linkcast/linkcast/internal/verdict"

// Standing says how a network's own model has fared against the baseline lately.
type Standing struct {
	Steps int     // how many of the newest steps it covers; 0 before there is a fair comparison
	Skill float64 // over those steps together
	// Losing is true when the model has been doing worse than the baseline, in all and at a typical step, over enough steps to say so.
	Losing bool
	// Alternative is, for a losing model, one that has beaten the baseline on
	// the same steps or else has not been tried. It is empty if there is none.
	Alternative ModelName
	Verdict     verdict.Verdict
}

// StandingSteps is how many of the newest reports a standing follows from.
const StandingSteps = verdict.Window

// Standing follows from the stored reports alone.
func (v *View) Standing() Standing { return standing(v.settings.Model, v.Step(), v.recent) }

// StandingOf is View.Standing without a view. It takes the newest reports up to a step, oldest first.
func StandingOf(settings Settings, step int, reports []*Report) Standing {
	recent := make([]statistics, len(reports))
	for i, report := range reports {
		recent[i] = report.statistics()
	}
	return standing(settings.Model, step, recent)
}

func standing(own ModelName, step int, recent []statistics) Standing {
	steps := fairSteps(recent, step, 1)
	s := Standing{Verdict: judge(steps, own)}
	s.Skill, s.Steps = skillOver(steps, own)
	s.Losing = s.Steps >= standingMinSteps && s.Skill < losingBelow && s.Verdict.Skill <= 0
	if !s.Losing {
		return s
	}
	for _, name := range ModelNames() {
		switch skill, scored := skillOver(steps, name); {
		case skill > 0:
			s.Alternative = name
			return s
		case scored == 0 && s.Alternative == "":
			s.Alternative = name
		}
	}
	return s
}

// VerdictWithin judges a model's forecasts of a link within one of the ScoredHorizons. It takes what StandingOf does.
func VerdictWithin(horizon int, model ModelName, step int, reports []*Report) verdict.Verdict {
	recent := make([]statistics, len(reports))
	for i, report := range reports {
		for _, scored := range report.Horizons {
			if scored.Horizon == horizon {
				recent[i].scores = scored.Scores
			}
		}
	}
	return judge(fairSteps(recent, step, horizon), model)
}

// fairSteps returns those of the newest steps by which forecasts at a horizon are judged.
func fairSteps(recent []statistics, step, horizon int) []statistics {
	return latest(recent, min(StandingSteps, max(step-(FirstFairStep+horizon-1)+1, 0)))
}

func judge(steps []statistics, name ModelName) verdict.Verdict {
	var scored []verdict.Step
	for _, step := range steps {
		if s := step.scores[name]; s != nil && s.BaselineLogLoss > 0 {
			scored = append(scored, verdict.Step{
				Skill:    skill(s.LogLoss, s.BaselineLogLoss),
				Links:    verdict.Total{Expected: s.ExpectedLinks, Observed: float64(s.ObservedLinks)},
				NewLinks: verdict.Total{Expected: s.ExpectedNewLinks, Observed: float64(s.ObservedNewLinks)},
			})
		}
	}
	return verdict.Of(scored)
}

// skillOver returns a model's skill over those of the steps at which it had pairs to score, and their number.
func skillOver(steps []statistics, name ModelName) (value float64, scored int) {
	var loss, baselineLoss float64
	for _, step := range steps {
		if score := step.scores[name]; score != nil && score.BaselineLogLoss > 0 {
			loss, baselineLoss, scored = loss+score.LogLoss, baselineLoss+score.BaselineLogLoss, scored+1
		}
	}
	return skill(loss, baselineLoss), scored
}
