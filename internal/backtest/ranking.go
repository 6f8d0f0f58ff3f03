package backtest

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/linkcast/linkcast/internal/forecast"
)

// tie is pairs that were given the same probability.
type tie struct{ links, others float64 }

// ranking is ties, from the likeliest down. Its measures take the pairs of a tie
// to come in random order, and are NaN where there is nothing to rank.
type ranking []tie

// rank takes predictions sorted from the likeliest down, and keeps the wanted ones.
func rank(sorted []forecast.Prediction, wanted func(forecast.Prediction) bool) (r ranking) {
	last := math.NaN()
	for _, p := range sorted {
		if p.Pairs == 0 || !wanted(p) {
			continue
		}
		if p.Probability != last {
			r, last = append(r, tie{}), p.Probability
		}
		if p.Linked {
			r[len(r)-1].links += p.Pairs
		} else {
			r[len(r)-1].others += p.Pairs
		}
	}
	return r
}

func (r ranking) total() (sum tie) {
	for _, t := range r {
		sum.links, sum.others = sum.links+t.links, sum.others+t.others
	}
	return sum
}

// auc is the chance that a link outranks a pair that did not link.
func (r ranking) auc() float64 {
	var above, wins float64
	for _, t := range r {
		wins, above = wins+t.others*(above+t.links/2), above+t.links
	}
	total := r.total()
	return wins / (total.links * total.others)
}

// averagePrecision is the mean, over the links, of the share of links among the
// pairs down to that one. Each pair that did not link counts for otherWeight.
func (r ranking) averagePrecision(otherWeight float64) float64 {
	var links, pairs, sum float64 // of the ties above
	for _, t := range r {
		size := t.links + t.others*otherWeight
		if t.links > 0 {
			// A link at place j of the tie has (j − 1)·rate of the tie's links above it,
			// on average. The sum over j then needs only Σ 1/(pairs + j).
			rate := (t.links - 1) / max(size-1, 1)
			harmonic := mathext.Digamma(pairs+size+1) - mathext.Digamma(pairs+1)
			sum += t.links / size * (rate*size + (links+1-rate*(pairs+1))*harmonic)
		}
		links, pairs = links+t.links, pairs+size
	}
	return sum / links
}

// precisionAt is the share of links among the k likeliest pairs, or among all if there are fewer.
func (r ranking) precisionAt(k int) float64 {
	var pairs, links float64
	for _, t := range r {
		taken := min(t.links+t.others, float64(k)-pairs)
		if taken <= 0 {
			break
		}
		pairs, links = pairs+taken, links+taken*t.links/(t.links+t.others)
	}
	return links / pairs
}
