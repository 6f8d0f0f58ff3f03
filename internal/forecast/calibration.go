package forecast

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/closedform"
)

// Calibration sets forecasts against outcomes. Each step has one, and Add sums them.
type Calibration struct {
	// Reliability bins each model's forecasts by their probability.
	Reliability map[ModelName][]ReliabilityBin
	// EverLinked and NeverLinked bin the closed form's as the paper's figures do.
	EverLinked  []DistanceBin
	NeverLinked []DistanceBin
	// Horizons bin the forecasts of a link within each of ScoredHorizons, nearest first.
	Horizons []HorizonReliability
}

// HorizonReliability bins each model's forecasts of a link within Horizon steps. All its counts come from samples.
type HorizonReliability struct {
	Horizon     int
	Reliability map[ModelName][]ReliabilityBin
}

// Tally is forecast against outcome over some pairs.
type Tally struct {
	Pairs         float64 // an estimate where pairs were sampled
	ExpectedLinks float64
	ObservedLinks int64
	Predicted     float64 // ExpectedLinks / Pairs
	Empirical     float64 // ObservedLinks / Pairs
}

// ReliabilityBin holds the forecasts with a probability in [From, To).
type ReliabilityBin struct {
	From float64
	To   float64
	Tally
}

// DistanceBin holds the pairs whose Φ and distance round to these values.
type DistanceBin struct {
	Phi float64 // to one decimal place
	// EffectiveDistance is ln(1/g − 1) + ln((1 − ω2)/(1 − ω1)), rounded. The
	// second term lets steps with different parameters share a curve.
	EffectiveDistance int
	Tally
}

// reliabilityEdges bound the bins: 1, 2 and 5 in each decade at the low end,
// where nearly all pairs are, tenths in the middle, and finer again near 1.
var reliabilityEdges = []float64{
	0, 1e-8, 2e-8, 5e-8, 1e-7, 2e-7, 5e-7, 1e-6, 2e-6, 5e-6, 1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4,
	0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99, 1,
}

var reliabilityBins = newBinning(reliabilityEdges[1 : len(reliabilityEdges)-1])

// maxDistance is the outermost distance bin on either side; it takes all beyond it.
const maxDistance = 24

// distanceBins take e^distance to maxDistance + the rounded distance.
var distanceBins = func() binning {
	edges := make([]float64, 2*maxDistance)
	for i := range edges {
		edges[i] = math.Exp(float64(i-maxDistance) + 0.5)
	}
	return newBinning(edges)
}()

// counter is a Tally in the making. Where pairs are sampled, its links are no whole number.
type counter struct{ pairs, expected, links float64 }

func (t *counter) count(p Prediction) {
	t.pairs += p.Pairs
	t.expected += p.Pairs * p.Probability
	if p.Linked {
		t.links += p.Pairs
	}
}

func (t counter) tally() Tally {
	return Tally{Pairs: t.pairs, ExpectedLinks: t.expected, ObservedLinks: int64(min(math.Round(t.links), t.pairs+1e-6))}.plus(Tally{})
}

// plus returns the sum of two tallies, with its rates filled in.
func (t Tally) plus(other Tally) Tally {
	sum := Tally{Pairs: t.Pairs + other.Pairs, ExpectedLinks: t.ExpectedLinks + other.ExpectedLinks, ObservedLinks: t.ObservedLinks + other.ObservedLinks}
	sum.Predicted, sum.Empirical = sum.ExpectedLinks/sum.Pairs, float64(sum.ObservedLinks)/sum.Pairs
	return sum
}

func reliability(predictions iter.Seq[Prediction]) []ReliabilityBin {
	tallies := make([]counter, len(reliabilityEdges)-1)
	for p := range predictions {
		tallies[reliabilityBins.of(p.Probability)].count(p)
	}
	bins := []ReliabilityBin{}
	for i, tally := range tallies {
		if tally.pairs > 0 {
			bins = append(bins, ReliabilityBin{From: reliabilityEdges[i], To: reliabilityEdges[i+1], Tally: tally.tally()})
		}
	}
	return bins
}

// byDistance tallies pairs by tenths of Φ and by rounded distance.
type byDistance [11][2*maxDistance + 1]counter

func (b *byDistance) bins() []DistanceBin {
	bins := []DistanceBin{}
	for tenths := range b {
		for i, tally := range b[tenths] {
			if tally.pairs > 0 {
				bins = append(bins, DistanceBin{Phi: float64(tenths) / 10, EffectiveDistance: i - maxDistance, Tally: tally.tally()})
			}
		}
	}
	return bins
}

// calibrateByDistance bins the closed form's forecasts for one transition as the paper does.
func calibrateByDistance(t *engine.Transition) Calibration {
	var everLinked, neverLinked byDistance
	alpha := 1 / t.Parameters.InverseAlpha()
	for trial := range t.Trials() {
		grid := &everLinked
		if trial.Class == engine.NeverLinked {
			grid = &neverLinked
		}
		grid[int(10*trial.Phi+0.5)][distanceBins.of(alpha/trial.Odds)].count(closedform.Prediction(t.Parameters, trial))
	}
	return Calibration{
		Reliability: map[ModelName][]ReliabilityBin{},
		EverLinked:  everLinked.bins(),
		NeverLinked: neverLinked.bins(),
	}
}

// Add adds another step's counts to c. Afterwards only its Horizons can be nil.
func (c *Calibration) Add(other Calibration) {
	c.Reliability = addReliability(c.Reliability, other.Reliability)
	c.EverLinked, c.NeverLinked = addBins(c.EverLinked, other.EverLinked), addBins(c.NeverLinked, other.NeverLinked)
	for _, h := range other.Horizons {
		i, found := slices.BinarySearchFunc(c.Horizons, h.Horizon, func(own HorizonReliability, horizon int) int { return own.Horizon - horizon })
		if !found {
			c.Horizons = slices.Insert(c.Horizons, i, HorizonReliability{Horizon: h.Horizon})
		}
		c.Horizons[i].Reliability = addReliability(c.Horizons[i].Reliability, h.Reliability)
	}
}

// addReliability adds to sum in place, unless that is nil.
func addReliability(sum, more map[ModelName][]ReliabilityBin) map[ModelName][]ReliabilityBin {
	if sum == nil {
		sum = map[ModelName][]ReliabilityBin{}
	}
	for model, bins := range more {
		sum[model] = addBins(sum[model], bins)
	}
	return sum
}

// bin is what addBins needs of ReliabilityBin and DistanceBin.
type bin[B ReliabilityBin | DistanceBin] interface {
	ReliabilityBin | DistanceBin
	compare(B) int
	merged(B) B
}

func (b ReliabilityBin) compare(other ReliabilityBin) int { return cmp.Compare(b.From, other.From) }

func (b ReliabilityBin) merged(other ReliabilityBin) ReliabilityBin {
	b.Tally = b.plus(other.Tally)
	return b
}

func (b DistanceBin) compare(other DistanceBin) int {
	return cmp.Or(cmp.Compare(b.Phi, other.Phi), cmp.Compare(b.EffectiveDistance, other.EffectiveDistance))
}

func (b DistanceBin) merged(other DistanceBin) DistanceBin {
	b.Tally = b.plus(other.Tally)
	return b
}

func addBins[B bin[B]](sorted, more []B) []B {
	sum := append([]B{}, sorted...)
	for _, b := range more {
		if i, found := slices.BinarySearchFunc(sum, b, B.compare); found {
			sum[i] = sum[i].merged(b)
		} else {
			sum = slices.Insert(sum, i, b)
		}
	}
	return sum
}
