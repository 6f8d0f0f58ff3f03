//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// vectorSets returns the vector kernels that this processor runs.
func vectorSets() []set {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return []set{{"AVX2", attractAVX2, repelAVX2}}
	}
	return nil
}

// These are declared here because the generator knows the layouts, not the types.

//go:noescape
func attractAVX2(out *Sums, at *Angles, links []Source, floor float32)

//go:noescape
func repelAVX2(out *Repulsion, at *Angles, others []Source, gain, bias float32)
