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

// Find returns the position of id in ids, if it has been added.
func (x *Index) Find(ids []string, id []byte) (position int32, found bool) {
	return find(x, ids, id, uint32(maphash.Bytes(hashSeed, id)))
}

// FindString is Find for an id that is a string.
func (x *Index) FindString(ids []string, id string) (position int32, found bool) {
	return find(x, ids, id, hashOf(id))
}

func find[ID string | []byte](x *Index, ids []string, id ID, hash uint32) (position int32, found bool) {
	if x.used == 0 {
		return 0, false
	}
	for i := x.firstSlot(hash); x.slots[i].position != 0; i = x.nextSlot(i) {
		if s := x.slots[i]; s.hash == hash && ids[s.position-1] == string(id) {
			return s.position - 1, true
		}
	}
	return 0, false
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
