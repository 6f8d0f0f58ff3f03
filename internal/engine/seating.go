package engine

import "slices"

// seating decides which nodes have a row and a column in the triangle. Absent
// nodes keep their seats for a while, since one that returns unseated costs a
// replay of its row. It is a value: admit leaves its receiver unchanged.
type seating struct {
	seats    []seat
	patience int32 // steps of absence after which a node may be evicted
	peak     int   // the most seats ever taken
}

type seat struct{ node, last int32 }

const leastPatience, mostPatience = 4, 64

// admit seats a step's nodes, of which those numbered below known have been seen
// before. Earlier seats keep their order; kept lists those that stay.
func (s seating) admit(step int, present []int32, known int) (next seating, kept []int32) {
	size := known
	if len(present) > 0 {
		size = max(size, int(present[len(present)-1])+1)
	}
	unseated := IndexByNode(present, size)
	seats := slices.Clone(s.seats)
	for i := range seats {
		if node := seats[i].node; unseated[node] >= 0 {
			seats[i].last, unseated[node] = int32(step), -1
		}
	}
	var newcomers []seat
	recalled := 0
	for _, node := range present {
		if unseated[node] >= 0 {
			newcomers = append(newcomers, seat{node, int32(step)})
			if int(node) < known {
				recalled++
			}
		}
	}
	next.patience = s.patienceAfter(step, recalled, len(present))
	kept = keep(seats, int32(step)-next.patience)
	for _, i := range kept {
		next.seats = append(next.seats, seats[i])
	}
	next.seats = append(next.seats, newcomers...)
	next.peak = max(s.peak, len(next.seats))
	return next, kept
}

// patienceAfter doubles the patience when many evicted nodes have come back, and lets it wear off slowly.
func (s seating) patienceAfter(step, recalled, present int) int32 {
	patience := s.patience
	if recalled > max(present/16, 8) {
		patience *= 2
	} else if step%8 == 0 {
		patience--
	}
	return min(max(patience, leastPatience), mostPatience)
}

// keep evicts the nodes not seen after a step, but only once they hold an
// eighth of the seats, since evicting any copies the triangle.
func keep(seats []seat, after int32) []int32 {
	var all, recent []int32
	for i, s := range seats {
		all = append(all, int32(i))
		if s.last > after {
			recent = append(recent, int32(i))
		}
	}
	if len(recent) >= len(all)-len(all)/8 {
		return all
	}
	return recent
}

// seated tells, for each node number below size, whether it has a seat.
func (s seating) seated(size int) []bool {
	seated := make([]bool, size)
	for _, seat := range s.seats {
		seated[seat.node] = true
	}
	return seated
}

// TriangleBytes is the memory that a Stepper takes to add a step with the given
// nodes exactly. With no nodes it is that for the history as it is.
func (h *History) TriangleBytes(coming []int32) int64 {
	next, _ := h.seating.admit(h.Step()+1, coming, h.Nodes())
	return h.settings.triangleBytes(max(len(h.seating.seats), len(next.seats)))
}

func (s Settings) triangleBytes(seats int) int64 {
	if s.fitsAsPaper() {
		return 2 * triangleBytes(seats)
	}
	return triangleBytes(seats)
}
