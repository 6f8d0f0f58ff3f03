package engine

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/sample"
)

// GeometricProposals share a number of draws among ways of finding the pairs
// that weigh most in the closed form: by closeness, by popularity, and uniformly.
func GeometricProposals(positions []Position, draws int) []sample.Share {
	if len(positions) < 2 {
		return nil
	}
	popularity, angles := popularityAndAngles(positions)
	return shareDraws(draws, sample.NewRing(popularity, angles), sample.NewProduct(popularity), sample.Uniform(len(positions)))
}

// BipartiteProposals are GeometricProposals that draw only pairs across the sides.
// There are none unless both sides have a node.
func BipartiteProposals(positions []Position, sides []graph.Side, draws int) []sample.Share {
	if !slices.Contains(sides, graph.Left) || !slices.Contains(sides, graph.Right) {
		return nil
	}
	popularity, angles := popularityAndAngles(positions)
	equal := slices.Repeat([]float64{1}, len(positions))
	return shareDraws(draws, sample.NewCrossRing(popularity, angles, sides), sample.NewCrossProduct(popularity, sides), sample.NewCrossProduct(equal, sides))
}

func shareDraws(draws int, byCloseness, byPopularity, uniform sample.Proposal) []sample.Share {
	return []sample.Share{
		{Proposal: byCloseness, Draws: draws * closeTenths / 10},
		{Proposal: byPopularity, Draws: draws * popularTenths / 10},
		{Proposal: uniform, Draws: draws * uniformTenths / 10},
	}
}

func popularityAndAngles(positions []Position) (popularity, angles []float64) {
	logScales := make([]float64, len(positions))
	for i, p := range positions {
		logScales[i] = p.LogScale
	}
	slices.Sort(logScales)
	median := logScales[len(logScales)/2]
	popularity, angles = make([]float64, len(positions)), make([]float64, len(positions))
	for i, p := range positions {
		popularity[i], angles[i] = math.Exp(min(max(median-p.LogScale, minLogPopularity), maxLogPopularity)), p.Theta
	}
	return popularity, angles
}
