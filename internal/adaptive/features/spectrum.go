package features

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// spectrum is a low-rank approximation, Q (AQ)ᵀ, to the normalised matrix A of recent links. It shows
// communities and, in a two-sided network, tastes, also for pairs that share no neighbour.
type spectrum []float32

// The columns of a node's row of a spectrum.
const (
	basisColumn       = 0               // the first of its row of Q
	imageColumn       = rank            // and of AQ
	scaleColumn       = 2 * rank        // one over the root of its regularised degree
	inverseNormColumn = scaleColumn + 1 // of its image
	spectralWidth     = inverseNormColumn + 1
)

func (s spectrum) row(node int32) *[spectralWidth]float32 {
	return (*[spectralWidth]float32)(s[int(node)*spectralWidth:])
}

func (s spectrum) basis(node int32) []float32 { return s.row(node)[basisColumn:][:rank] }

func (s spectrum) image(node int32) []float32 { return s.row(node)[imageColumn:][:rank] }

// newSpectrum finds Q by subspace iteration from a fixed random start, in
// O(links · rank + nodes · rank²). Adding the mean degree to each node's keeps small
// components from taking up the rank (regularised spectral clustering).
func (s *State) newSpectrum(sums []nodeSums) spectrum {
	degree := func(node int) float32 { return recentShare(sums[node].degree[fast], sums[node].degree[slow]) }
	var total, linked float64
	for node := range sums {
		if degree(node) > 0 {
			total, linked = total+float64(degree(node)), linked+1
		}
	}
	rows, rng, mean := make(spectrum, len(sums)*spectralWidth), rand.NewPCG(0, 0), float32(total/max(linked, 1))+1e-6
	scales := make([]float32, len(sums))
	for node := range scales {
		scales[node] = inverseRoot(degree(node) + mean)
		for k, bits := 0, rng.Uint64(); k < rank; k++ {
			rows.basis(int32(node))[k] = float32(bits>>(4*k)&15) - 7.5
		}
	}
	entries := s.normalise(scales)
	s.multiply(rows, entries)
	for range subspaceIterations {
		rows.orthonormalise()
		s.multiply(rows, entries)
	}
	s.eachNode(func(node int32) {
		row, image := rows.row(node), rows.image(node)
		row[scaleColumn], row[inverseNormColumn] = scales[node], inverseRoot(dense.Dot(image, image)+1e-12)
	})
	return rows
}

func recentShare(fast, slow float32) float32 {
	return spectralFastShare*fast + (1-spectralFastShare)*slow
}

// normalise returns the entries of A, beside the nodes' neighbours.
func (s *State) normalise(scales []float32) []float32 {
	entries := make([]float32, len(s.neighbours.others))
	s.eachNode(func(node int32) {
		own, strengths := entries[s.neighbours.starts[node]:], s.neighbours.strengthsOf(node)
		for i, other := range s.neighbours.of(node) {
			if weight := recentShare(strengths[i].fast, strengths[i].slow); weight > 1e-6 { // short of denormals
				own[i] = weight * scales[node] * scales[other]
			}
		}
	})
	return entries
}

// multiply sets the images to A times the bases.
func (s *State) multiply(rows spectrum, entries []float32) {
	s.eachNode(func(node int32) {
		image := (*[rank]float32)(rows.image(node))
		*image = [rank]float32{}
		dense.AddIndexedRows(image, entries[s.neighbours.starts[node]:], s.neighbours.of(node), rows[basisColumn:], spectralWidth)
	})
}

// square is a matrix of rank rows and columns, by rows.
type square [rank * rank]float32

// orthonormalise sets the bases to orthonormal combinations of the images' columns.
func (s spectrum) orthonormalise() {
	const piece = 1024
	nodes := len(s) / spectralWidth
	parts := make([]square, parallel.Pieces(nodes, piece))
	parallel.Ranges(nodes, piece, func(from, to int) {
		images := s[from*spectralWidth+imageColumn:]
		for k := range rank {
			dense.AddRows(parts[from/piece][k*rank:][:rank], images[k:], spectralWidth, images, spectralWidth, to-from)
		}
	})
	var gram [rank][rank]float64
	for _, part := range parts {
		for j := range rank {
			for k := range rank {
				gram[j][k] += float64(part[j*rank+k])
			}
		}
	}
	combinations := gramSchmidt(&gram)
	parallel.Ranges(nodes, piece, func(from, to int) {
		for node := int32(from); node < int32(to); node++ {
			*(*[rank]float32)(s.basis(node)) = [rank]float32{}
			dense.AddRows(s.basis(node), s.image(node), 1, combinations[:], rank, rank)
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
			combinations[i*rank+k] = float32(done[k][i])
		}
	}
	return combinations
}

func (v *pairVector) describeSpectrum(s spectrum, pair graph.Edge) {
	a, b := s.row(pair.U), s.row(pair.V)
	entry := (dense.Dot(s.basis(pair.U), s.image(pair.V)) + dense.Dot(s.image(pair.U), s.basis(pair.V))) / (2 * a[scaleColumn] * b[scaleColumn])
	v[lowRank] = ln1p(100 * max(entry, 0))
	v[lowRankCosine] = 3 * dense.Dot(s.image(pair.U), s.image(pair.V)) * a[inverseNormColumn] * b[inverseNormColumn]
}
