package direction

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// leastProbability is the floor that the link models keep to as well.
const leastProbability = 1e-12

// Probability is the chance of one direction, given the chance of a link and that direction's share.
func Probability(link, share float64) float64 { return min(max(link*share, leastProbability), link) }

// Curve turns a pair's chances of a link, at the horizons from 1 on, into those
// of one direction, whose share at the next step is given. If the pair's chances
// are coherent, so are the results, and the two directions with the pair.
//
// The share drifts to the pair's long-run one. A pair that links at all within
// the horizon does so at m steps on average, each a further try for the
// direction. A pair tends to repeat its directions, so they count as m^γ tries.
func (f *Forecaster) Curve(pair graph.Edge, direction int, share float64, link []engine.Chance) []engine.Chance {
	longRun := f.counted.longRunShares(pair, f.stats.Pair(pair))[direction]
	chances := make([]engine.Chance, len(link))
	var links, directed, within float64
	for k, either := range link {
		at := Probability(either.At, share)
		links, directed, within = links+either.At, directed+at, max(within, at)
		if k > 0 {
			tries := math.Pow(max(links/either.Within, 1), triesExponent)
			within = max(within, Probability(either.Within, -math.Expm1(tries*math.Log1p(-directed/links))))
		}
		chances[k] = engine.Chance{At: at, Within: within}
		share = longRun + sharePersistence*(share-longRun)
	}
	return chances
}
