package api

import (
	"maps"
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/wire"
)

func (a *api) calibration(r *request) (reply, error) {
	from, to := r.integer("from_step", 1, 1, maxStep), r.integer("to_step", maxStep, 1, maxStep)
	if from > to {
		r.note(fault.New(fault.Invalid, "invalid_from_step", "from_step is %d, which is after to_step, %d", from, to))
	}
	state, err := r.serving()
	if err != nil {
		return reply{}, err
	}
	to = min(to, state.Ready.Step)
	sum, err := a.Service.Calibration(r.Context(), state, from, to)
	if err != nil {
		return reply{}, err
	}
	answer := wire.Calibration(sum)
	answer.AsOf, answer.FromStep, answer.ToStep = asOf(state, 1), from, to
	err = r.addVerdicts(a.Service, state, answer.Horizons)
	return listReply(answer, func(t *table) { t.calibration(answer) }), err
}

func (r *request) addVerdicts(s *service.Service, state *service.State, horizons []client.HorizonReliability) error {
	if len(horizons) == 0 {
		return nil
	}
	reports, err := s.RecentReports(r.Context(), state)
	for i, h := range horizons {
		horizons[i].Verdict = wire.Verdict(forecast.VerdictWithin(h.Horizon, state.Settings.Model, state.Ready.Step, reports), state.Schedule.Ahead(1))
	}
	return err
}

// calibration writes all kinds of bin as one table, told apart by its first column.
func (t *table) calibration(c client.Calibration) {
	t.header("curve", "model", "from", "to", "phi", "effective_distance", "pairs", "expected_links", "observed_links", "predicted", "empirical")
	t.reliabilityBins("reliability", c.Reliability)
	t.distanceBins("ever_linked", c.EverLinked)
	t.distanceBins("never_linked", c.NeverLinked)
	for _, h := range c.Horizons {
		t.reliabilityBins("within_"+strconv.Itoa(h.Horizon), h.Reliability)
	}
}

func (t *table) reliabilityBins(curve string, byModel map[client.Model][]client.ReliabilityBin) {
	for _, model := range slices.Sorted(maps.Keys(byModel)) {
		for _, bin := range byModel[model] {
			t.text(curve, string(model)).numbers(bin.From, bin.To).blank(2).tally(bin.Tally).end()
		}
	}
}

func (t *table) distanceBins(curve string, bins []client.DistanceBin) {
	for _, bin := range bins {
		t.text(curve, string(client.ClosedForm)).blank(2).numbers(bin.Phi).integers(bin.EffectiveDistance).tally(bin.Tally).end()
	}
}

func (t *table) tally(x client.Tally) *table {
	return t.numbers(x.Pairs, x.ExpectedLinks).integers(int(x.ObservedLinks)).numbers(x.Predicted, x.Empirical)
}
