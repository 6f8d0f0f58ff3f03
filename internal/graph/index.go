package graph

import "hash/maphash"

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
	if x.used == 0 {
		return 0, false
	}
	hash := hashOf(id)
	for i := x.firstSlot(hash); x.slots[i].position != 0; i = x.nextSlot(i) {
		if s := x.slots[i]; s.hash == hash && ids[s.position-1] == string(id) {
			return s.position - 1, true
		}
	}
	return 0, false
}

// Add notes the position of an id that Find does not find.
func (x *Index) Add(id []byte, position int32) {
	x.used++
	if 2*x.used > len(x.slots) {
		old := x.slots
		x.slots = make([]slot, max(16, 2*len(old)))
		for _, s := range old {
			if s.position != 0 {
				x.put(s)
			}
		}
	}
	x.put(slot{hashOf(id), position + 1})
}

func (x *Index) put(s slot) {
	i := x.firstSlot(s.hash)
	for x.slots[i].position != 0 {
		i = x.nextSlot(i)
	}
	x.slots[i] = s
}

func hashOf(id []byte) uint32 { return uint32(maphash.Bytes(hashSeed, id)) }

// firstSlot rises with the hash, which is what keeps growth sequential.
func (x *Index) firstSlot(hash uint32) int { return int(uint64(hash) * uint64(len(x.slots)) >> 32) }

func (x *Index) nextSlot(i int) int { return (i + 1) & (len(x.slots) - 1) }
