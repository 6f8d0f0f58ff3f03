package outlook

import (
	"iter"
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Activity sums up the recent links of every known node.
type Activity struct {
	nodes       []nodeActivity // by number
	transitions transitions
	// At the newest step, a known node was absent, and first-seen nodes had over newcomersShare of the links' ends.
	someAbsent, manyNewcomers bool
}

// window is how many of the newest steps an Activity looks at: one for each bit of nodeActivity.active.
const window = 32

type nodeActivity struct {
	active     uint32  // bit k is set if the node had a link k steps before the newest
	degree     int32   // at the newest step
	firstLinks float32 // the pairs that linked for the first time, the older fading
	age        uint8   // steps since it was first seen, that one included, up to window
	present    bool
}

// Nodes are forecast in two groups: those without a link at the newest step, and those with one.
const groups = 2

func (n nodeActivity) group() int { return int(n.active & 1) }

// firstLinkWeights are those of a pair's first link, by its age in steps.
var firstLinkWeights = func() (weights [window]float32) {
	for age := range weights {
		weights[age] = float32(math.Pow(firstLinkDecay, float64(age)))
	}
	return weights
}()

// NewActivity takes O(nodes + ever-linked pairs). Each of the newest step's links counts towards
// the degree of both its nodes, and once more if it is among those that go both ways.
func NewActivity(h *engine.History, bothWays iter.Seq[graph.Edge]) *Activity {
	a, step := make([]nodeActivity, h.Nodes()), int32(h.Step())
	for node := range int32(len(a)) {
		seen := h.Seen(node)
		a[node] = nodeActivity{age: uint8(min(step-seen.First+1, window)), present: seen.Last == step}
	}
	batch, links := make([]pairActivity, 0, scatterPairs), make([]*engine.Link, 0, scatterPairs)
	for node := range int32(len(a)) {
		row := h.Row(node)
		for i := range row {
			if step-row[i].Latest.Last >= window {
				continue
			}
			batch, links = append(batch, pairActivity{Edge: graph.Edge{U: node, V: row[i].Other()}}), append(links, &row[i])
			if len(batch) == scatterPairs {
				addPairs(a, h, batch, links)
				batch, links = batch[:0], links[:0]
			}
		}
	}
	addPairs(a, h, batch, links)
	for link := range bothWays {
		a[link.U].degree++
		a[link.V].degree++
	}
	return summarise(a)
}

func summarise(nodes []nodeActivity) *Activity {
	a := &Activity{nodes: nodes, transitions: countTransitions(nodes)}
	var ends, newcomersEnds float64
	for _, n := range nodes {
		a.someAbsent, ends = a.someAbsent || !n.present, ends+float64(n.degree)
		if n.age == 1 {
			newcomersEnds += float64(n.degree)
		}
	}
	a.manyNewcomers = newcomersEnds > newcomersShare*ends
	return a
}

// pairActivity is what a pair adds to each of its nodes.
type pairActivity struct {
	graph.Edge
	active    uint32
	firstLink float32
}

// addPairs completes some pairs from their links and adds them, in loops so short that their waits for memory overlap.
func addPairs(nodes []nodeActivity, h *engine.History, pairs []pairActivity, links []*engine.Link) {
	h.PrefetchRuns(links)
	for i, link := range links {
		pairs[i].active, pairs[i].firstLink = recentRuns(h, link)
	}
	for _, p := range pairs {
		nodes[p.U].add(p)
		nodes[p.V].add(p)
	}
}

func (n *nodeActivity) add(p pairActivity) {
	n.active |= p.active
	n.degree += int32(p.active & 1)
	n.firstLinks += p.firstLink
}

// recentRuns returns what a pair adds to the active and the firstLinks of its nodes.
func recentRuns(h *engine.History, link *engine.Link) (active uint32, firstLink float32) {
	step, age := int32(h.Step()), int32(0)
	for run := range h.Runs(link) {
		age = step - run.First
		active |= uint32(uint64(1)<<min(age+1, window) - uint64(1)<<min(step-run.Last, window))
		if age >= window {
			return active, 0
		}
	}
	return active, firstLinkWeights[age]
}
