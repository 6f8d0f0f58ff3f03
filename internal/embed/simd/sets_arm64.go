//go:build !purego

package simd

// vectorSets returns the NEON kernels, which every arm64 processor runs.
func vectorSets() []set { return []set{{"NEON", attractNEON, repelNEON}} }

//go:noescape
func attractNEON(out *Sums, at *Angles, links []Source, floor float32)

//go:noescape
func repelNEON(out *Repulsion, at *Angles, others []Source, gain, bias float32)
