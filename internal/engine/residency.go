package engine

import "slices"

// Residency gives a slot to each node that was present lately. The state of all
// pairs is kept among these nodes only. An absent node keeps its slot for a while,
// since one that returns after eviction costs a replay of all its pairs. The zero
// value has no nodes.
type Residency struct {
	residents  []Resident // by slot, in order of admission
	slotOf     []int32    // by node; −1 when not resident
	evictAfter int32      // steps of absence
	peak       int
}

// Resident is a node with a slot.
type Resident struct {
	Node     int32
	Admitted int32 // the step at which it got the slot
	lastSeen int32
}

// Clone returns a copy that can be changed, in O(nodes).
func (r *Residency) Clone() Residency {
	return Residency{residents: slices.Clone(r.residents), slotOf: slices.Clone(r.slotOf), evictAfter: r.evictAfter, peak: r.peak}
}

// Residents returns the nodes by slot. The slice must not be changed, and Admit overwrites it.
func (r *Residency) Residents() []Resident { return r.residents }

// Slot returns a node's slot, or −1.
func (r *Residency) Slot(node int32) int32 {
	if int(node) >= len(r.slotOf) {
		return -1
	}
	return r.slotOf[node]
}

// nodes is the number of nodes that were ever admitted.
func (r *Residency) nodes() int { return len(r.slotOf) }

// Peak is the most slots that were ever taken.
func (r *Residency) Peak() int { return r.peak }

// Admit gives a slot to each of a step's ascending nodes, in O(residents). If it
// evicts others, it lists the old slots of those that stay; they keep their order.
func (r *Residency) Admit(step int, present []int32) (kept []int32, evicted bool) {
	known := len(r.slotOf)
	r.slotOf = padded(r.slotOf, span(present), -1)
	var arrivals []int32
	returning := 0
	for _, node := range present {
		if slot := r.slotOf[node]; slot >= 0 {
			r.residents[slot].lastSeen = int32(step)
			continue
		}
		arrivals = append(arrivals, node)
		if int(node) < known {
			returning++
		}
	}
	if returning > max(len(present)/returningShare, minReturning) {
		r.evictAfter *= 2
	} else if step%relaxEvery == 0 {
		r.evictAfter--
	}
	r.evictAfter = min(max(r.evictAfter, minEvictAfter), maxEvictAfter)

	kept, evicted = r.evict(int32(step) - r.evictAfter)
	for _, node := range arrivals {
		r.slotOf[node] = int32(len(r.residents))
		r.residents = append(r.residents, Resident{Node: node, Admitted: int32(step), lastSeen: int32(step)})
	}
	r.peak = max(r.peak, len(r.residents))
	return kept, evicted
}

// evict drops the nodes not seen after a step, if there are enough of them.
func (r *Residency) evict(step int32) (kept []int32, evicted bool) {
	absent := 0
	for _, resident := range r.residents {
		if resident.lastSeen <= step {
			absent++
		}
	}
	if absent <= len(r.residents)/evictionShare {
		return nil, false
	}
	for slot, resident := range r.residents {
		r.slotOf[resident.Node] = -1
		if resident.lastSeen > step {
			r.slotOf[resident.Node], r.residents[len(kept)] = int32(len(kept)), resident
			kept = append(kept, int32(slot))
		}
	}
	r.residents = r.residents[:len(kept)]
	return kept, true
}
