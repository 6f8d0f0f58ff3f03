package simulate

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/graph"
)

// attributes draws the directions and weights of links. It has random numbers
// of its own, so the pairs that link are those of the plain network.
type attributes struct {
	Config
	rng     *rand.Rand
	sending []float64 // by node: its log odds of being the source, against a neutral node
	size    []float64 // by node: what it adds to the log weight of its links
	pairs   map[graph.Edge]*pairAttributes
}

type pairAttributes struct {
	direction graph.Direction
	logWeight [2]float64 // by direction: the pair's own part, an autoregression
}

func newAttributes(c Config) *attributes {
	a := &attributes{Config: c, rng: rand.New(rand.NewPCG(c.Seed, math.MaxUint64)), pairs: map[graph.Edge]*pairAttributes{}}
	for range c.Nodes {
		a.sending, a.size = append(a.sending, a.rng.NormFloat64()), append(a.size, nodeWeightSpread*a.rng.NormFloat64())
	}
	return a
}

// draw gives a snapshot's edges the directions and weights that its kind has.
func (a *attributes) draw(s *graph.Snapshot) {
	if !a.Kind.Directed && !a.Kind.Weighted {
		return
	}
	for _, e := range s.Edges {
		p := a.advance(e)
		if a.Kind.Directed {
			s.Directions = append(s.Directions, p.direction)
		}
		for i, own := range p.logWeight {
			if a.Kind.Weighted && p.direction>>i&1 != 0 {
				s.Weights = append(s.Weights, math.Ceil(100*medianWeight*math.Exp(a.size[e.U]+a.size[e.V]+own))/100)
			}
		}
	}
}

// advance draws a pair's attributes for one more link.
func (a *attributes) advance(e graph.Edge) *pairAttributes {
	p, kept := a.pairs[e], weightPersistence
	if p == nil {
		p, kept = new(pairAttributes), 0
		a.pairs[e] = p
	}
	if a.rng.Float64() >= directionPersistence || p.direction == 0 {
		p.direction = a.drawDirection(e)
	}
	for i, last := range p.logWeight {
		p.logWeight[i] = kept*last + math.Sqrt(1-kept*kept)*pairWeightSpread*a.rng.NormFloat64()
	}
	return p
}

func (a *attributes) drawDirection(e graph.Edge) graph.Direction {
	switch {
	case !a.Kind.Directed:
		return graph.Forward
	case a.rng.Float64() < a.Reciprocity:
		return graph.Both
	case a.rng.Float64() < 1/(1+math.Exp(a.sending[e.V]-a.sending[e.U])):
		return graph.Forward
	default:
		return graph.Backward
	}
}

// sideOf puts every other node on the left.
func sideOf(node int32) graph.Side { return graph.Left + graph.Side(node%2) }
