//go:build !amd64 || purego

package lanes

func vectorSets() []set { return nil }
