package radix

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/linkcast/linkcast/internal/parallel"
)

// lengthBits of a key count the bytes that its string has left.
const lengthBits = 3

// OrderStrings returns the indexes of some strings in the bytewise order of those, and of the indexes in a tie.
func OrderStrings(texts []string) []int32 {
	keys := make([]uint64, len(texts))
	for i := range keys {
		keys[i] = uint64(i)
	}
	indexBits := bits.Len(uint(len(texts)))
	s := stringSorter{texts: texts, indexBits: indexBits, width: min((64-lengthBits-indexBits)/8, 1<<lengthBits-2)}
	s.sortMany(keys, 0)
	order := make([]int32, len(keys))
	for i, key := range keys {
		order[i] = s.index(key)
	}
	return order
}

// stringSorter sorts strings a few bytes at a time. From the top, a key holds so many bytes of a
// string, padded with zeros; how many of them it has, or one more if it goes on; and its index.
type stringSorter struct {
	texts            []string
	width, indexBits int
}

func (s *stringSorter) index(key uint64) int32 { return int32(key & (1<<s.indexBits - 1)) }

// fill gives each key the bytes of its string from an offset.
func (s *stringSorter) fill(keys []uint64, offset int) {
	for i, key := range keys {
		rest := s.texts[s.index(key)][offset:]
		var head uint64
		for at := range min(len(rest), s.width) {
			head |= uint64(rest[at]) << (8 * (s.width - 1 - at))
		}
		keys[i] = (head<<lengthBits|uint64(min(len(rest), s.width+1)))<<s.indexBits | uint64(s.index(key))
	}
}

// sort sorts keys that are in the order of their indexes, and whose strings agree before an offset.
func (s *stringSorter) sort(keys []uint64, offset int) {
	if len(keys) > cachedKeys {
		s.sortMany(keys, offset)
		return
	}
	s.fill(keys, offset)
	sortFrom(keys, s.indexBits)
	for tie := range s.ties(keys) {
		s.sort(tie, offset+s.width)
	}
}

// sortMany is sort on all cores.
func (s *stringSorter) sortMany(keys []uint64, offset int) {
	parallel.Ranges(len(keys), cachedKeys, func(from, to int) { s.fill(keys[from:to], offset) })
	sortFrom(keys, s.indexBits)
	ties := slices.Collect(s.ties(keys))
	parallel.Ranges(len(ties), 1+cachedKeys*len(ties)/(1+len(keys)), func(from, to int) {
		for _, tie := range ties[from:to] {
			s.sort(tie, offset+s.width)
		}
	})
}

// ties yields the runs of sorted keys whose order depends on later bytes.
func (s *stringSorter) ties(keys []uint64) iter.Seq[[]uint64] {
	return func(yield func([]uint64) bool) {
		first := 0
		for i, key := range keys {
			if i+1 < len(keys) && keys[i+1]>>s.indexBits == key>>s.indexBits {
				continue
			}
			goesOn := int(key>>s.indexBits%(1<<lengthBits)) > s.width
			if goesOn && i > first && !yield(keys[first:i+1]) {
				return
			}
			first = i + 1
		}
	}
}
