// Package version tells which release of linkcast is running.
package version

import "runtime/debug"

// release is set by the linker:
//
//	-ldflags "-X github.com/linkcast/linkcast/internal/version.release=v1.2.3"
var release string

// String returns the release, or else the module version that the Go toolchain recorded.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
