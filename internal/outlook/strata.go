package outlook

import "math"

// A stratum is nodes that are alike in their expected links with past partners, and in their recent first links.
type stratum struct {
	draw
	nodes  float64
	shrunk float64 // the sum of its nodes' estimates, before they are scaled to draw.sum
}

const strataPerAxis = 16

func stratumOf(past nodeActivity, sum nodeSums) int {
	octave := func(x float64) int {
		_, exponent := math.Frexp(1 + x/stratumUnit)
		return min(exponent-1, strataPerAxis-1)
	}
	return octave(sum.links)*strataPerAxis + octave(float64(past.firstLinks))
}

// addDrawn adds each present node's share of the sampled pairs. A node may have only a few
// draws, or none, so its own sum is shrunk towards the mean of its stratum. That is the
// posterior mean under a gamma prior, if the sum is a Poisson count of draws of one typical size.
func (s *sums) addDrawn(drawn []draw, activity []nodeActivity) {
	var (
		strata [strataPerAxis * strataPerAxis]stratum
		all    draw
	)
	for node, d := range drawn {
		if activity[node].present {
			st := &strata[stratumOf(activity[node], s.nodes[node])]
			st.sum, st.variance, st.nodes = st.sum+d.sum, st.variance+d.variance, st.nodes+1
			all.sum, all.variance = all.sum+d.sum, all.variance+d.variance
		}
	}
	typical := all.variance / all.sum
	for node, d := range drawn {
		if activity[node].present {
			st := &strata[stratumOf(activity[node], s.nodes[node])]
			mean, _ := st.posterior(d, typical)
			st.shrunk += mean
		}
	}
	for node, d := range drawn {
		if n := &s.nodes[node]; activity[node].present {
			st := &strata[stratumOf(activity[node], *n)]
			mean, variance := st.posterior(d, typical)
			mean *= st.sum / st.shrunk // so that the nodes add up to the total
			n.links, n.newLinks, n.hazard = n.links+mean, n.newLinks+mean, n.hazard+float32(mean)
			n.standardError = float32(math.Sqrt(variance))
		}
	}
}

// posterior estimates a node's sum over the pairs that were sampled, given its own draws and the size of a typical one.
func (st *stratum) posterior(own draw, typical float64) (mean, variance float64) {
	// One typical draw is added, so that a stratum without any is not sure of 0.
	size, prior := (st.variance+typical*typical)/(st.sum+typical), (st.sum+typical)/st.nodes
	trust := prior / (prior + priorShape*size)
	mean = trust*own.sum + (1-trust)*prior
	return mean, mean*trust*size + (1-trust)*prior*size/st.nodes
}
