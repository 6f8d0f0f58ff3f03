package horizon

import (
	"gonum.org/v1/gonum/floats"

	"github.com/linkcast/linkcast/internal/adaptive/hedge"
	"github.com/linkcast/linkcast/internal/engine"
)

// The experts, each of which gives a probability for an event. Those from closedForm on are the fallbacks.
const (
	extrapolation = iota // the curve through the nearer anchors, carried on
	regressed            // the event's own regression
	closedForm           // what the closed form's curve implies
	recentRate           // the recent rate in the pair's class, which is the baseline
	longRunRate          // the same over a long time, which remembers bursts
	experts
)

// shares holds a weight, or a probability, for each expert.
type shares [experts]float64

func (s *shares) dot(other *shares) (sum float64) {
	for expert, share := range s {
		sum += share * other[expert]
	}
	return sum
}

const (
	fallbacks   = experts - closedForm
	numMixtures = len(regressedShares)*(1+fallbacks*len(fallbackShares)) + fallbacks
)

// mixtures are the blends that are scored on every cohort: the two learned experts in
// some proportion, alone or with a share of one fallback, and each fallback nearly alone.
// priors are their weights before any cohort.
var mixtures, priors = func() (all []shares, priors []float64) {
	add := func(regressedShare float64, fallback int, share, prior float64) {
		m := shares{extrapolation: (1 - share) * (1 - regressedShare), regressed: (1 - share) * regressedShare}
		m[fallback] = share
		all, priors = append(all, m), append(priors, prior)
	}
	for i, regressedShare := range regressedShares {
		add(regressedShare, closedForm, 0, noFallbackPrior*regressedPriors[i])
		for fallback := closedForm; fallback < experts; fallback++ {
			for _, share := range fallbackShares {
				add(regressedShare, fallback, share, regressedPriors[i])
			}
		}
	}
	for fallback := closedForm; fallback < experts; fallback++ {
		add(0.5, fallback, maxFallbackShare, 1)
	}
	return all, priors
}()

// losses holds a log loss for each mixture, in nats.
type losses [numMixtures]float64

// add adds one example, given the experts' probabilities.
func (l *losses) add(probabilities *shares, weight float64, happened bool) {
	for i := range mixtures {
		l[i] += weight * engine.LogLoss(engine.Clamp(mixtures[i].dot(probabilities)), happened)
	}
}

// record is a hedge.Hedge over the mixtures, in the fixed size of a stored model.
type record struct {
	regrets [numMixtures]float32
	gap     [1]float32
}

func (r *record) hedge() hedge.Hedge { return hedge.Hedge{Regrets: r.regrets[:], Gap: r.gap[0]} }

// add adds one cohort's losses, times a scale.
func (r *record) add(l losses, scale float64) {
	floats.Scale(scale, l[:])
	next := r.hedge().After(mixtureHedge, priors, l[:])
	r.regrets, r.gap[0] = [numMixtures]float32(next.Regrets), next.Gap
}

// blend returns the experts' shares in the weighted mean of the mixtures.
func (r *record) blend() (blend [experts]float32) {
	for i, weight := range r.hedge().Weights(mixtureHedge, priors) {
		for expert, share := range mixtures[i] {
			blend[expert] += float32(weight * share)
		}
	}
	return blend
}
