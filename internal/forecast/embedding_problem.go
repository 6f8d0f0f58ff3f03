package forecast

import (
	"math"

	"github.com/linkcast/linkcast/internal/embed"
	"github.com/linkcast/linkcast/internal/graph"
)

// problem says what is embedded. Supplied coordinates are held, and the snapshot
// is fitted round them. Without any, the recent links are embedded, and nodes
// start from where they last were.
func (v *View) problem(n numbering, supplied *graph.Embedding) embed.Problem {
	p := embed.Problem{
		Nodes:   len(n.present),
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
	p.Edges, p.Weights = v.recentLinks(n)
	p.LogChiOffset = v.logChiOffset()
	for place, node := range n.present {
		if int(node) < v.history.Nodes() {
			p.Start[place], p.Anchors[place] = embed.Position(v.history.Position(node)), embed.Warm
		}
	}
	return p
}

// recentLinks returns an exponentially weighted mean of the snapshots, the
// coming one included, between places among the present nodes.
func (v *View) recentLinks(n numbering) (edges []graph.Edge, weights []float32) {
	step, newest := v.Step()+1, v.newestWeight(n)
	faded := make([]float64, step+1) // by age: the weight of all snapshots at least so old
	for age := range faded {
		faded[age] = math.Pow(1-newest, float64(age))
	}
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
			edges = append(edges, graph.Edge{U: n.place[m.U], V: n.place[m.V]})
			weights = append(weights, float32(min(weight, 1)))
		}
	}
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
