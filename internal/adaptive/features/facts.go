package features

import (
	"math"
	"math/bits"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Subject is a pair of which facts are to be stated, with what has been found out about it.
type Subject struct {
	Pair   graph.Edge
	Link   *engine.Link // nil if it has never linked
	Terms  engine.Terms
	Shared int      // from its Description
	IDs    []string // by node
}

// Fact adds the plainest fact about a pair that belongs to a factor, with each number beside
// its node's id. It claims no direction: which way the fact counts is for the model to say.
func (s *State) Fact(t Text, factor Factor, of *Subject) Text {
	u, v := of.Pair.U, of.Pair.V
	both := func(t Text) Text { return t.Add(of.IDs[u], " and ", of.IDs[v]) }
	each := func(t Text, fact func(*State, Text, int32) Text) Text {
		return fact(s, fact(s, t.Add(of.IDs[u]), u).Add(", and ", of.IDs[v]), v)
	}
	switch factor {
	case PairHistory:
		return s.historyFact(both(t), of.Link)
	case Geometry:
		tenths := int(math.Round(s.nodes[u].angle(&s.nodes[v]) * 1800 / math.Pi))
		return both(t).Add(" are ").number(tenths / 10).Add(".").number(tenths % 10).
			Add("° apart in the embedding, and geometry alone gives them ").Percent(of.Terms.PGeom())
	case SharedPartners:
		if s.history.Bipartite() {
			return both(t).Add(" are joined by about ").count(of.Shared, "path").Add(" of three links")
		}
		return both(t).Add(" have ").count(of.Shared, "partner").Add(" in common")
	case NodeActivity:
		return each(t, (*State).activityFact)
	case NewPartners:
		return each(t, (*State).growthFact)
	case LinkTurnover:
		return each(t.Add("at the last step "), (*State).turnoverFact)
	case NodeStanding:
		return each(t.Add("so far "), (*State).standingFact)
	case PartnerActivity:
		return each(t, (*State).partnerFact)
	case Cycle:
		if s.period == 0 {
			return t.Add("the last ").count(len(s.activity.links), "step").Add(" show no cycle")
		}
		return each(t.Add("activity repeats every ").count(s.period, "step").Add("; one cycle before the next step "), (*State).cycleFact)
	case TwoSides:
		if a, b := s.nodes[u].side, s.nodes[v].side; a != 0 && a == b {
			return both(t).Add(" are on one side of a two-sided network, and 0 links so far have stayed within a side")
		}
		return both(t).Add(" are not on the same one of 2 sides")
	}
	for _, e := range s.extensions {
		if slices.ContainsFunc(s.set[e.from:e.to], func(f Feature) bool { return f.Factor == factor }) {
			return t.Add(e.Fact(factor, of.Pair, of.IDs))
		}
	}
	class := of.Terms.Class
	return t.Add("across the network, the last step ", changeVerbs[class]).count(s.changes[class], changeNouns[class])
}

var (
	changeVerbs = [engine.Classes]string{engine.Linked: "ended ", engine.Lapsed: "resumed ", engine.NeverLinked: "brought "}
	changeNouns = [engine.Classes]string{engine.Linked: "link", engine.Lapsed: "lapsed link", engine.NeverLinked: "new link"}
)

func (s *State) historyFact(t Text, link *engine.Link) Text {
	steps := s.history.Step()
	if link == nil {
		return t.Add(" have not linked in ").count(steps, "step")
	}
	if ago := steps - int(link.Latest.Last); ago > 0 {
		return t.Add(" have not been linked for ").count(ago, "step")
	}
	if run := int(link.Latest.Last - link.Latest.First + 1); run > 2 {
		return t.Add(" have been linked for ").count(run, "step").Add(" in a row")
	}
	steps = min(steps, 10)
	links := bits.OnesCount64(s.summarise(link).steps & below(int32(steps)))
	return t.Add(" were linked at ").number(links).Add(" of the last ").count(steps, "step")
}

func (s *State) activityFact(t Text, node int32) Text {
	n := &s.nodes[node]
	if n.idle > 0 {
		return t.Add(" has had no link in the last ").count(int(n.idle), "step")
	}
	return t.Add(" has ").count(int(n.links), "link").Add(" now")
}

func (s *State) growthFact(t Text, node int32) Text {
	n := &s.nodes[node]
	if n.sinceNew > 0 {
		return t.Add(" has gained no partner in the last ").count(int(n.sinceNew), "step")
	}
	return t.Add(" gained ").count(int(n.gained), "partner").Add(" at the last step")
}

func (s *State) turnoverFact(t Text, node int32) Text {
	return t.Add(" ended ").count(int(s.nodes[node].ended), "link").Add(" and resumed ").number(int(s.nodes[node].returned))
}

func (s *State) standingFact(t Text, node int32) Text {
	return t.Add(" has had ").count(s.neighbours.degree(node), "partner")
}

func (s *State) partnerFact(t Text, node int32) Text {
	partners := math.Expm1(2 * float64(s.nodes[node].features[neighbourSize]))
	return t.Add("'s usual partner has had about ").count(int(math.Round(partners)), "partner")
}

func (s *State) cycleFact(t Text, node int32) Text {
	return t.Add(" had ").count(int(s.nodes[node].inCycle), "link")
}
