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
	recent := v.recentLinks(n)
	p.Edges, p.Weights, p.LogChiOffset = recent.edges, recent.weights, v.logChiOffset()
	wasComputed := v.Step() > 0 && v.Report().Embedding.Source == Computed // supplied coordinates may not suit the links
	parallel.Ranges(len(n.present), placesPerTask, func(from, to int) {
		for place := from; place < to; place++ {
			if node := n.present[place]; int(node) < v.history.Nodes() {
				p.Start[place], p.Anchors[place] = embed.Position(v.history.Position(node)), embed.Changed
				if wasComputed && recent.nodes[place].settled() {
					p.Anchors[place] = embed.Settled
				}
			}
		}
	})
	return p
}

// weightedLinks is a weighted graph between places among the present nodes.
type weightedLinks struct {
	edges   []graph.Edge
	weights []float32
	nodes   []linkChange
}

// linkChange sums over a node's links.
type linkChange struct {
	weight  float32
	changes int32 // links that begin or end with the coming snapshot
}

func (c linkChange) settled() bool { return float32(c.changes) <= embed.ChangedShare*c.weight }

// recentLinks returns an exponentially weighted mean of the snapshots, the coming one included.
func (v *View) recentLinks(n numbering) weightedLinks {
	step, newest := v.Step()+1, v.newestWeight(n)
	faded := make([]float64, step+1) // by age: the weight of all snapshots at least so old
	for age := range faded {
		faded[age] = math.Pow(1-newest, float64(age))
	}
	room := len(n.edges) + len(v.history.Edges())/2
	links := weightedLinks{make([]graph.Edge, 0, room), make([]float32, 0, room), make([]linkChange, len(n.present))}
	for m := range v.history.PairOutcomes(n.present, n.edges) {
		weight, wasLinked := 0.0, false
		if m.Linked {
			weight = newest
		}
		if m.Link != nil {
			for run := range v.history.Runs(m.Link) {
				age := step - int(run.Last)
				wasLinked = wasLinked || age == 1
				if faded[age] < minLinkWeight/100 {
					break
				}
				weight += faded[age] - faded[step-int(run.First)+1]
			}
		}
		weight = min(weight/(1-faded[step]), 1)
		e := graph.Edge{U: n.place[m.U], V: n.place[m.V]}
		if weight >= minLinkWeight {
			links.edges, links.weights = append(links.edges, e), append(links.weights, float32(weight))
			links.nodes[e.U].weight += float32(weight)
			links.nodes[e.V].weight += float32(weight)
		}
		if m.Linked != wasLinked {
			links.nodes[e.U].changes++
			links.nodes[e.V].changes++
		}
	}
	for _, e := range v.history.Edges() { // the links of nodes that have left
		if u, v := n.place[e.U], n.place[e.V]; (u < 0) != (v < 0) {
			links.nodes[max(u, v)].changes++
		}
	}
	return links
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
