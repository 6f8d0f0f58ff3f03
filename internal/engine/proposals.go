package engine

import (
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/radix"
	"github.com/linkcast/linkcast/internal/sample"
)

// GeometricProposals share a number of draws among ways of finding the pairs
// that weigh most in the closed form: by closeness, by popularity, and uniformly.
func GeometricProposals(positions []Position, draws int) []sample.Share {
	if len(positions) < 2 {
		return nil
	}
	var (
		popularity, angles = popularityAndAngles(positions)
		ring, product      sample.Proposal
	)
	parallel.Do(func() { ring = sample.NewRing(popularity, angles) }, func() { product = sample.NewProduct(popularity) })
	return shareDraws(draws, ring, product, sample.Uniform(len(positions)))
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
	var logScales []float64
	for i := 0; i < len(positions); i += len(positions)/medianNodes + 1 {
		logScales = append(logScales, positions[i].LogScale)
	}
	median := logScales[radix.Order(logScales)[len(logScales)/2]]
	popularity, angles = make([]float64, len(positions)), make([]float64, len(positions))
	parallel.Ranges(len(positions), nodesPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			popularity[i], angles[i] = math.Exp(min(max(median-positions[i].LogScale, minLogPopularity), maxLogPopularity)), positions[i].Theta
		}
	})
	return popularity, angles
}
