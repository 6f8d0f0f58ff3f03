package adaptive

import (
	"bytes"
	"runtime"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/histories"
)

// It sets GOMAXPROCS, and so cannot run in parallel.
func TestLearningGivesTheSameBitsOnAnyNumberOfCores(t *testing.T) {
	series := histories.Simulated(t, 200, 4)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := encoded(t, trained(t, series).Model())
	runtime.GOMAXPROCS(5)
	if !bytes.Equal(encoded(t, trained(t, series).Model()), one) {
		t.Error("one core and five learn different models")
	}
}
