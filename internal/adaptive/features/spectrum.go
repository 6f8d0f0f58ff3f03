package features

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/parallel"
)

// spectralRow is a node's part of a low-rank approximation, Q (AQ)ᵀ, to the normalised
// matrix A of recent links. It shows communities and, in a two-sided network, tastes,
// also for pairs that share no neighbour.
type spectralRow struct {
	basis, image [rank]float32 // its rows of Q and of AQ
	scale        float32       // one over the root of its regularised degree
	inverseNorm  float32       // of image
}

// newSpectrum finds Q by subspace iteration from a fixed random start, in
// O(links · rank + nodes · rank²). Adding the mean degree to each node's keeps small
// components from taking up the rank (regularised spectral clustering).
func (s *State) newSpectrum(sums []nodeSums) []spectralRow {
	degree := func(node int) float32 { return recentShare(sums[node].degree[fast], sums[node].degree[slow]) }
	var total, linked float64
	for node := range sums {
		if degree(node) > 0 {
			total, linked = total+float64(degree(node)), linked+1
		}
	}
	rows, rng, mean := make([]spectralRow, len(sums)), rand.NewPCG(0, 0), float32(total/max(linked, 1))+1e-6
	for node := range rows {
		rows[node].scale = inverseRoot(degree(node) + mean)
		for k, bits := 0, rng.Uint64(); k < rank; k++ {
			rows[node].basis[k] = float32(bits>>(4*k)&15) - 7.5
		}
	}
	s.multiply(rows)
	for range subspaceIterations {
		orthonormalise(rows)
		s.multiply(rows)
	}
	for node := range rows {
		r := &rows[node]
		r.inverseNorm = inverseRoot(dense.Dot(r.image[:], r.image[:]) + 1e-12)
	}
	return rows
}

func recentShare(fast, slow float32) float32 {
	return spectralFastShare*fast + (1-spectralFastShare)*slow
}

// multiply sets the images to A times the bases.
func (s *State) multiply(rows []spectralRow) {
	s.eachNode(func(node int32) {
		r, strengths := &rows[node], s.neighbours.strengthsOf(node)
		clear(r.image[:])
		for i, other := range s.neighbours.of(node) {
			if weight := recentShare(strengths[i].fast, strengths[i].slow); weight > 1e-6 { // short of denormals
				dense.AddScaled(r.image[:], rows[other].basis[:], weight*r.scale*rows[other].scale)
			}
		}
	})
}

type square [rank][rank]float32

// orthonormalise sets the bases to orthonormal combinations of the images' columns.
func orthonormalise(rows []spectralRow) {
	const piece = 1024
	parts := make([]square, parallel.Pieces(len(rows), piece))
	parallel.Ranges(len(rows), piece, func(from, to int) {
		for i := from; i < to; i++ {
			for k, x := range rows[i].image {
				dense.AddScaled(parts[from/piece][k][:], rows[i].image[:], x)
			}
		}
	})
	var gram [rank][rank]float64
	for _, part := range parts {
		for j := range rank {
			for k := range rank {
				gram[j][k] += float64(part[j][k])
			}
		}
	}
	combinations := gramSchmidt(&gram)
	parallel.Ranges(len(rows), piece, func(from, to int) {
		for i := from; i < to; i++ {
			clear(rows[i].basis[:])
			for k, x := range rows[i].image {
				dense.AddScaled(rows[i].basis[:], combinations[k][:], x)
			}
		}
	})
}

// gramSchmidt takes the inner products of some vectors. Column k of its result combines them
// into the k-th of an orthonormal set, or is 0 where vector k adds nothing to those before it.
func gramSchmidt(gram *[rank][rank]float64) (combinations square) {
	var done [rank][rank]float64
	for k := range rank {
		var c [rank]float64
		c[k] = 1
		rest := gram[k][k]
		for _, earlier := range done[:k] {
			overlap := 0.0
			for i, x := range earlier {
				overlap += x * gram[i][k]
			}
			for i, x := range earlier {
				c[i] -= overlap * x
			}
			rest -= overlap * overlap
		}
		if rest <= 1e-4*gram[k][k]+1e-20 { // no more than float32's rounding
			continue
		}
		for i := range c {
			done[k][i] = c[i] / math.Sqrt(rest)
			combinations[i][k] = float32(done[k][i])
		}
	}
	return combinations
}

func (v *pairVector) describeSpectrum(a, b *spectralRow) {
	entry := (dense.Dot(a.basis[:], b.image[:]) + dense.Dot(a.image[:], b.basis[:])) / (2 * a.scale * b.scale)
	v[lowRank] = ln1p(100 * max(entry, 0))
	v[lowRankCosine] = 3 * dense.Dot(a.image[:], b.image[:]) * a.inverseNorm * b.inverseNorm
}
