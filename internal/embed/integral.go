package embed

import (
	"math"
	"sort"
)

// linkIntegral tabulates F(χ), the integral of the link probability from 0 to χ.
// It answers questions about two nodes whose angles are not known.
type linkIntegral struct {
	beta float64
	logF [integralSteps + 1]float64
}

func newLinkIntegral(beta float64) *linkIntegral {
	p := &linkIntegral{beta: beta}
	sum := math.Exp(integralFrom)
	for k := range p.logF {
		p.logF[k] = math.Log(sum)
		middle := integralFrom + (float64(k)+0.5)*integralStep
		sum += integralStep * math.Exp(middle) * p.probability(middle)
	}
	return p
}

func (p *linkIntegral) probability(logChi float64) float64 { return 1 / (1 + math.Exp(p.beta*logChi)) }

// logIntegral continues in a straight line beyond the grid.
func (p *linkIntegral) logIntegral(logChi float64) float64 {
	x := (logChi - integralFrom) / integralStep
	k := int(clamp(x, 0, integralSteps-1))
	return p.logF[k] + (x-float64(k))*(p.logF[k+1]-p.logF[k])
}

// meanProbability is the chance of a link at a random angle, given ln(a_i·a_j).
func (p *linkIntegral) meanProbability(logScales float64) float64 {
	farthest := logScales + math.Log(math.Pi)
	return math.Exp(p.logIntegral(farthest) - farthest)
}

// linkGap returns a quantile of Δθ between two nodes that are linked.
func (p *linkIntegral) linkGap(logScales, logQuantile float64) float64 {
	wanted := logQuantile + p.logIntegral(logScales+math.Log(math.Pi))
	k := max(sort.SearchFloat64s(p.logF[:integralSteps], wanted), 1) - 1
	x := float64(k) + (wanted-p.logF[k])/max(p.logF[k+1]-p.logF[k], 1e-12)
	return min(math.Exp(integralFrom+x*integralStep-logScales), math.Pi)
}
