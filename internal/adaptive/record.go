package adaptive

import (
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/hedge"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/adaptive/mlp"
	"github.com/linkcast/linkcast/internal/engine"
)

// record is how one class's forecasts have fared, each scored before its outcome was learned from.
type record struct {
	recent, longRun counts // discounted as the baseline does, and slowly
	stages          [forecasts - 1]hedge.Hedge
	rates           []float32 // the forecasts of the next step's rate
	rate            float32   // their weighted mean
	rateHedge       hedge.Hedge
}

// counts are discounted numbers of pairs that did and did not link.
type counts struct{ linked, unlinked float32 }

func (c counts) after(t totals, decay float64) counts {
	return counts{float32(decay*float64(c.linked) + t.links), float32(decay*float64(c.unlinked) + max(t.pairs-t.links, 0))}
}

func (c counts) totals() totals {
	return totals{pairs: float64(c.linked) + float64(c.unlinked), links: float64(c.linked)}
}

func (r *record) count(t totals) {
	r.recent, r.longRun = r.recent.after(t, baselineDecay), r.longRun.after(t, longRunDecay)
}

// baseline returns the baseline's probability, short of the 1 to which float32 might round it.
func (r *record) baseline() float32 {
	t := r.recent.totals().withPrior()
	return float32(min(t.links/t.pairs, 1-1e-7))
}

var uniform = slices.Repeat([]float64{1}, rateForecasts)

// recordAfter returns a class's record once m's forecasts are scored on the newest of some
// samples, which m has not seen. outcome counts all of that transition's pairs.
func (m *Model) recordAfter(class engine.Class, window []*stepSample, outcome totals) record {
	c := &m.classes[class]
	r, b := c.record, c.blend
	if r.longRun == (counts{}) { // the model was stored without counts, so estimate them
		for _, s := range slices.Backward(window[1:]) {
			r.count(s.totals(class, nil))
		}
	}
	if b.hasLearned() && len(window[0].closedForm[class]) > 0 {
		b.baseline = r.baseline()
		r.score(m, class, &b, window[0])
	}
	r.count(outcome)
	return r
}

// score adds the losses of a blend's variants, and of the rate's forecasts, to their hedges.
func (r *record) score(m *Model, class engine.Class, b *blend, s *stepSample) {
	var (
		hidden mlp.Hidden
		seen   totals
	)
	scorer, batch := newBlendScorer(b), &s.batches[class]
	x := make([]float32, len(batch.Vector(0)))
	for i, row := range batch.Rows {
		p := b.forecasts(m.score(class, batch.Vector(i), row.Offset, x, &hidden), logistic.Sigmoid(float64(s.closedForm[class][i])))
		scorer.add(&p, row)
		seen.addRow(row, p[linear])
	}
	for k, stage := range stages {
		r.stages[k] = r.stages[k].After(blendHedge, stage.prior, scorer.losses[k])
	}
	if len(r.rates) != rateForecasts {
		return
	}
	// The pairs that turned out to be present had another mean probability than the forecast rate.
	shift := logistic.Logit(engine.Clamp(seen.expected/seen.pairs)) - logistic.Logit(engine.Clamp(float64(r.rate)))
	losses := make([]float64, rateForecasts)
	for i, rate := range r.rates {
		p := engine.Clamp(logistic.Sigmoid(logistic.Logit(engine.Clamp(float64(rate))) + shift))
		losses[i] = seen.links*engine.LogLoss(p, true) + (seen.pairs-seen.links)*engine.LogLoss(p, false)
	}
	r.rateHedge = r.rateHedge.After(rateHedge, uniform, losses)
}

// forecastRate records a series' forecasts, and returns their mean.
func (r *record) forecastRate(series *rateSeries) float64 {
	rates := series.forecasts()
	mean := engine.Clamp(r.rateHedge.Mean(rateHedge, uniform, rates))
	r.rate, r.rates = float32(mean), make([]float32, len(rates))
	for i, rate := range rates {
		r.rates[i] = float32(rate)
	}
	return mean
}

// blend returns the next step's, in which each learned forecast gives the scored pairs the same rate.
func (r *record) blend(class engine.Class, scores []weightedScore, rate float64) blend {
	b := blend{baseline: r.baseline(), floor: baselineFloor}
	if class == engine.NeverLinked && r.longRun == (counts{}) {
		return b // with no evidence the baseline is 1/2, far too much for most of a network's pairs
	}
	for k, stage := range stages {
		b.kept[k] = float32(r.stages[k].Mean(blendHedge, stage.prior, stage.kept))
	}
	mlpShare := 1 - b.kept[0]
	b.calibrations[linear] = calibration{linearSlope: 1}.atRate(scores, rate)
	b.calibrations[withMLP] = calibration{1, 1, b.calibrations[linear].intercept}.atRate(scores, rate)
	b.calibrations[tempered] = calibration{linearSlope: temperedSlope, mlpSlope: temperedSlope * mlpShare}.atRate(scores, rate)
	return b
}
