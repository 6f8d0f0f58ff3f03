package forecast

import (
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/allpairs"
)

// newReport describes the step from v to a result, all but its scores.
func (v *View) newReport(placed placement, result *allpairs.Result) Report {
	next := result.History
	report := Report{
		Nodes:      len(next.Present()),
		Edges:      len(next.Edges()),
		Changes:    changes(v.history, next, result.Transition),
		Embedding:  EmbeddingSummary{Source: placed.source, Radius: placed.embedding.Radius, Temperature: placed.embedding.Temperature},
		Fit:        result.Fit,
		Parameters: next.Parameters(),
		Estimated:  result.Sampled,
		Warnings:   slices.Concat(placed.warnings, v.spellingWarning(placed.embedding.Nodes)),
	}
	if result.Sampled && (v.report == nil || !v.report.Estimated) {
		report.Warnings = append(report.Warnings, newWarning(WarnSampled, "so from this step fit and score are "+
			"estimates from a sample (see score.log_loss_error); probabilities stay exact for the parameters in use"))
	}
	return report
}

// changes takes the transition between the two histories, which is nil at the first step.
func changes(before, after *engine.History, t *engine.Transition) Changes {
	stayed, lasted, present := 0, 0, after.Present()
	for _, node := range before.Present() {
		for len(present) > 0 && present[0] < node {
			present = present[1:]
		}
		if len(present) > 0 && present[0] == node {
			stayed++
		}
	}
	if t != nil {
		lasted = int(t.Counts[engine.Linked].Links)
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
