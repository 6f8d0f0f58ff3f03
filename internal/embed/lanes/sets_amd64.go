//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

// vectorSets returns the vector kernels that this processor runs, fastest first.
func vectorSets() (sets []set) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL {
		sets = append(sets, set{"AVX-512", stretchAVX512, crowdAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, set{"AVX2", stretchAVX2, crowdAVX2})
	}
	return sets
}

// These are declared here because the generator knows the layouts, not the types.

//go:noescape
func stretchAVX2(out *Sums, at *Angles, links []Source)

//go:noescape
func stretchAVX512(out *Sums, at *Angles, links []Source)

//go:noescape
func crowdAVX2(out *Crowding, at *Angles, others []Source, gain, bias float32)

//go:noescape
func crowdAVX512(out *Crowding, at *Angles, others []Source, gain, bias float32)
