//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// vectorSets returns the vector kernels that this processor runs, fastest first.
func vectorSets() []set {
	var sets []set
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL {
		sets = append(sets, set{"AVX-512", distanceAVX512, powerDistanceAVX512, summariseAVX512, advanceAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, set{"AVX2", distanceAVX2, powerDistanceAVX2, summariseAVX2, advanceAVX2})
	}
	return sets
}
