package outlook

import (
	"math"
	"runtime"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/sample"
)

// sums are a model's probabilities for the next step, added up by node and by class of pair.
type sums struct {
	nodes    []nodeSums
	linksNow int
	expected [engine.Classes]float64
	variance float64 // of the never-linked pairs' sum, where that comes from a sample
}

type nodeSums struct {
	links, newLinks float64
	// hazard is −ln of the chance that the node has no link, if its pairs were independent.
	hazard        float32
	standardError float32 // of links and of newLinks
	likeliest     float32 // the greatest probability among its pairs, or among those that were sampled
}

// draw is what the sampled pairs of one node, or of many, add up to.
type draw struct{ sum, variance float64 }

// sumPairs asks for the activity only at its end, so that another core can compute that meanwhile.
func sumPairs(source Source) *sums {
	s := &sums{nodes: make([]nodeSums, source.Nodes)}
	if source.Nodes == 0 {
		return s
	}
	var drawn []draw // by node; nil unless pairs are sampled
	for batch := range source.Pairs {
		for i := range batch {
			if source.Nodes > engine.CachedNodes && i%scatterPairs == 0 {
				s.prefetch(batch[i:min(i+scatterPairs, len(batch))])
			}
			p := &batch[i]
			s.expected[p.Class] += p.Pairs * p.Probability
			for _, n := range [2]*nodeSums{&s.nodes[p.Pair.U], &s.nodes[p.Pair.V]} {
				n.likeliest = max(n.likeliest, float32(p.Probability))
			}
			if p.Pairs == 1 {
				s.addExact(p)
				continue
			}
			if drawn == nil {
				drawn = make([]draw, source.Nodes)
			}
			variance := drawVariance(p, &batch[max(i-1, 0)])
			s.variance += variance
			for _, d := range [2]*draw{&drawn[p.Pair.U], &drawn[p.Pair.V]} {
				d.sum, d.variance = d.sum+p.Pairs*p.Probability, d.variance+variance
			}
		}
	}
	if drawn != nil {
		s.addDrawn(drawn, source.Activity().nodes)
	}
	return s
}

// prefetch reads the sums of some pairs' second nodes, in a loop so short that its waits for memory overlap.
func (s *sums) prefetch(pairs []model.Prediction) {
	var sum float32
	for i := range pairs {
		n := &s.nodes[pairs[i].Pair.V]
		sum += float32(n.links) + n.hazard // they may lie in two cache lines
	}
	runtime.KeepAlive(sum)
}

// drawVariance is what a sampled pair adds to the variance of a sum, given the one before it.
func drawVariance(p, last *model.Prediction) float64 {
	variance := sample.Pair{Weight: p.Pairs}.Variance(p.Probability)
	if p.Pair.U == last.Pair.V && p.Pair.V == last.Pair.U { // a pair's two directions are one draw
		variance += 2 * math.Sqrt(variance*sample.Pair{Weight: last.Pairs}.Variance(last.Probability))
	}
	return variance
}

func (s *sums) addExact(p *model.Prediction) {
	hazard, newLinks := hazardOf(p.Probability), 0.0
	switch p.Class {
	case engine.Linked:
		s.linksNow++
	case engine.NeverLinked:
		newLinks = p.Probability
	}
	s.nodes[p.Pair.U].add(p.Probability, newLinks, hazard)
	s.nodes[p.Pair.V].add(p.Probability, newLinks, hazard)
}

func (n *nodeSums) add(links, newLinks float64, hazard float32) {
	n.links, n.newLinks, n.hazard = n.links+links, n.newLinks+newLinks, n.hazard+hazard
}

// hazardOf is −ln(1 − probability) to one part in a thousand, at a fifth of the cost. It takes
// out the power of 2 that leaves a number near 1, whose logarithm has a short series.
func hazardOf(probability float64) float32 {
	const mantissaBits = 52
	bits := int64(math.Float64bits(1 - probability))
	octaves := (bits - int64(math.Float64bits(1/math.Sqrt2))) >> mantissaBits
	rest := math.Float64frombits(uint64(bits - octaves<<mantissaBits))
	z := (1 - rest) / (1 + rest)
	return float32(z*(2+z*z*(2.0/3)) - float64(octaves)*math.Ln2)
}
