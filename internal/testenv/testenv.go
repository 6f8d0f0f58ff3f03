// Package testenv tells tests where the public data sets are, and which of the slow tests to run.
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

// Variables that switch on the tests which `make test` leaves out.
const (
	longVariable     = "LINKCAST_TEST_LONG"
	accuracyVariable = "LINKCAST_TEST_ACCURACY"
)

// Long reports whether the long forms of tests were asked for.
func Long() bool { return os.Getenv(longVariable) != "" }

// SkipUnlessLong skips a test that takes too long for CI.
func SkipUnlessLong(tb testing.TB) {
	tb.Helper()
	if !Long() {
		tb.Skipf("set %s=1 to run this", longVariable)
	}
}

// SkipUnlessAccuracy skips a test that takes too long under the race detector.
// CI runs it through `make accuracy`, for which its name must begin with TestAccuracy.
func SkipUnlessAccuracy(tb testing.TB) {
	tb.Helper()
	if !Long() && os.Getenv(accuracyVariable) == "" {
		tb.Skip("`make accuracy` runs this")
	}
}
