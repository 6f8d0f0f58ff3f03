package features

import (
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Fact states the plainest fact about a pair that belongs to a factor, with each number
// beside its node's id. It claims no direction: which way the fact counts is for the model to say.
func (s *State) Fact(factor Factor, pair graph.Edge, terms engine.Terms, ids []string) string {
	both := ids[pair.U] + " and " + ids[pair.V]
	each := func(fact func(node int32, n *nodeState) string) string {
		return ids[pair.U] + fact(pair.U, &s.nodes[pair.U]) + ", and " + ids[pair.V] + fact(pair.V, &s.nodes[pair.V])
	}
	switch factor {
	case PairHistory:
		return both + s.historyFact(pair)
	case Geometry:
		degrees := strconv.FormatFloat(s.history.Angle(pair)*180/math.Pi, 'f', 1, 64)
		return both + " are " + degrees + "° apart in the embedding, and geometry alone gives them " + Percent(terms.PGeom())
	case SharedPartners:
		o, _ := s.overlap(pair, nil)
		if s.history.Bipartite() {
			return both + " are joined by about " + counted(o.count, "path") + " of three links"
		}
		return both + " have " + counted(o.count, "partner") + " in common"
	case NodeActivity:
		return each(activityFact)
	case NewPartners:
		return each(growthFact)
	case LinkTurnover:
		return "at the last step " + each(func(_ int32, n *nodeState) string {
			return " ended " + counted(n.ended, "link") + " and resumed " + strconv.Itoa(int(n.returned))
		})
	case NodeStanding:
		return "so far " + each(func(node int32, _ *nodeState) string {
			return " has had " + counted(len(s.neighbours.of(node)), "partner")
		})
	case PartnerActivity:
		return each(func(_ int32, n *nodeState) string {
			return "'s usual partner has had about " + counted(int(math.Round(math.Expm1(2*float64(n.features[neighbourSize])))), "partner")
		})
	case Cycle:
		if s.period == 0 {
			return "the last " + counted(len(s.activity.links), "step") + " show no cycle"
		}
		return "activity repeats every " + counted(s.period, "step") + "; one cycle before the next step " +
			each(func(_ int32, n *nodeState) string { return " had " + counted(n.inCycle, "link") })
	case TwoSides:
		if a, b := s.nodes[pair.U].side, s.nodes[pair.V].side; a != 0 && a == b {
			return both + " are on one side of a two-sided network, and 0 links so far have stayed within a side"
		}
		return both + " are not on the same one of 2 sides"
	}
	for _, e := range s.extensions {
		if slices.ContainsFunc(s.set[e.from:e.to], func(f Feature) bool { return f.Factor == factor }) {
			return e.Fact(factor, pair, ids)
		}
	}
	return "across the network, the last step " + changeVerbs[terms.Class] + counted(s.changes[terms.Class], changeNouns[terms.Class])
}

var (
	changeVerbs = [engine.Classes]string{engine.Linked: "ended ", engine.Lapsed: "resumed ", engine.NeverLinked: "brought "}
	changeNouns = [engine.Classes]string{engine.Linked: "link", engine.Lapsed: "lapsed link", engine.NeverLinked: "new link"}
)

func (s *State) historyFact(pair graph.Edge) string {
	link, steps := s.history.Link(pair), s.history.Step()
	if link == nil {
		return " have not linked in " + counted(steps, "step")
	}
	if ago := steps - int(link.Latest.Last); ago > 0 {
		return " have not been linked for " + counted(ago, "step")
	}
	if run := link.Latest.Last - link.Latest.First + 1; run > 2 {
		return " have been linked for " + counted(run, "step") + " in a row"
	}
	steps = min(steps, 10)
	links := bits.OnesCount64(s.summarise(link).steps & below(int32(steps)))
	return " were linked at " + strconv.Itoa(links) + " of the last " + counted(steps, "step")
}

func activityFact(_ int32, n *nodeState) string {
	if n.idle > 0 {
		return " has had no link in the last " + counted(n.idle, "step")
	}
	return " has " + counted(n.links, "link") + " now"
}

func growthFact(_ int32, n *nodeState) string {
	if n.sinceNew > 0 {
		return " has gained no partner in the last " + counted(n.sinceNew, "step")
	}
	return " gained " + counted(n.gained, "partner") + " at the last step"
}

func counted[T int | int32](n T, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(int(n)) + " " + noun + "s"
}

// Percent words a probability to two digits, and never as 0 or 100%.
func Percent(p float64) string {
	switch {
	case p < 1e-6:
		return "under 0.0001%"
	case p >= 0.995:
		return "over 99%"
	}
	return strconv.FormatFloat(100*p, 'g', 2, 64) + "%"
}
