package outlook

import (
	"math"
	"testing"
)

func TestTheHazardIsRightToOnePartInAThousand(t *testing.T) {
	t.Parallel()
	for small := 1e-12; small < 1; small *= 1.01 {
		for _, probability := range []float64{small, 1 - small} {
			if got, want := float64(hazardOf(probability)), -math.Log1p(-probability); math.Abs(got/want-1) > 1e-3 {
				t.Fatalf("the hazard of %v is %v, want %v", probability, got, want)
			}
		}
	}
}
