//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// vectorSets returns the vector kernels that this processor runs, fastest first.
func vectorSets() (sets []set) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL {
		sets = append(sets, set{"AVX-512", attractAVX512, repelAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, set{"AVX2", attractAVX2, repelAVX2})
	}
	return sets
}

// These are declared here because the generator knows the layouts, not the types.

//go:noescape
func attractAVX2(out *Sums, at *Angles, links []Source)

//go:noescape
func attractAVX512(out *Sums, at *Angles, links []Source)

//go:noescape
func repelAVX2(out *Repulsion, at *Angles, others []Source, gain, bias float32)

//go:noescape
func repelAVX512(out *Repulsion, at *Angles, others []Source, gain, bias float32)
