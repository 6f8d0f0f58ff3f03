package features

import (
	"math/bits"
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Fact states the plainest fact about a pair that belongs to a factor. It
// claims no direction: which way the fact counts is for the model to say.
func (s *State) Fact(factor Factor, pair graph.Edge, terms engine.Terms, ids []string) string {
	a, b := &s.nodes[pair.U], &s.nodes[pair.V]
	switch factor {
	case PairHistory:
		return s.historyFact(pair)
	case Geometry:
		return "how close the two are in the embedding, by how much that has counted lately"
	case SharedPartners:
		o, _ := s.overlap(pair)
		if s.history.Bipartite() {
			return "about " + counted(o.count, "path") + " of three links join them"
		}
		return "they have " + counted(o.count, "partner") + " in common"
	case NodeActivity:
		return activityFact(a, b)
	case NewPartners:
		return growthFact(min(a.sinceNew, b.sinceNew), max(a.sinceNew, b.sinceNew))
	case LinkTurnover:
		return "how readily these nodes end links and resume them"
	case NodeStanding:
		return "the nodes have had " + both(len(s.neighbours.of(pair.U)), len(s.neighbours.of(pair.V)), "partner") + " so far"
	case PartnerActivity:
		return "how busy their other partners have been"
	case Cycle:
		if s.period == 0 {
			return "the network no longer shows a cycle"
		}
		return "the network's activity repeats every " + counted(s.period, "step")
	case TwoSides:
		if a.side != 0 && a.side == b.side {
			return "every link so far has joined two sides, and these nodes are on the same one"
		}
		return "these nodes are not on one side of a two-sided network"
	}
	for _, e := range s.extensions {
		if slices.ContainsFunc(s.set[e.from:e.to], func(f Feature) bool { return f.Factor == factor }) {
			return e.Fact(factor, pair, ids)
		}
	}
	return levelFacts[terms.Class]
}

var levelFacts = [engine.Classes]string{
	engine.Linked:      "how often links have lasted lately, across the network",
	engine.Lapsed:      "how often lapsed links have returned lately, across the network",
	engine.NeverLinked: "how often new links have formed lately, across the network",
}

func (s *State) historyFact(pair graph.Edge) string {
	link := s.history.Link(pair)
	if ago := s.history.Step() - int(link.Latest.Last); ago > 0 {
		return "they have not been linked for " + counted(ago, "step")
	}
	if run := int(link.Latest.Last - link.Latest.First + 1); run > 2 {
		return "they have been linked for " + counted(run, "step") + " in a row"
	}
	steps := min(s.history.Step(), 10)
	links := bits.OnesCount64(s.summarise(link).steps & below(int32(steps)))
	return "they were linked at " + strconv.Itoa(links) + " of the last " + counted(steps, "step")
}

func activityFact(a, b *nodeState) string {
	switch {
	case a.idle > 0 && b.idle > 0:
		return "neither node has had a link in the last " + counted(int(min(a.idle, b.idle)), "step")
	case a.idle > 0 || b.idle > 0:
		return "one node has had no link in the last " + counted(int(max(a.idle, b.idle)), "step")
	default:
		return "the nodes have " + both(int(a.links), int(b.links), "link") + " now"
	}
}

// growthFact takes the ages of the two nodes' newest first links.
func growthFact(newer, older int32) string {
	const lately = 3
	switch {
	case older < lately:
		return "both nodes have gained a partner in the last " + counted(int(older)+1, "step")
	case newer < lately:
		return "one node has gained a partner lately, the other none in the last " + counted(int(older), "step")
	default:
		return "neither node has gained a partner in the last " + counted(int(newer), "step")
	}
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

func both(a, b int, noun string) string {
	return strconv.Itoa(min(a, b)) + " and " + counted(max(a, b), noun)
}
