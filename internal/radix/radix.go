// Package radix sorts millions of numbers in linear time.
package radix

import (
	"cmp"
	"math"
	"slices"
)

const (
	digitBits = 11  // the counters of a digit fit the L1 cache
	minKeys   = 512 // fewer are sorted faster by comparing them
)

// Sort sorts keys in ascending order.
func Sort(keys []uint64) { sortFrom(keys, 0) }

// sortFrom sorts keys that are already in the order of their bits below the given one.
func sortFrom(keys []uint64, lowestBit int) {
	if len(keys) < minKeys {
		slices.Sort(keys)
		return
	}
	var varying uint64
	for _, key := range keys {
		varying |= key ^ keys[0]
	}
	from, to := keys, make([]uint64, len(keys))
	for shift := lowestBit; varying>>shift != 0; shift += digitBits {
		for varying>>shift&1 == 0 {
			shift++
		}
		distribute(to, from, uint(shift))
		from, to = to, from
	}
	copy(keys, from)
}

// distribute is a stable counting sort by one digit.
func distribute(to, from []uint64, shift uint) {
	const digits = 1 << digitBits
	var next [digits]int
	for _, key := range from {
		next[key>>shift%digits]++
	}
	start := 0
	for digit, count := range next {
		next[digit], start = start, start+count
	}
	for _, key := range from {
		at := &next[key>>shift%digits]
		to[*at] = key
		*at++
	}
}

// Order returns the indexes of some values in the ascending order of those, and of the indexes in a tie. None may be NaN.
func Order(values []float64) []int32 {
	keys := make([]uint64, len(values))
	for i, value := range values {
		keys[i] = uint64(orderedBits(float32(value)))<<32 | uint64(i)
	}
	sortFrom(keys, 32)
	order, first := make([]int32, len(keys)), 0
	for i, key := range keys {
		order[i] = int32(key)
		if i+1 < len(keys) && keys[i+1]>>32 == key>>32 {
			continue
		}
		if i > first { // these are equal as float32
			slices.SortFunc(order[first:i+1], func(a, b int32) int { return cmp.Or(cmp.Compare(values[a], values[b]), int(a-b)) })
		}
		first = i + 1
	}
	return order
}

// orderedBits maps numbers to integers of the same order.
func orderedBits(x float32) uint32 {
	if x < 0 {
		return ^math.Float32bits(x)
	}
	return math.Float32bits(x) | 1<<31
}
