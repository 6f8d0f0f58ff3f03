package cohort

import (
	"math/rand/v2"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

func TestCandidatesStayFewAndEvenlySpaced(t *testing.T) {
	t.Parallel()
	const members, added = 5, 10_000
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		s := newCandidates(Size{Stratum: members}, rng)
		for i := range int32(added) {
			s.add(candidate{Edge: graph.Edge{V: i}, weight: 1})
		}
		first, stride := s.pairs[0].V, s.pairs[0].weight
		if n := len(s.pairs); n < members*candidatesPerMember || n > 3*members*candidatesPerMember || first >= stride || s.pairs[n-1].V+stride < added {
			t.Fatalf("%d candidates of weight %d run from %d to %d", n, stride, first, s.pairs[n-1].V)
		}
		for i, c := range s.pairs {
			if c.weight != stride || c.V != first+int32(i)*stride {
				t.Fatalf("candidate %d is %+v, where they start at %d and lie %d apart", i, c, first, stride)
			}
		}
	}
}
