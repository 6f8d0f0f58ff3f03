package adaptive

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/adaptive/mlp"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/sample"
)

func sampleWeight(age int) float64 { return math.Pow(sampleDecay, float64(age)) }

// fit fits one class's regression to the training window.
func (l *Learner) fit(class engine.Class, set features.Set, last *classModel) (*logistic.Design, logistic.Model) {
	var (
		batches []logistic.Batch
		weights []float64
	)
	prior := coefficientPrior(class, set)
	for age, s := range l.window {
		batches, weights = append(batches, s.batches[class]), append(weights, sampleWeight(age))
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

// calibrate sets a class's blend for the step after the state's, once its regression and the MLP are fitted.
func (l *Learner) calibrate(m *Model, class engine.Class, state *features.State) {
	c, activity := &m.classes[class], state.Activity()
	scores := m.preview(class, state)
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

// preview scores a weighted sample of a class's pairs among the present nodes. It returns
// one typical pair if there are none.
func (m *Model) preview(class engine.Class, state *features.State) []weightedScore {
	h := state.History()
	var pairs []sample.Pair
	if class == engine.NeverLinked {
		pairs = state.NewNegativeSampler(h.Present()).Draw(seed(h.Step(), forPreview), previewRows)
	} else {
		all := h.EverLinkedPairs(class)
		kept := min(len(all), previewRows)
		for i := range kept {
			pairs = append(pairs, sample.Pair{Edge: all[i*len(all)/kept], Weight: 1})
		}
	}
	scores := make([]weightedScore, len(pairs))
	parallel.Ranges(len(pairs), 512, func(from, to int) {
		var hidden mlp.Hidden
		x := make([]float32, state.Set().Width())
		for i, pair := range pairs[from:to] {
			if terms := h.Terms(pair.Edge); !terms.NeverTogether {
				offset := state.Describe(x, pair.Edge, h.Link(pair.Edge), terms)
				scores[from+i] = weightedScore{m.score(class, x, offset, &hidden), pair.Weight}
			}
		}
	})
	scores = slices.DeleteFunc(scores, func(s weightedScore) bool { return s.pairs == 0 })
	if len(scores) == 0 {
		return []weightedScore{{score{linear: m.classes[class].regression.Centre[features.ClosedFormLogOdds]}, 1}}
	}
	return scores
}
