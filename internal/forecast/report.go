package forecast

import (
	"iter"

	"github.com/linkcast/linkcast/internal/adaptive"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/allpairs"
)

// newReport describes the step from v to a result, all but its scores.
func (v *View) newReport(placed placement, result *allpairs.Result) Report {
	next := result.History
	report := Report{
		Nodes:      len(next.Present()),
		Edges:      len(next.Edges()),
		Changes:    changes(v.history, next),
		Embedding:  EmbeddingSummary{Source: placed.source, Radius: placed.embedding.Radius, Temperature: placed.embedding.Temperature},
		Fit:        result.Fit,
		Parameters: next.Parameters(),
		Estimated:  result.Sampled,
		Warnings:   append([]string{}, placed.warnings...),
	}
	if result.Sampled && (v.report == nil || !v.report.Estimated) {
		report.Warnings = append(report.Warnings, "the state of all pairs does not fit in memory, so from this step fit and score are "+
			"estimates from a sample (see score.log_loss_error); probabilities stay exact for the parameters in use")
	}
	return report
}

func changes(before, after *engine.History) Changes {
	stayed, lasted := 0, 0
	for _, node := range before.Present() {
		if int(after.Seen(node).Last) == after.Step() {
			stayed++
		}
	}
	for _, link := range after.Links(after.Present()) {
		if int(link.Latest.Last) == after.Step() && link.Latest.First < link.Latest.Last {
			lasted++
		}
	}
	fresh := after.EverLinked() - before.EverLinked()
	return Changes{
		NodesArrived:   len(after.Present()) - stayed,
		NodesLeft:      len(before.Present()) - stayed,
		LinksNew:       fresh,
		LinksReturning: len(after.Edges()) - lasted - fresh,
		LinksEnded:     len(before.Edges()) - lasted,
	}
}

func newEligible(c engine.Counts) *Eligible {
	return &Eligible{Linked: c[engine.Linked], Lapsed: c[engine.Lapsed], NeverLinked: c[engine.NeverLinked]}
}

func (e *Eligible) counts() engine.Counts {
	return engine.Counts{engine.Linked: e.Linked, engine.Lapsed: e.Lapsed, engine.NeverLinked: e.NeverLinked}
}

// Prediction is what a model said of some eligible pairs, and what happened to them.
type Prediction = adaptive.Prediction

func closedFormPrediction(t *engine.Transition, trial engine.Trial) Prediction {
	return Prediction{Probability: t.Parameters.Probability(trial.Terms), Pairs: trial.Pairs, Class: trial.Class, Linked: trial.Linked}
}

func closedFormPredictions(t *engine.Transition) iter.Seq[Prediction] {
	return func(yield func(Prediction) bool) {
		for trial := range t.Trials() {
			if !yield(closedFormPrediction(t, trial)) {
				return
			}
		}
	}
}

// score sums one model's predictions for the step after v.
func (v *View) score(counts engine.Counts, lossError float64, predictions iter.Seq[Prediction]) *Score {
	s := &Score{
		BaselineLogLoss:  v.baseline.LogLoss(counts),
		ObservedLinks:    counts.Total().Links,
		ObservedNewLinks: counts[engine.NeverLinked].Links,
		LogLossError:     lossError,
	}
	for p := range predictions {
		s.LogLoss += p.Pairs * engine.LogLoss(p.Probability, p.Linked)
		s.ExpectedLinks += p.Pairs * p.Probability
		if p.Class == engine.NeverLinked {
			s.ExpectedNewLinks += p.Pairs * p.Probability
		}
	}
	if s.BaselineLogLoss > 0 {
		s.Skill = 1 - s.LogLoss/s.BaselineLogLoss
	}
	return s
}
