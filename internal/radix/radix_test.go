package radix

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortAgreesWithAComparisonSort(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for _, mask := range []uint64{0, 1 << 63, 0xfffff_000fffff, math.MaxUint64} {
		for _, n := range []int{0, 7, 3000} {
			keys := make([]uint64, n)
			for i := range keys {
				keys[i] = rng.Uint64() & mask
			}
			want := slices.Sorted(slices.Values(keys))
			Sort(keys)
			if !slices.Equal(keys, want) {
				t.Errorf("%d keys under the mask %x are out of order", n, mask)
			}
		}
	}
}

func TestOrderIsThatOfAStableSort(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(2, 1))
	special := []float64{0, math.Copysign(0, -1), 1e-300, -1e-300, 1e300, math.Inf(-1), 1, 1 + 1e-12}
	values, want := make([]float64, 3000), make([]int32, 3000)
	for i := range values {
		values[i], want[i] = rng.NormFloat64(), int32(i)
		if i%3 == 0 {
			values[i] = special[rng.IntN(len(special))]
		}
	}
	slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(values[a], values[b]) })
	if !slices.Equal(Order(values), want) {
		t.Error("the order differs")
	}
}
