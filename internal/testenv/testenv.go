// Package testenv tells tests where the public data sets are.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// DataVariable names the folder of public networks, which the project does not ship.
const DataVariable = "LINKCAST_TEST_DATA"

// Data returns the path of a file or folder among the public networks, and
// skips the test when DataVariable is unset.
func Data(tb testing.TB, name string) string {
	tb.Helper()
	root := os.Getenv(DataVariable)
	if root == "" {
		tb.Skipf("set %s to the folder of public networks to run this", DataVariable)
	}
	return filepath.Join(root, filepath.FromSlash(name))
}
