package engine

import (
	"fmt"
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
		requireNear(t, fmt.Sprint(chi, "^", power), raise(chi, power), want, 1e-12, 0)
	}
}
