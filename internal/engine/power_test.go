package engine

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestRaiseMatchesPow(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 20_000 {
		chi, power := math.Exp(rng.NormFloat64()*[]float64{0.01, 5, 100}[i%3]), math.Exp(rng.NormFloat64())
		want := min(max(math.Pow(chi, power), minChi), maxChi)
		if got := raise(chi, power); !(math.Abs(got/want-1) <= 1e-12) {
			t.Fatalf("%v^%v = %v, want %v", chi, power, got, want)
		}
	}
}
