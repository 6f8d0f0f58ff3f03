package forecast

import (
	"context"
	"slices"

	"github.com/linkcast/linkcast/internal/embed"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/progress"
)

// placement is a step's embedding of exactly the present nodes, and how it came about.
type placement struct {
	embedding *graph.Embedding
	source    string
	warnings  []Warning
}

// place uses the supplied coordinates, if any, and computes the others.
func (v *View) place(ctx context.Context, n numbering, supplied *graph.Embedding, report progress.Func) (placement, error) {
	result := placement{embedding: &graph.Embedding{}, source: Computed}
	if supplied != nil {
		placeOf := n.placeFinder()
		absent := func(p graph.Point) bool { return placeOf(p.ID) < 0 }
		used := slices.DeleteFunc(slices.Clone(supplied.Nodes), absent)
		if ignored := len(supplied.Nodes) - len(used); ignored > 0 {
			result.warnings = append(result.warnings, newWarning(WarnUnusedCoordinates,
				"%d nodes that are not present, such as %.80q; they were ignored",
				ignored, supplied.Nodes[slices.IndexFunc(supplied.Nodes, absent)].ID))
		}
		result.embedding = &graph.Embedding{Radius: supplied.Radius, Temperature: supplied.Temperature, Nodes: used}
		if len(used) == len(n.present) {
			result.source = Supplied
			return result, nil
		}
		if len(used) > 0 {
			result.source = Completed
		}
	}

	problem := v.problem(n, result.embedding)
	problem.Progress = report
	solved, err := embed.Embed(ctx, problem)
	if err != nil {
		return placement{}, err
	}
	e := result.embedding
	if result.source == Computed {
		e.Radius, e.Temperature = solved.Radius, solved.Temperature
		if !solved.Geometric {
			result.warnings = append(result.warnings, newWarning(WarnNoGeometry, "so forecasts of new links rest on little more than degrees"))
		}
	}
	fixed := e.Nodes
	e.Nodes = make([]graph.Point, len(n.present))
	for i, place := range n.placesByID() {
		if problem.Anchors[place] == embed.Fixed {
			e.Nodes[i], fixed = fixed[0], fixed[1:]
		} else {
			at := solved.Positions[place]
			e.Nodes[i] = graph.Point{ID: n.idAt(place), R: graph.RadialCoordinate(at.LogScale, e.Radius), Theta: at.Theta}
		}
	}
	return result, nil
}
