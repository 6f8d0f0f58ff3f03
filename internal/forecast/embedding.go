package forecast

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/embed"
	"github.com/linkcast/linkcast/internal/graph"
)

// placement is a step's embedding of exactly the present nodes, and how it came about.
type placement struct {
	embedding *graph.Embedding
	source    string
	warnings  []string
}

// place uses the supplied coordinates, if any, and computes the others.
func (v *View) place(ctx context.Context, r roster, supplied *graph.Embedding) (placement, error) {
	result := placement{embedding: &graph.Embedding{}, source: Computed}
	if supplied != nil {
		absent := func(p graph.Point) bool { return r.placeOf(p.ID) < 0 }
		used := slices.DeleteFunc(slices.Clone(supplied.Nodes), absent)
		if ignored := len(supplied.Nodes) - len(used); ignored > 0 {
			result.warnings = append(result.warnings, fmt.Sprintf(
				"the embedding has coordinates for %d nodes that are not present, such as %.80q; they were ignored",
				ignored, supplied.Nodes[slices.IndexFunc(supplied.Nodes, absent)].ID))
		}
		result.embedding = &graph.Embedding{Radius: supplied.Radius, Temperature: supplied.Temperature, Nodes: used}
		if len(used) == len(r.present) {
			result.source = Supplied
			return result, nil
		}
		if len(used) > 0 {
			result.source = Completed
		}
	}

	problem := v.problem(r, result.embedding)
	solved, err := embed.Embed(ctx, problem)
	if err != nil {
		return placement{}, err
	}
	e := result.embedding
	if result.source == Computed {
		e.Radius, e.Temperature = solved.Radius, solved.Temperature
		if !solved.Geometric {
			result.warnings = append(result.warnings, "the graph shows no geometry, so forecasts of new links rest on little more than degrees")
		}
	}
	for place, at := range solved.Positions {
		if problem.Anchors[place] != embed.Fixed {
			e.Nodes = append(e.Nodes, graph.Point{ID: r.names.ids[r.present[place]], R: graph.RadialCoordinate(at.LogScale, e.Radius), Theta: at.Theta})
		}
	}
	slices.SortFunc(e.Nodes, func(a, b graph.Point) int { return strings.Compare(a.ID, b.ID) })
	return result, nil
}

// problem says what is embedded. Supplied coordinates are held, and the snapshot
// is fitted round them. Without any, the recent links are embedded, and nodes
// start from where they last were.
func (v *View) problem(r roster, supplied *graph.Embedding) embed.Problem {
	p := embed.Problem{
		Nodes:   len(r.present),
		Start:   make([]embed.Position, len(r.present)),
		Anchors: make([]embed.Anchor, len(r.present)),
	}
	if len(supplied.Nodes) > 0 {
		p.Edges, p.Temperature = graph.Renumber(r.edges, r.place), supplied.Temperature
		for _, at := range supplied.Nodes {
			place := r.placeOf(at.ID)
			p.Start[place], p.Anchors[place] = embed.Position{LogScale: graph.LogScale(at.R, supplied.Radius), Theta: at.Theta}, embed.Fixed
		}
		return p
	}
	p.Edges, p.Weights = v.recentLinks(r)
	for place, node := range r.present {
		if int(node) < v.history.Nodes() {
			p.Start[place], p.Anchors[place] = embed.Position(v.history.Position(node)), embed.Warm
		}
	}
	return p
}

const (
	// leastNewestWeight is the newest snapshot's weight when no link lasts.
	leastNewestWeight = 0.3
	// faintestLink is the weight below which a past link is left out.
	faintestLink = 0.02
)

// recentLinks returns an exponentially weighted mean of the snapshots, the
// roster's included, between places among the present nodes.
func (v *View) recentLinks(r roster) (edges []graph.Edge, weights []float32) {
	step, newest := v.Step()+1, v.newestWeight(r)
	faded := make([]float64, step+1) // by age: the weight of all snapshots at least so old
	for age := range faded {
		faded[age] = math.Pow(1-newest, float64(age))
	}
	for m := range v.history.PairOutcomes(r.present, r.edges) {
		weight := 0.0
		if m.Linked {
			weight = newest
		}
		if m.Link != nil {
			for run := range v.history.Runs(m.Link) {
				age := step - int(run.Last)
				if faded[age] < faintestLink/100 {
					break
				}
				weight += faded[age] - faded[step-int(run.First)+1]
			}
		}
		if weight /= 1 - faded[step]; weight >= faintestLink {
			edges = append(edges, graph.Edge{U: r.place[m.U], V: r.place[m.V]})
			weights = append(weights, float32(min(weight, 1)))
		}
	}
	return edges, weights
}

// newestWeight grows with the share of the last step's links that are still
// there. Where links last, the newest snapshot says all that the others do; where
// they come and go, each snapshot is only a sample of who deals with whom.
func (v *View) newestWeight(r roster) float64 {
	if v.Step() == 0 {
		return 1
	}
	lasted, possible, current := 0.5, 1.0, r.edges
	for _, e := range v.history.Edges() {
		if r.place[e.U] < 0 || r.place[e.V] < 0 {
			continue
		}
		for len(current) > 0 && current[0].Compare(e) < 0 {
			current = current[1:]
		}
		if possible++; len(current) > 0 && current[0] == e {
			lasted++
		}
	}
	return leastNewestWeight + (1-leastNewestWeight)*lasted/possible
}
