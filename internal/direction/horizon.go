package direction

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
)

// Probability is the chance of one direction, given the chance of a link and that direction's share.
func Probability(link, share float64) float64 { return min(max(link*share, leastProbability), link) }

// Curve turns a pair's chances of a link, at the horizons from 1 on, into those
// of a direction with the given share. If the pair's chances are coherent, so
// are the results, and the two directions with the pair.
//
// The share is held. A pair that links at all within the horizon does so at m
// steps on average, each a further trial for the direction. A pair tends to
// repeat its directions, so they count as only m^γ independent trials.
func Curve(link []engine.Chance, share float64) []engine.Chance {
	chances, logMiss := make([]engine.Chance, len(link)), math.Log1p(-share)
	var links, within float64
	for k, either := range link {
		at := Probability(either.At, share)
		links, within = links+either.At, max(within, at)
		if k > 0 {
			trials := math.Pow(max(links/either.Within, 1), trialsExponent)
			within = max(within, Probability(either.Within, -math.Expm1(trials*logMiss)))
		}
		chances[k] = engine.Chance{At: at, Within: within}
	}
	return chances
}
