package metrics

import (
	"strconv"

	"github.com/linkcast/linkcast/internal/forecast"
)

// These score the forecasts of a link within so many steps whose outcome the newest step completed.
var (
	horizonLogLoss         = perNetwork("horizon_log_loss", "Log loss of the forecasts of a link within the horizon that ended at the newest step, in nats.", "horizon", "model")
	horizonSkill           = perNetwork("horizon_skill", "Share of the baseline's log loss that those forecasts removed.", "horizon", "model")
	horizonExpectedLinks   = perNetwork("horizon_expected_links", "Pairs that the model expected to link within the horizon.", "horizon", "model")
	horizonBaselineLogLoss = perNetwork("horizon_baseline_log_loss", "Log loss of the baseline within the horizon, in nats.", "horizon")
	horizonObservedLinks   = perNetwork("horizon_observed_links", "Scored pairs that linked within the horizon.", "horizon")
)

func (g gauges) horizonScores(h forecast.HorizonScore) {
	horizon := strconv.Itoa(h.Horizon)
	for model, score := range h.Scores {
		g.set(horizonLogLoss, score.LogLoss, horizon, string(model))
		g.set(horizonSkill, score.Skill, horizon, string(model))
		g.set(horizonExpectedLinks, score.ExpectedLinks, horizon, string(model))
	}
	if score := h.Scores[forecast.ModelNames()[0]]; score != nil { // which every network runs
		g.set(horizonBaselineLogLoss, score.BaselineLogLoss, horizon)
		g.set(horizonObservedLinks, float64(score.ObservedLinks), horizon)
	}
}
