package forecast

import (
	"context"
	"fmt"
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

// problem says what is embedded. Supplied coordinates are held; without any,
// nodes start from where they last were.
func (v *View) problem(r roster, supplied *graph.Embedding) embed.Problem {
	p := embed.Problem{
		Nodes:   len(r.present),
		Edges:   graph.Renumber(r.edges, r.place),
		Start:   make([]embed.Position, len(r.present)),
		Anchors: make([]embed.Anchor, len(r.present)),
	}
	switch {
	case len(supplied.Nodes) > 0:
		p.Temperature = supplied.Temperature
		for _, at := range supplied.Nodes {
			place := r.placeOf(at.ID)
			p.Start[place], p.Anchors[place] = embed.Position{LogScale: graph.LogScale(at.R, supplied.Radius), Theta: at.Theta}, embed.Fixed
		}
	case v.Step() > 0:
		p.Temperature = v.history.Temperature()
		for place, node := range r.present {
			if int(node) < v.history.Nodes() {
				p.Start[place], p.Anchors[place] = embed.Position(v.history.Position(node)), embed.Warm
			}
		}
	}
	return p
}
