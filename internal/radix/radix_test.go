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
	for _, mask := range []uint64{0, 1 << 63, 0xfffff_000fffff, 1<<40 | 0xff, math.MaxUint64} {
		for _, n := range []int{0, 7, 3000, 3 * cachedKeys} {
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
	values, want := make([]float64, 2*cachedKeys), make([]int32, 2*cachedKeys)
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

func TestStringsAreOrderedAsByAStableSort(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 1))
	pieces := []string{"\x00", "a", "b", "\xff", "https://example.org/"}
	for _, n := range []int{0, 1, 16, 700, cachedKeys + 1} {
		texts, want := make([]string, n), make([]int32, n)
		for i := range texts {
			want[i] = int32(i)
			for range rng.IntN(12) {
				texts[i] += pieces[rng.IntN(len(pieces))]
			}
		}
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(texts[a], texts[b]) })
		if !slices.Equal(OrderStrings(texts), want) {
			t.Errorf("the order of %d strings differs", n)
		}
	}
}
