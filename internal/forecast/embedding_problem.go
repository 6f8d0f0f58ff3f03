package forecast

import (
	"math"

	"github.com/linkcast/linkcast/internal/embed"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

const placesPerTask = 4096

// problem says what is embedded. Supplied coordinates are held, and the snapshot
// is fitted round them. Without any, the recent links are embedded, and nodes
// start from where they last were.
func (v *View) problem(n numbering, supplied *graph.Embedding) embed.Problem {
	p := embed.Problem{
		Nodes:   len(n.present),
		Step:    v.Step() + 1,
		Sides:   v.sides(n),
		Start:   make([]embed.Position, len(n.present)),
		Anchors: make([]embed.Anchor, len(n.present)),
	}
	if len(supplied.Nodes) > 0 {
		p.Edges, p.Temperature = graph.Renumber(n.edges, n.place), supplied.Temperature
		placeOf := n.placeFinder()
		for _, at := range supplied.Nodes {
			place := placeOf(at.ID)
			p.Start[place], p.Anchors[place] = embed.Position{LogScale: graph.LogScale(at.R, supplied.Radius), Theta: at.Theta}, embed.Fixed
		}
		return p
	}
	var settled []bool
	parallel.Do(
		func() { p.Edges, p.Weights = v.recentLinks(n) },
		func() { settled = v.settledNodes(n) },
	)
	p.LogChiOffset = v.logChiOffset()
	parallel.Ranges(len(n.present), placesPerTask, func(from, to int) {
		for place := from; place < to; place++ {
			node := n.present[place]
			if int(node) >= v.history.Nodes() {
				continue
			}
			p.Start[place], p.Anchors[place] = embed.Position(v.history.Position(node)), embed.Changed
			if settled[node] {
				p.Anchors[place] = embed.Settled
			}
		}
	})
	return p
}

// settledNodes marks the nodes whose links are much the same in the coming snapshot as in
// the last. None is settled after supplied coordinates, which may not suit the links.
func (v *View) settledNodes(n numbering) []bool {
	settled := make([]bool, len(n.place))
	if v.Step() == 0 || v.Report().Embedding.Source != Computed {
		return settled
	}
	nodes := make([]struct{ links, changes int32 }, len(n.place))
	change := func(e graph.Edge) {
		nodes[e.U].changes++
		nodes[e.V].changes++
	}
	last := v.history.Edges()
	for _, e := range n.edges {
		for ; len(last) > 0 && last[0].Compare(e) < 0; last = last[1:] {
			change(last[0])
		}
		if len(last) > 0 && last[0] == e {
			last = last[1:]
		} else {
			change(e)
		}
	}
	for _, e := range last {
		change(e)
	}
	for _, e := range n.edges {
		nodes[e.U].links++
		nodes[e.V].links++
	}
	for node, count := range nodes {
		settled[node] = float32(count.changes) <= embed.ChangedShare*float32(count.links)
	}
	return settled
}

// recentLinks returns an exponentially weighted mean of the snapshots, the
// coming one included, between places among the present nodes.
func (v *View) recentLinks(n numbering) (edges []graph.Edge, weights []float32) {
	step, newest := v.Step()+1, v.newestWeight(n)
	faded := make([]float64, step+1) // by age: the weight of all snapshots at least so old
	for age := range faded {
		faded[age] = math.Pow(1-newest, float64(age))
	}
	room := len(n.edges) + len(v.history.Edges())/2
	edges, weights = make([]graph.Edge, 0, room), make([]float32, 0, room)
	for m := range v.history.PairOutcomes(n.present, n.edges) {
		weight := 0.0
		if m.Linked {
			weight = newest
		}
		if m.Link != nil {
			for run := range v.history.Runs(m.Link) {
				age := step - int(run.Last)
				if faded[age] < minLinkWeight/100 {
					break
				}
				weight += faded[age] - faded[step-int(run.First)+1]
			}
		}
		weight /= 1 - faded[step]
		if weight >= minLinkWeight {
			edges, weights = append(edges, m.Edge), append(weights, float32(min(weight, 1)))
		}
	}
	// In a loop of their own, these scattered reads overlap.
	parallel.Ranges(len(edges), placesPerTask, func(from, to int) {
		for k, e := range edges[from:to] {
			edges[from+k] = graph.Edge{U: n.place[e.U], V: n.place[e.V]}
		}
	})
	return edges, weights
}

// newestWeight grows with the share of the last step's links that are still
// there. Where links last, the newest snapshot says all that the others do; where
// they come and go, each snapshot is only a sample of who deals with whom.
func (v *View) newestWeight(n numbering) float64 {
	if v.Step() == 0 {
		return 1
	}
	lasted, possible, current := 0.5, 1.0, n.edges
	for _, e := range v.history.Edges() {
		if n.place[e.U] < 0 || n.place[e.V] < 0 {
			continue
		}
		for len(current) > 0 && current[0].Compare(e) < 0 {
			current = current[1:]
		}
		possible++
		if len(current) > 0 && current[0] == e {
			lasted++
		}
	}
	return minNewestWeight + (1-minNewestWeight)*lasted/possible
}
