package graphio

import "slices"

const (
	// digitBits makes a digit whose counters fit the first-level cache, and two of which cover graph.MaxNodes.
	digitBits = 11
	// fewestForRadix is the length from which counting beats comparing.
	fewestForRadix = 512
)

// sortKeys sorts by the digits of each end, the least significant first, and skips a digit that all keys share.
func sortKeys(keys []key) {
	if len(keys) < fewestForRadix {
		slices.Sort(keys)
		return
	}
	var differing key
	for _, k := range keys {
		differing |= k ^ keys[0]
	}
	const mask = 1<<digitBits - 1
	from, to := keys, make([]key, len(keys))
	for _, shift := range [...]int{0, digitBits, 2 * digitBits, 32, 32 + digitBits, 32 + 2*digitBits} {
		if differing>>shift&mask == 0 {
			continue
		}
		var next [mask + 1]int
		for _, k := range from {
			next[k>>shift&mask]++
		}
		place := 0
		for digit, count := range next {
			next[digit], place = place, place+count
		}
		for _, k := range from {
			to[next[k>>shift&mask]] = k
			next[k>>shift&mask]++
		}
		from, to = to, from
	}
	copy(keys, from)
}
