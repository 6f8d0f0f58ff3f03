package engine

import (
	"iter"

	"github.com/linkcast/linkcast/internal/graph"
)

// DescendsFrom reports whether h is ancestor, or was made from it by adding steps.
func (h *History) DescendsFrom(ancestor *History) bool {
	return h.settings == ancestor.settings && h.passesThrough(ancestor.Step(), ancestor.tip())
}

func (h *History) tip() *decision {
	if h.Step() == 0 {
		return nil
	}
	return h.steps[h.Step()-1]
}

func (h *History) passesThrough(step int, d *decision) bool {
	return step == 0 || step <= h.Step() && h.steps[step-1] == d
}

// Since yields the history as it was after each step that follows ancestor,
// ending with h itself. A nil ancestor starts from the beginning, as does one
// that h does not descend from. Each step costs one Extend.
func (h *History) Since(ancestor *History) iter.Seq[*History] {
	return func(yield func(*History) bool) {
		at := ancestor
		if at == nil || !h.DescendsFrom(at) {
			at = NewHistory(h.settings)
		}
		if at.Step() == h.Step() {
			return
		}
		for _, edges := range h.edgesBetween(at.Step()+1, h.Step()-1) {
			s := h.sceneAt(at.Step()+1, func(int) bool { return true })
			s.edges = edges
			if at = at.extend(s, h.steps[at.Step()]); !yield(at) {
				return
			}
		}
		yield(h)
	}
}

// sceneAt recovers the wanted nodes of a past step from the tracks, without edges.
func (h *History) sceneAt(step int, wanted func(node int) bool) scene {
	s := scene{step: step, temperature: h.steps[step-1].temperature}
	for node, track := range h.tracks {
		if track = until(track, step); len(track) > 0 && int(track[len(track)-1].step) == step && wanted(node) {
			s.nodes, s.points = append(s.nodes, int32(node)), append(s.points, track[len(track)-1])
		}
	}
	return s
}

// edgesBetween recovers the edges of the steps first to last from the runs.
func (h *History) edgesBetween(first, last int) [][]graph.Edge {
	if first > last {
		return nil
	}
	edges := make([][]graph.Edge, last-first+1)
	for node, row := range h.rows {
		for i := range row {
			for run := range h.Runs(&row[i]) {
				for step := max(int(run.First), first); step <= min(int(run.Last), last); step++ {
					edges[step-first] = append(edges[step-first], graph.Edge{U: int32(node), V: row[i].other})
				}
			}
		}
	}
	return edges
}
