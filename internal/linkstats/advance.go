package linkstats

import (
	"iter"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// advance returns the Stats after a later step. It copies the records once,
// however many steps there are, and gives the same bits as one step at a time.
func (s *Stats) advance(to *step) *Stats {
	if to == s.newest {
		return s
	}
	steps := to.since(s.newest)
	next := s.grown(to.nodes, s.newPairs(steps))
	for _, step := range steps {
		next.add(step)
	}
	return next
}

// newPairs returns, sorted, the pairs that link for the first time in some steps.
func (s *Stats) newPairs(steps []*step) []graph.Edge {
	var pairs []graph.Edge
	distinct := 0
	for i, step := range steps {
		for link := range step.links() {
			if _, known := s.find(link.Edge); !known {
				pairs = graph.Append(pairs, link.Edge)
			}
		}
		if len(pairs) > 2*distinct || i == len(steps)-1 {
			slices.SortFunc(pairs, graph.Edge.Compare)
			pairs = slices.Compact(pairs)
			distinct = len(pairs)
		}
	}
	return pairs
}

// grown returns a copy with blank records for more nodes and for some new pairs.
func (s *Stats) grown(nodes int, newPairs []graph.Edge) *Stats {
	pairs, directions := len(s.others)+len(newPairs), directionsOf(s.Kind)
	next := &Stats{
		Kind: s.Kind, Network: s.Network, newest: s.newest,
		starts: make([]int32, nodes+1), others: make([]int32, 0, pairs), roles: make([]role, directions*nodes),
	}
	copy(next.roles, s.roles)
	if s.Kind.Directed {
		next.directions = make([]Directions, pairs)
	}
	if s.Kind.Weighted {
		next.weights = make([]Weights, directions*pairs)
	}
	add := func(pair graph.Edge) {
		next.others = append(next.others, pair.V)
		next.starts[pair.U+1]++
	}
	for pair, records := range s.Pairs() {
		for ; len(newPairs) > 0 && newPairs[0].Compare(pair) < 0; newPairs = newPairs[1:] {
			add(newPairs[0])
		}
		if s.Kind.Directed {
			next.directions[len(next.others)] = *records.Directions
		}
		if s.Kind.Weighted {
			for direction := range directions {
				next.weights[directions*len(next.others)+direction] = *records.Weights[direction]
			}
		}
		add(pair)
	}
	for _, pair := range newPairs {
		add(pair)
	}
	for node := range nodes {
		next.starts[node+1] += next.starts[node]
	}
	return next
}

// add enters the next step into Stats that have a record for each of its pairs, and no readers yet.
func (s *Stats) add(step *step) {
	now := int32(step.number)
	s.newest = step
	s.Network.fade(1)
	s.Network.SquaredLogWeight *= float64(faded(Slow, 1))
	if s.Kind.Weighted {
		s.Network.addLeast(step.links())
	}
	for link := range step.links() {
		i, _ := s.find(link.Edge)
		pair := s.pairAt(i)
		for direction := range 2 {
			if !link.Has(direction) {
				continue
			}
			e := s.event(link, pair, direction)
			source, target := Ends(link.Edge, direction)
			s.role(source, 0).at(now).add(&e)
			s.role(target, 1).at(now).add(&e)
			s.Network.add(&e)
			if s.Kind.Weighted {
				pair.Weights[direction].add(e.ratio, e.logWeight, now)
				s.Network.SquaredLogWeight += float64(e.logWeight) * float64(e.logWeight)
			}
		}
		if s.Kind.Directed {
			pair.add(link, now)
		}
	}
}

func (s *Stats) event(link Link, pair Pair, direction int) (e event) {
	if s.Kind.Weighted {
		past := pair.Weights[direction]
		e.ratio, e.logWeight = link.Weights[direction], LogWeight(link.Weights[direction])
		e.first, e.newPair = past.Links == 0, past.Links == 0
		if !e.first {
			e.growth = e.logWeight - past.Newest
		}
	}
	if s.Kind.Directed {
		e.first, e.newPair, e.oneWay = pair.Links[direction] == 0, pair.Either == 0, link.Direction != graph.Both
	}
	return e
}

// LogWeight is the logarithm of a link's weight, as the records hold it.
func LogWeight(ratio float32) float32 { return float32(math.Log(float64(ratio))) }

// addLeast brings Least and Counts up to a step.
func (n *Network) addLeast(links iter.Seq[Link]) {
	for link := range links {
		n.Counts = true
		for _, ratio := range link.Weights {
			if ratio > 0 && (ratio < n.Least || n.Least == 0) {
				n.Least = ratio
			}
		}
	}
	for link := range links {
		for _, ratio := range link.Weights {
			if multiple := float64(ratio) / float64(n.Least); math.Abs(multiple-math.Round(multiple)) > Precision*multiple {
				n.Counts = false
				return
			}
		}
	}
}
