package adaptive

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
)

func sampleWeight(age int) float64 { return math.Pow(sampleDecay, float64(age)) }

// fit fits one class's regression to the training window.
func (l *Learner) fit(class engine.Class, set features.Set, last *classModel) (*logistic.Design, logistic.Model) {
	var (
		batches []*logistic.Batch
		weights []float64
	)
	prior := coefficientPrior(class, set)
	for age, s := range l.window {
		batches, weights = append(batches, &s.batches[class]), append(weights, sampleWeight(age))
		prior.Intercepts = append(prior.Intercepts, sampleWeight(age)/mix(1/interceptRidge, 1/lullRidge, s.lull*s.lull))
	}
	start := last.regression
	start.Intercept = last.blend.calibrations[linear].intercept
	design := logistic.NewDesign(newRand(l.history.Step(), forDesign), batches, weights, designRows, &start)
	design.CentreOn(class != engine.Linked) // on the pairs that changed
	model, _ := design.Fit(prior, &start)
	return design, model
}

func coefficientPrior(class engine.Class, set features.Set) logistic.Prior {
	prior := logistic.Prior{Coefficients: slices.Repeat([]float64{ridge}, len(set)), Means: make([]float64, len(set))}
	prior.Coefficients[features.Constant], prior.Coefficients[features.ClosedFormLogOdds] = constantRidge, closedFormRidge
	for i, f := range set {
		prior.Means[i] = priorMeans[class][f.Name]
		if i >= set.Pairwise() {
			prior.Coefficients[i] = networkRidge
		}
	}
	return prior
}

// calibrate sets a class's blend for the step after the state's, given the
// scores of its present pairs under its new regression and the new MLP.
func (l *Learner) calibrate(m *Model, class engine.Class, state *features.State, scores []weightedScore) {
	c, activity := &m.classes[class], state.Activity()
	if len(scores) == 0 { // a typical pair stands in
		scores = []weightedScore{{score{linear: c.regression.Centre[features.ClosedFormLogOdds]}, 1}}
	}
	series := rateSeries{
		steps: make([]totals, len(l.window)), lulls: make([]float64, len(l.window)),
		period: state.Period(), chanceOfLull: activity.ChanceOfLull(),
	}
	series.expected, _ = calibration{linearSlope: 1}.meanProbability(scores)
	parallel.For(len(l.window), func(age int) {
		series.steps[age], series.lulls[age] = l.window[age].totals(class, &c.regression), l.window[age].lull
	})
	series.longRun = c.record.longRun.totals()
	c.blend = c.record.blend(class, scores, c.record.forecastRate(&series))
}
