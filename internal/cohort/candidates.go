package cohort

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/sample"
)

// candidates are the pairs from which a stratum's members are drawn. Whenever they grow to many times the
// members, every other one is dropped. So they are evenly spaced among all that were added, from a random start.
type candidates struct {
	pairs   []candidate
	members int
	// Pairs are numbered as they are added. One is kept if its number is a multiple of 2^halvings.
	first, next uint64
	halvings    int
}

type candidate struct {
	graph.Edge
	weight  int32 // how many pairs it stands for
	silence int32 // if it has no link up to the horizon, the steps since its last one at the origin
}

func newCandidates(size Size, rng *rand.Rand) candidates {
	first := uint64(rng.Uint32())
	return candidates{members: size.Stratum, first: first, next: first}
}

func (s *candidates) add(c candidate) {
	number := s.next
	s.next++
	if number&(1<<s.halvings-1) != 0 {
		return
	}
	c.weight <<= s.halvings
	s.pairs = graph.Append(s.pairs, c)
	if len(s.pairs)/(2*candidatesPerMember) > s.members {
		s.halve()
	}
}

func (s *candidates) halve() {
	firstMultiple, kept := (s.first+1<<s.halvings-1)>>s.halvings, s.pairs[:0]
	for i := int(firstMultiple % 2); i < len(s.pairs); i += 2 {
		s.pairs[i].weight *= 2
		kept = append(kept, s.pairs[i])
	}
	s.pairs = kept
	s.halvings++
}

// draw appends the members. The longer a pair has lapsed, the less its silence tells, and so the less likely it is drawn.
func (s *candidates) draw(to []sample.Pair, rng *rand.Rand) []sample.Pair {
	sizes := make([]float64, len(s.pairs))
	for i, c := range s.pairs {
		sizes[i] = float64(c.weight) / math.Sqrt(float64(1+c.silence))
	}
	sample.Systematic(rng, sizes, s.members, func(i int, chance float64) {
		to = append(to, sample.Pair{Edge: s.pairs[i].Edge, Weight: float64(s.pairs[i].weight) / chance})
	})
	return to
}
