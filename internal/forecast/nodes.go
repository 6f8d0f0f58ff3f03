package forecast

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/outlook"
)

// NodeInfo describes a node that the network has seen, and its next step.
type NodeInfo struct {
	ID        string
	Present   bool
	FirstStep int
	LastStep  int
	outlook.Node
	Outcome *NodeOutcome // nil unless known, from View.WithOutcomes
}

// NodeOutcome is what became of a node at the step that was forecast.
type NodeOutcome struct{ Links, NewLinks int }

// NodeAnswer is the forecast for one node, with its past.
type NodeAnswer struct {
	NodeInfo
	Model   ModelName // the one that answered
	Degrees []int     // at every step from FirstStep on
	Note    string
}

// NodeOrder sorts a list of nodes. The zero value puts the best match for the text first.
type NodeOrder string

// The orders.
const (
	Quieting NodeOrder = "quieting" // the active nodes, from the least likely to stay so
	Growing  NodeOrder = "growing"  // the present nodes, from the greatest expected gain in links
)

// NodeQuery asks for up to Limit nodes whose id contains Text, in any case.
type NodeQuery struct {
	Text  string
	Order NodeOrder
	Limit int
	Model ModelName
}

// NodeList is the answer to a NodeQuery.
type NodeList struct {
	Nodes []NodeInfo
	Model ModelName // the one that answered
	Note  string
}

const (
	presenceNote = "the expected links assume that the present nodes stay and that no others come, " +
		"while the chance of any link allows for a node leaving"
	absentNodeNote = "this node is absent, so no links are expected of it; its chance of any link is the chance that it comes back with one"
	belowPairNote  = "a chance of any link that is below the chance of the node's likeliest pair means that " +
		"the network's record shows the pairs' probabilities to be too sure"
	mayLeaveNote = ", or that the node may leave"
	aboveSumNote = "a chance of any link that is above the expected links means that " +
		"the network's record shows the pairs' probabilities to be too low, or that links may come from nodes that are not here yet"
)

// Node answers for one node. An empty name asks the network's own model.
func (v *View) Node(id string, name ModelName) (NodeAnswer, error) {
	q, err := v.resolve(Query{Model: name})
	if err != nil {
		return NodeAnswer{}, err
	}
	node, err := v.names.find("id", id)
	if err != nil {
		return NodeAnswer{}, err
	}
	a := NodeAnswer{NodeInfo: v.describeNodes([]int32{node}, q.Model)[0], Model: q.Model, Degrees: v.degrees(node), Note: absentNodeNote}
	if a.Present {
		a.Note = v.NodesNote(a.NodeInfo)
	}
	return a, nil
}

// ListNodes finds or ranks nodes, in O(all nodes).
func (v *View) ListNodes(query NodeQuery) (NodeList, error) {
	if query.Order != "" && query.Order != Quieting && query.Order != Growing {
		return NodeList{}, fault.New(fault.Invalid, "invalid_sort", "sort is %.40q; use %q or %q, or leave it out", query.Order, Quieting, Growing)
	}
	q, err := v.resolve(Query{Model: query.Model})
	if err != nil {
		return NodeList{}, err
	}
	type ranked struct {
		node int32
		key  float64
	}
	keyOf := v.nodeKeys(query, v.outlooks[q.Model])
	all := func(yield func(ranked) bool) {
		for node := range int32(v.Nodes()) {
			if key, listed := keyOf(node); listed && !yield(ranked{node, key}) {
				return
			}
		}
	}
	best := least(all, query.Limit, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.node, b.node)) })
	nodes := make([]int32, len(best))
	for i, r := range best {
		nodes[i] = r.node
	}
	infos := v.describeNodes(nodes, q.Model)
	return NodeList{Nodes: infos, Model: q.Model, Note: v.NodesNote(infos...)}, nil
}

// nodeKeys returns the function that says whether a node is in a list, and by which key it is sorted there.
func (v *View) nodeKeys(query NodeQuery, forecaster *outlook.Forecaster) func(node int32) (key float64, listed bool) {
	lower := strings.ToLower(norm.NFC.String(query.Text))
	return func(node int32) (float64, bool) {
		id, at := v.names.ids[node], 0
		if lower != "" {
			at = strings.Index(strings.ToLower(norm.NFC.String(id)), lower)
		}
		switch {
		case id == query.Text && query.Order == "":
			return 0, true
		case at < 0:
			return 0, false
		case query.Order == Quieting:
			n := forecaster.Node(node)
			return n.ProbabilityActive, n.Degree > 0
		case query.Order == Growing:
			n := forecaster.Node(node)
			return float64(n.Degree) - n.ExpectedLinks, v.history.PresentAt(node, v.Step())
		default: // those that start with the text come first, and within those the shorter
			return float64(len(id) + min(at, 1)<<20), true
		}
	}
}

func (v *View) describeNodes(nodes []int32, name ModelName) []NodeInfo {
	infos := make([]NodeInfo, len(nodes))
	for i, node := range nodes {
		seen := v.history.Seen(node)
		infos[i] = NodeInfo{
			ID: v.names.ids[node], Present: int(seen.Last) == v.Step(), FirstStep: int(seen.First), LastStep: int(seen.Last), Node: v.outlooks[name].Node(node),
		}
	}
	if v.knowsNextStep() {
		v.addNodeOutcomes(infos, nodes)
	}
	return infos
}

// addNodeOutcomes counts some nodes' links at the next step, which v must know.
func (v *View) addNodeOutcomes(infos []NodeInfo, nodes []int32) {
	outcomes, place := make([]NodeOutcome, len(nodes)), engine.IndexByNode(nodes, v.later.Nodes())
	for pair := range v.later.linksAt(v.Step() + 1) {
		for _, i := range [2]int32{place[pair.Source], place[pair.Target]} {
			if i < 0 {
				continue
			}
			outcomes[i].Links++
			if v.classOf(pair) == engine.NeverLinked {
				outcomes[i].NewLinks++
			}
		}
	}
	for i := range infos {
		infos[i].Outcome = &outcomes[i]
	}
}

// NodesNote says what some nodes' figures assume, and why any of them conflict.
func (v *View) NodesNote(nodes ...NodeInfo) string {
	var notes []string
	belowPair := belowPairNote
	if !v.settings.KeepNodes {
		notes, belowPair = append(notes, presenceNote), belowPair+mayLeaveNote
	}
	if slices.ContainsFunc(nodes, func(n NodeInfo) bool { return n.Conflict == outlook.BelowPair }) {
		notes = append(notes, belowPair)
	}
	if slices.ContainsFunc(nodes, func(n NodeInfo) bool { return n.Conflict == outlook.AboveSum }) {
		notes = append(notes, aboveSumNote)
	}
	return strings.Join(notes, "; ")
}
