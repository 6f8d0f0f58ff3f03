package forecast

import (
	"math"
	"testing"
)

func TestABinningCountsTheEdgesUpToANumber(t *testing.T) {
	t.Parallel()
	for _, b := range []binning{reliabilityBins, distanceBins} {
		for i, edge := range b.edges {
			if below, at := b.of(math.Nextafter(edge, 0)), b.of(edge); below != i || at != i+1 {
				t.Errorf("edge %d, %v, parts the bins %d and %d", i, edge, below, at)
			}
		}
		if first, last := b.of(0), b.of(math.Inf(1)); first != 0 || last != len(b.edges) {
			t.Errorf("the bins of %d edges run from %d to %d", len(b.edges), first, last)
		}
	}
}
