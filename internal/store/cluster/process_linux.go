package cluster

import "syscall"

func endWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGINT }

// homeAsSeenBy is the path by which a child finds home. A child of root goes
// through the descriptor that it inherits, since its user may have no way into
// the folders above, such as /root.
func homeAsSeenBy(owner account, home string) string {
	if owner.credential != nil {
		return "/proc/self/fd/3"
	}
	return home
}
