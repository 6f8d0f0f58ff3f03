// Package radix sorts millions of numbers or strings in linear time, on all cores.
package radix

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/linkcast/linkcast/internal/parallel"
)

const (
	digitBits  = 11       // the counters of a digit fit the L1 cache
	minKeys    = 512      // fewer are sorted faster by comparing them
	cachedKeys = 32 << 10 // so many, and their copies, fit the L2 cache
	maxTopBits = 9        // of the digit that divides more keys into buckets; each bucket takes an entry of the TLB
)

// Sort sorts keys in ascending order.
func Sort[Key ~uint64](keys []Key) { sortFrom(keys, 0) }

// sortFrom sorts keys that are already in the order of their bits below the given one.
func sortFrom[Key ~uint64](keys []Key, lowestBit int) {
	if len(keys) < minKeys {
		slices.Sort(keys)
	} else if !slices.IsSorted(keys) {
		sortWith(keys, make([]Key, len(keys)), lowestBit)
	}
}

// sortWith is sortFrom with scratch of the same length. It divides the keys by their
// top digit until a bucket fits the cache, and sorts that from the lowest digit up.
func sortWith[Key ~uint64](keys, scratch []Key, lowestBit int) {
	if len(keys) < minKeys {
		slices.Sort(keys)
		return
	}
	varying := varyingBits(keys)
	if len(keys) > cachedKeys && varying>>lowestBit != 0 {
		topBits := min(bits.Len(uint(len(keys)/cachedKeys))+2, maxTopBits)
		starts := divide(scratch, keys, uint(max(bits.Len64(varying)-topBits, lowestBit)), 1<<topBits)
		parallel.For(len(starts)-1, func(bucket int) {
			from, to := starts[bucket], starts[bucket+1]
			sortWith(scratch[from:to], keys[from:to], lowestBit)
			copy(keys[from:to], scratch[from:to])
		})
		return
	}
	from, to := keys, scratch
	for shift := lowestBit; varying>>shift != 0; shift += digitBits {
		shift += bits.TrailingZeros64(varying >> shift)
		distribute(to, from, uint(shift))
		from, to = to, from
	}
	copy(keys, from)
}

func varyingBits[Key ~uint64](keys []Key) uint64 {
	var varying Key
	first := keys[0]
	for _, key := range keys {
		varying |= key ^ first
	}
	return uint64(varying)
}

// distribute is a stable counting sort by one digit.
func distribute[Key ~uint64](to, from []Key, shift uint) {
	const digits = 1 << digitBits
	shift %= 64 // which spares the loops a check
	var next [digits]int32
	for _, key := range from {
		next[key>>shift%digits]++
	}
	var start int32
	for digit, count := range &next {
		next[digit], start = start, start+count
	}
	for _, key := range from {
		at := &next[key>>shift%digits]
		to[*at] = key
		*at++
	}
}

// divide is distribute on all cores, for a digit with a power of two of values. It returns where each bucket starts, and the end.
func divide[Key ~uint64](to, from []Key, shift uint, buckets int) (starts []int) {
	next := make([][1 << maxTopBits]int32, parallel.Pieces(len(from), cachedKeys)) // by piece and bucket
	parallel.Ranges(len(from), cachedKeys, func(first, end int) {
		counts, shift, mask := &next[first/cachedKeys], shift%64, Key(buckets-1)
		for _, key := range from[first:end] {
			counts[key>>shift&mask]++
		}
	})
	starts = make([]int, buckets+1)
	var start int32
	for bucket := range buckets {
		for piece := range next {
			next[piece][bucket], start = start, start+next[piece][bucket]
		}
		starts[bucket+1] = int(start)
	}
	parallel.Ranges(len(from), cachedKeys, func(first, end int) {
		places, shift, mask := &next[first/cachedKeys], shift%64, Key(buckets-1)
		for _, key := range from[first:end] {
			at := &places[key>>shift&mask]
			to[*at] = key
			*at++
		}
	})
	return starts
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
