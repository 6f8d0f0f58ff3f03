package embed

import (
	"math"
	"sort"
)

// The grid of a profile, in ln χ.
const (
	profileFrom  = -16
	profileStep  = 0.125
	profileSteps = 400
)

// profile tabulates F(χ), the integral of the link probability from 0 to χ.
// It answers questions about two nodes whose angles are not known.
type profile struct {
	beta float64
	logF [profileSteps + 1]float64
}

func newProfile(beta float64) *profile {
	p := &profile{beta: beta}
	sum := math.Exp(profileFrom)
	for k := range p.logF {
		p.logF[k] = math.Log(sum)
		middle := profileFrom + (float64(k)+0.5)*profileStep
		sum += profileStep * math.Exp(middle) * p.probability(middle)
	}
	return p
}

func (p *profile) probability(logChi float64) float64 { return 1 / (1 + math.Exp(p.beta*logChi)) }

// logIntegral continues in a straight line beyond the grid.
func (p *profile) logIntegral(logChi float64) float64 {
	x := (logChi - profileFrom) / profileStep
	k := int(clamp(x, 0, profileSteps-1))
	return p.logF[k] + (x-float64(k))*(p.logF[k+1]-p.logF[k])
}

// meanProbability is the chance of a link at a random angle, given ln(a_i·a_j).
func (p *profile) meanProbability(logScales float64) float64 {
	farthest := logScales + math.Log(math.Pi)
	return math.Exp(p.logIntegral(farthest) - farthest)
}

// linkGap returns a quantile of Δθ between two nodes that are linked.
func (p *profile) linkGap(logScales, logQuantile float64) float64 {
	wanted := logQuantile + p.logIntegral(logScales+math.Log(math.Pi))
	k := max(sort.SearchFloat64s(p.logF[:profileSteps], wanted), 1) - 1
	x := float64(k) + (wanted-p.logF[k])/max(p.logF[k+1]-p.logF[k], 1e-12)
	return min(math.Exp(profileFrom+x*profileStep-logScales), math.Pi)
}
