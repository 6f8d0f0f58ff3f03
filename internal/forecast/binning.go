package forecast

import (
	"math"
	"sort"
)

// binning finds a number's place among at most 255 positive, ascending edges, with neither a search nor a logarithm.
type binning struct {
	edges    []float64
	firstKey int
	below    []uint8 // by key from firstKey on: how many edges are at or below the least number with that key
}

// keyShift leaves a float64's exponent and five more bits as its key.
const keyShift = 52 - 5

func keyOf(x float64) int { return int(math.Float64bits(x) >> keyShift) }

func newBinning(edges []float64) binning {
	b := binning{edges: edges, firstKey: keyOf(edges[0]) - 1}
	for key := b.firstKey; key <= keyOf(edges[len(edges)-1]); key++ {
		least := math.Float64frombits(uint64(key) << keyShift)
		b.below = append(b.below, uint8(sort.Search(len(edges), func(i int) bool { return edges[i] > least })))
	}
	return b
}

// of returns how many edges are at or below a number, which must not be negative.
func (b *binning) of(x float64) int {
	bin := int(b.below[min(max(keyOf(x)-b.firstKey, 0), len(b.below)-1)])
	for bin < len(b.edges) && b.edges[bin] <= x {
		bin++
	}
	return bin
}
