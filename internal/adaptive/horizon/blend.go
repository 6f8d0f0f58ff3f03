package horizon

import (
	"math"
	"slices"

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

// mixture is a weighting of the experts, with its prior weight among the mixtures.
type mixture struct {
	shares shares
	prior  float64
}

const (
	fallbacks   = experts - closedForm
	numMixtures = len(regressedShares)*(1+fallbacks*len(fallbackShares)) + fallbacks
)

// mixtures are the blends that are scored on every cohort: the two learned experts in
// some proportion, alone or with a share of one fallback, and each fallback nearly alone.
var mixtures = func() [numMixtures]mixture {
	var all []mixture
	add := func(regressedShare float64, fallback int, share, prior float64) {
		m := mixture{shares{extrapolation: (1 - share) * (1 - regressedShare), regressed: (1 - share) * regressedShare}, prior}
		m.shares[fallback] = share
		all = append(all, m)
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
	return [numMixtures]mixture(all)
}()

// losses holds a log loss for each mixture, in nats.
type losses [numMixtures]float64

// add adds one example, given the experts' probabilities.
func (l *losses) add(probabilities *shares, weight float64, happened bool) {
	for i := range mixtures {
		l[i] += weight * engine.LogLoss(engine.Clamp(mixtures[i].shares.dot(probabilities)), happened)
	}
}

// hedge weighs the mixtures by their past losses, as the Hedge algorithm does.
//
// All pairs of a cohort share one run of steps, so its loss is one observation and not
// thousands. The learning rate therefore falls with how much the losses have varied. To cap
// each cohort's loss instead would favour a mixture that gains a little often and loses a lot rarely.
type hedge struct {
	regrets  [numMixtures]float32 // faded sums of the loss beyond each cohort's least
	variance [1]float32           // faded sum of each cohort's variance of loss, under the weights of its time
}

// posterior returns the weights of the mixtures, which add up to 1.
func (h *hedge) posterior() (weights [numMixtures]float64) {
	rate, least, total := 1/math.Sqrt(1+float64(h.variance[0])), slices.Min(h.regrets[:]), 0.0
	for i, m := range mixtures {
		weights[i] = m.prior * math.Exp(rate*float64(least-h.regrets[i]))
		total += weights[i]
	}
	for i := range weights {
		weights[i] /= total
	}
	return weights
}

// add adds one cohort's losses, times a scale.
func (h *hedge) add(l *losses, scale float64) {
	var mean, squares float64
	least := slices.Min(l[:])
	for i, weight := range h.posterior() {
		regret := scale * (l[i] - least)
		mean, squares = mean+weight*regret, squares+weight*regret*regret
		h.regrets[i] = float32(lossDecay*float64(h.regrets[i]) + regret)
	}
	h.variance[0] = float32(lossDecay*lossDecay*float64(h.variance[0]) + max(squares-mean*mean, 0))
}

// blend returns the experts' shares in the weighted mean of the mixtures.
func (h *hedge) blend() (blend [experts]float32) {
	for i, weight := range h.posterior() {
		for expert, share := range mixtures[i].shares {
			blend[expert] += float32(weight * share)
		}
	}
	return blend
}
