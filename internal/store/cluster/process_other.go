//go:build !linux

package cluster

import "syscall"

// endWithParent has no means here. A Postgres that outlives a killed server is
// stopped by the next one, in claimHome.
func endWithParent(*syscall.SysProcAttr) {}

func homeAsSeenBy(_ account, home string) string { return home }
