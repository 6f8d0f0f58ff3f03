package adaptive

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
)

// The forecasts that are blended. The first three are learned.
const (
	linear   = iota // the regression
	withMLP         // the regression and the MLP
	tempered        // both, with their log odds shrunk: a guard against overfitting
	baseline
	closedForm
	forecasts
	learnedForecasts = baseline
)

// score is what the regression, without an intercept, and the MLP say of a pair, in log odds.
type score struct{ linear, mlp float32 }

// calibration turns a score into a learned forecast.
type calibration struct{ linearSlope, mlpSlope, intercept float32 }

func (c calibration) logOdds(s score) float64 {
	return float64(min(max(c.linearSlope*s.linear+c.intercept+c.mlpSlope*s.mlp, -logistic.MaxLogOdds), logistic.MaxLogOdds))
}

// blend is a mixture of the forecasts for one class of pairs. The zero value is the closed form.
type blend struct {
	calibrations [learnedForecasts]calibration
	baseline     float32 // its probability
	// kept builds the mixture in stages: it starts as forecast 0, and stage k keeps
	// kept[k] of it and takes the rest from forecast k + 1.
	kept  [forecasts - 1]float32
	floor float32 // a last share for the baseline, which no evidence can lower
}

func (b *blend) hasLearned() bool { return b.calibrations[linear] != calibration{} }

// probabilities holds a number for each forecast.
type probabilities [forecasts]float64

func (b *blend) forecasts(s score, closed float64) (p probabilities) {
	for k, c := range b.calibrations {
		p[k] = logistic.Sigmoid(c.logOdds(s))
	}
	p[baseline], p[closedForm] = float64(b.baseline), closed
	return p
}

func (b *blend) probability(p *probabilities) float64 {
	mixture := p[0]
	for k, kept := range b.kept {
		mixture = mix(p[k+1], mixture, float64(kept))
	}
	return mix(mixture, p[baseline], float64(b.floor))
}

// weights returns each forecast's weight in the mixture.
func (b *blend) weights() (weights probabilities) {
	left := 1 - float64(b.floor)
	for k, kept := range slices.Backward(b.kept[:]) {
		weights[k+1], left = left*(1-float64(kept)), left*float64(kept)
	}
	weights[0] = left
	weights[baseline] += float64(b.floor)
	return weights
}

// slopes returns those of the mixture's log odds in the two parts of the score and in the closed form's log odds.
func (b *blend) slopes(p *probabilities) (inLinear, inMLP, inClosedForm float64) {
	mixture, slopes := b.probability(p), b.weights()
	for k := range slopes {
		slopes[k] *= p[k] * (1 - p[k]) / (mixture * (1 - mixture))
	}
	for k, c := range b.calibrations {
		inLinear, inMLP = inLinear+slopes[k]*float64(c.linearSlope), inMLP+slopes[k]*float64(c.mlpSlope)
	}
	return inLinear, inMLP, slopes[closedForm]
}

// stage is the shares that a stage of the blend may keep, with their prior weights.
type stage struct{ kept, prior []float64 }

// blendScorer adds up what a blend would have lost with each other share at each stage.
type blendScorer struct {
	variants [forecasts - 1][]probabilities // their weights
	losses   [forecasts - 1][]float64
}

func newBlendScorer(b *blend) *blendScorer {
	var s blendScorer
	for k, stage := range stages {
		for _, kept := range stage.kept {
			variant := *b
			variant.kept[k], variant.floor = float32(kept), baselineFloor
			s.variants[k], s.losses[k] = append(s.variants[k], variant.weights()), append(s.losses[k], 0)
		}
	}
	return &s
}

func (s *blendScorer) add(p *probabilities, row logistic.Row) {
	for k := range s.variants {
		for i := range s.variants[k] {
			mixture := 0.0
			for j, weight := range &s.variants[k][i] {
				mixture += weight * p[j]
			}
			s.losses[k][i] += float64(row.Weight) * logLoss(mixture, row.Positive)
		}
	}
}

// logLoss is engine.LogLoss, without a logarithm for the many pairs that were sure not to link.
func logLoss(p float64, linked bool) float64 {
	if !linked && p < 0.01 {
		return p + p*p/2
	}
	return engine.LogLoss(engine.Clamp(p), linked)
}

// weightedScore is the score of so many pairs.
type weightedScore struct {
	score
	pairs float64
}

// meanProbability returns that of some pairs, and its slope in the intercept.
func (c calibration) meanProbability(scores []weightedScore) (mean, slope float64) {
	pairs := 0.0
	for _, s := range scores {
		p := logistic.Sigmoid(c.logOdds(s.score))
		pairs, mean, slope = pairs+s.pairs, mean+s.pairs*p, slope+s.pairs*p*(1-p)
	}
	return engine.Clamp(mean / pairs), slope / pairs
}

// atRate returns the calibration with the intercept that gives some pairs a mean probability, by Newton's method in the log odds.
func (c calibration) atRate(scores []weightedScore, rate float64) calibration {
	const maxStep, tolerance = 5, 0.002
	for range 20 {
		mean, slope := c.meanProbability(scores)
		step := (logistic.Logit(rate) - logistic.Logit(mean)) * min(mean*(1-mean)/slope, maxStep)
		c.intercept += float32(min(max(step, -maxStep), maxStep))
		if math.Abs(step) < tolerance {
			break
		}
	}
	return c
}
