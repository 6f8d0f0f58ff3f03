package features

import (
	"math/rand/v2"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/sample"
)

// NegativeSampler draws never-linked pairs among some nodes, the likelier to link
// the more often: by geometry, by activity, and by shared neighbours. It knows
// nothing of any model, so that a past transition's sample can always be drawn again.
type NegativeSampler struct {
	history *engine.History
	nodes   []int32
	sides   []graph.Side // of the nodes; nil unless the network is bipartite
	pairs   int
	shares  []sample.Share        // of a thousand draws
	wanted  func(graph.Edge) bool // nil for all
}

// NewNegativeSampler takes ascending nodes, and leaves out those that the state does not know.
func (s *State) NewNegativeSampler(nodes []int32) NegativeSampler {
	known, _ := slices.BinarySearch(nodes, int32(len(s.nodes)))
	n := NegativeSampler{history: s.history, nodes: nodes[:known], sides: s.history.Sides(nodes[:known]), pairs: int(s.history.PairsAmong(nodes[:known]))}
	if n.pairs == 0 {
		return n
	}
	positions, weights := make([]engine.Position, known), s.activityWeights(n.nodes)
	for i, node := range n.nodes {
		positions[i] = s.history.Position(node)
	}
	if n.sides != nil {
		active := sample.Share{Proposal: sample.NewCrossProduct(weights, n.sides), Draws: activityDraws + wedgeDraws}
		n.shares = append(engine.BipartiteProposals(positions, n.sides, geometricDraws), active)
		return n
	}
	n.shares = append(engine.GeometricProposals(positions, geometricDraws), sample.Share{Proposal: sample.NewProduct(weights), Draws: activityDraws})
	if len(s.neighbours.others) > 0 {
		proposal := wedges{&s.neighbours, n.nodes, engine.IndexByNode(n.nodes, len(s.nodes))}
		n.shares = append(n.shares, sample.Share{Proposal: proposal, Draws: wedgeDraws})
	}
	return n
}

// activityWeights returns a positive weight for each node, by the new links that it may make.
func (s *State) activityWeights(nodes []int32) []float64 {
	weights, mean := make([]float64, len(nodes)), 0.0
	var absent []int
	for i, node := range nodes {
		weights[i] = float64(s.nodes[node].newLinkRate)
		mean += weights[i] / float64(len(nodes))
		if int(s.history.Seen(node).Last) < s.history.Step() {
			absent = append(absent, i)
		}
	}
	for i := range weights {
		weights[i] += minActivityWeight*mean + 1e-9
	}
	// A node that comes back has a link, however idle it looks. Were its pairs seldom drawn,
	// a model would meet only those that link, and be sure of all such pairs.
	for _, i := range absent {
		weights[i] += mean * min(returningShare*float64(len(nodes))/float64(len(absent)), maxReturningWeight)
	}
	return weights
}

// Nodes is the number of nodes among which it draws.
func (n NegativeSampler) Nodes() int { return len(n.nodes) }

// Pairs is the number of their pairs that can link, whether or not they have.
func (n NegativeSampler) Pairs() int { return n.pairs }

// Where returns a sampler of only the pairs that pass a test. A draw of any other is wasted, but costs little.
func (n NegativeSampler) Where(wanted func(graph.Edge) bool) NegativeSampler {
	n.wanted, n.shares = wanted, slices.Clone(n.shares)
	for i, share := range n.shares {
		n.shares[i].Proposal = filtered{share.Proposal, func(a, b int32) bool { return wanted(graph.NewEdge(n.nodes[a], n.nodes[b])) }}
	}
	return n
}

// filtered wastes the draws that are not wanted.
type filtered struct {
	sample.Proposal
	wanted func(a, b int32) bool
}

func (f filtered) Draw(rng *rand.Rand) (a, b int32) {
	if a, b := f.Proposal.Draw(rng); f.wanted(a, b) {
		return a, b
	}
	return 0, 0
}

// Draw returns a weighted sample, sorted; all never-linked pairs if there are as
// many draws as Pairs. The nodes of some may never have been together.
func (n NegativeSampler) Draw(seed uint64, draws int) []sample.Pair {
	shares := slices.Clone(n.shares)
	for i := range shares {
		shares[i].Draws = shares[i].Draws * draws / 1000
	}
	if draws >= n.Pairs() {
		shares = []sample.Share{{Draws: draws}}
	}
	var drawn []sample.Pair
	if n.sides != nil {
		drawn = sample.CrossPairs(seed, n.sides, shares...)
	} else {
		drawn = sample.Pairs(seed, len(n.nodes), shares...)
	}
	for i, d := range drawn {
		drawn[i].Edge = graph.Edge{U: n.nodes[d.U], V: n.nodes[d.V]}
	}
	return slices.DeleteFunc(drawn, func(d sample.Pair) bool {
		return n.wanted != nil && !n.wanted(d.Edge) || n.history.Link(d.Edge) != nil
	})
}

// wedges draws two neighbours of one node, picked by its number of neighbours.
type wedges struct {
	neighbours   *neighbours
	nodes, index []int32
}

func (w wedges) Draw(rng *rand.Rand) (a, b int32) {
	around := w.neighbours.of(w.neighbours.others[rng.IntN(len(w.neighbours.others))])
	a, b = w.index[around[rng.IntN(len(around))]], w.index[around[rng.IntN(len(around))]]
	if a < 0 || b < 0 {
		return 0, 0
	}
	return a, b
}

func (w wedges) Density(pair graph.Edge) float64 {
	return 2 * float64(w.neighbours.allocation(graph.Edge{U: w.nodes[pair.U], V: w.nodes[pair.V]})) / float64(len(w.neighbours.others))
}
