package graph

import "hash/maphash"

var hashSeed = maphash.MakeSeed()

// Index finds ids in a list that the caller keeps. It is an open hash table
// without pointers that grows in one sequential pass, so it takes in millions of
// ids several times faster than a map. The zero value is ready to use.
type Index struct {
	slots []slot // at most half are taken
	taken int
}

type slot struct {
	hash  uint32
	place int32 // in the list, from 1; 0 in a free slot
}

// Find returns the place of id in ids, if it has been added.
func (x *Index) Find(ids []string, id []byte) (place int32, found bool) {
	if x.taken == 0 {
		return 0, false
	}
	hash := hashOf(id)
	for i := x.home(hash); x.slots[i].place != 0; i = x.after(i) {
		if s := x.slots[i]; s.hash == hash && ids[s.place-1] == string(id) {
			return s.place - 1, true
		}
	}
	return 0, false
}

// Add notes the place of an id that Find does not find.
func (x *Index) Add(id []byte, place int32) {
	if x.taken++; 2*x.taken > len(x.slots) {
		old := x.slots
		x.slots = make([]slot, max(16, 2*len(old)))
		for _, s := range old {
			if s.place != 0 {
				x.put(s)
			}
		}
	}
	x.put(slot{hashOf(id), place + 1})
}

func (x *Index) put(s slot) {
	i := x.home(s.hash)
	for x.slots[i].place != 0 {
		i = x.after(i)
	}
	x.slots[i] = s
}

func hashOf(id []byte) uint32 { return uint32(maphash.Bytes(hashSeed, id)) }

// home rises with the hash, which is what keeps growth sequential.
func (x *Index) home(hash uint32) int { return int(uint64(hash) * uint64(len(x.slots)) >> 32) }

func (x *Index) after(i int) int { return (i + 1) & (len(x.slots) - 1) }
