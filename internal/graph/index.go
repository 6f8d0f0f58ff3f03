package graph

import (
	"hash/maphash"
	"math/bits"
	"slices"
)

var hashSeed = maphash.MakeSeed()

// Index finds ids in a list that the caller keeps. It is a hash table with linear
// probing and no pointers. It grows in one sequential pass, so it takes in
// millions of ids several times faster than a map. The zero value is ready to use.
type Index struct {
	slots []slot // at most half are used
	used  int
}

type slot struct {
	hash     uint32
	position int32 // in the list, from 1; 0 in a free slot
}

// Find returns the position of id in ids if it has been added, or else −1.
func (x *Index) Find(ids []string, id []byte) (position int32, found bool) {
	return find(x, ids, id, uint32(maphash.Bytes(hashSeed, id)))
}

// FindString is Find for an id that is a string.
func (x *Index) FindString(ids []string, id string) (position int32, found bool) {
	return find(x, ids, id, hashOf(id))
}

func find[ID string | []byte](x *Index, ids []string, id ID, hash uint32) (position int32, found bool) {
	if x.used == 0 {
		return -1, false
	}
	for i := x.firstSlot(hash); x.slots[i].position != 0; i = x.nextSlot(i) {
		if s := x.slots[i]; s.hash == hash && ids[s.position-1] == string(id) {
			return s.position - 1, true
		}
	}
	return -1, false
}

// FindAll sets each position to that of an id in wanted, or to −1. In a large index it is several times as
// fast as Find: it takes each step for a group of ids in turn, so that their cache misses overlap.
func (x *Index) FindAll(ids []string, wanted [][]byte, positions []int32) {
	if x.used == 0 {
		for i := range wanted {
			positions[i] = -1
		}
		return
	}
	const group = 64
	for first := 0; first < len(wanted); first += group {
		var (
			wanted     = wanted[first:min(first+group, len(wanted))]
			positions  = positions[first:]
			hashes     [group]uint32
			slots      [group]slot
			candidates [group]string
		)
		for i, id := range wanted {
			hashes[i] = uint32(maphash.Bytes(hashSeed, id))
		}
		for i := range wanted {
			slots[i] = x.slots[x.firstSlot(hashes[i])]
		}
		for i := range wanted {
			for at := x.firstSlot(hashes[i]); slots[i].position != 0 && slots[i].hash != hashes[i]; {
				at = x.nextSlot(at)
				slots[i] = x.slots[at]
			}
		}
		for i := range wanted {
			positions[i] = slots[i].position - 1
			if positions[i] >= 0 {
				candidates[i] = ids[positions[i]]
			}
		}
		for i, id := range wanted {
			if positions[i] >= 0 && candidates[i] != string(id) { // another id has the same hash
				positions[i], _ = find(x, ids, id, hashes[i])
			}
		}
	}
}

// Add notes the position of an id that Find does not find.
func (x *Index) Add(id string, position int32) {
	x.Grow(1)
	x.used++
	x.put(slot{hashOf(id), position + 1})
}

// Grow makes room for so many more ids.
func (x *Index) Grow(more int) {
	needed := 2 * (x.used + more)
	if needed <= len(x.slots) {
		return
	}
	old := x.slots
	x.slots = make([]slot, max(16, 1<<bits.Len(uint(needed-1))))
	for _, s := range old {
		if s.position != 0 {
			x.put(s)
		}
	}
}

// Clone returns a copy that can be added to apart.
func (x *Index) Clone() Index { return Index{slots: slices.Clone(x.slots), used: x.used} }

func (x *Index) put(s slot) {
	i := x.firstSlot(s.hash)
	for x.slots[i].position != 0 {
		i = x.nextSlot(i)
	}
	x.slots[i] = s
}

func hashOf(id string) uint32 { return uint32(maphash.String(hashSeed, id)) }

// firstSlot rises with the hash, which is what keeps growth sequential.
func (x *Index) firstSlot(hash uint32) int { return int(uint64(hash) * uint64(len(x.slots)) >> 32) }

func (x *Index) nextSlot(i int) int { return (i + 1) & (len(x.slots) - 1) }
