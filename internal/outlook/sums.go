package outlook

import (
	"iter"
	"math"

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
}

// draw is what the sampled pairs of one node, or of many, add up to.
type draw struct{ sum, variance float64 }

func sumPairs(pairs iter.Seq[model.Prediction], activity []nodeActivity) *sums {
	s := &sums{nodes: make([]nodeSums, len(activity))}
	if len(activity) == 0 {
		return s
	}
	var (
		drawn []draw // by node; nil unless pairs are sampled
		last  model.Prediction
	)
	for p := range pairs {
		s.expected[p.Class] += p.Pairs * p.Probability
		if p.Pairs == 1 {
			s.addExact(p)
			continue
		}
		if drawn == nil {
			drawn = make([]draw, len(activity))
		}
		variance := sample.Pair{Weight: p.Pairs}.Variance(p.Probability)
		if p.Pair.U == last.Pair.V && p.Pair.V == last.Pair.U { // a pair's two directions are one draw
			variance += 2 * math.Sqrt(variance*sample.Pair{Weight: last.Pairs}.Variance(last.Probability))
		}
		s.variance, last = s.variance+variance, p
		for _, d := range [2]*draw{&drawn[p.Pair.U], &drawn[p.Pair.V]} {
			d.sum, d.variance = d.sum+p.Pairs*p.Probability, d.variance+variance
		}
	}
	if drawn != nil {
		s.addDrawn(drawn, activity)
	}
	return s
}

func (s *sums) addExact(p model.Prediction) {
	hazard, newLinks := float32(-math.Log1p(-p.Probability)), 0.0
	switch p.Class {
	case engine.Linked:
		s.linksNow++
	case engine.NeverLinked:
		newLinks = p.Probability
	}
	for _, n := range [2]*nodeSums{&s.nodes[p.Pair.U], &s.nodes[p.Pair.V]} {
		n.links, n.newLinks, n.hazard = n.links+p.Probability, n.newLinks+newLinks, n.hazard+hazard
	}
}
