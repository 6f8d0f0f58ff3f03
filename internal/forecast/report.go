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
		Changes:    changes(v.history, next),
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
