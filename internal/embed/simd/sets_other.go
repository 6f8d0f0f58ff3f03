//go:build !amd64 || purego

package simd

func vectorSets() []set { return nil }
