package engine

import (
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// Rewind is a cheaper AsOf, for looking at some pairs as they were a few steps ago. It
// takes O(steps + later positions + ever-linked pairs). The result must not be extended, and
// has no terms for an ever-linked pair until that has been given to RestoreGOld.
func (h *History) Rewind(step int) *History {
	past := NewHistory(h.settings)
	for i, record := range h.steps[:step] {
		past.addStep(PreparedFrame{Step: i + 1}, record)
	}
	past.trajectories, past.present = make([][]Point, 0, h.Nodes()), make([]int32, 0, len(h.present))
	for node, trajectory := range h.trajectories { // nodes are numbered as they arrive
		for len(trajectory) > 0 && int(trajectory[len(trajectory)-1].step) > step {
			trajectory = trajectory[:len(trajectory)-1]
		}
		if len(trajectory) == 0 {
			break
		}
		past.trajectories = append(past.trajectories, trajectory)
		if int(trajectory[len(trajectory)-1].step) == step {
			past.present = append(past.present, int32(node))
		}
	}
	past.sides = slices.Clone(h.sides[:min(len(h.sides), past.Nodes())])
	for node, record := range past.sides {
		if int(record.step) > step {
			past.sides[node] = sideRecord{}
		}
	}
	past.seal()
	past.rewindLinks(h)
	return past
}

// rewindLinks takes the links up to h's newest step from a descendant, without their g_old.
func (h *History) rewindLinks(descendant *History) {
	step := int32(h.Step())
	h.runs, h.rows, h.edges = slices.Clip(descendant.runs), make([][]Link, h.Nodes()), make([]graph.Edge, 0, len(descendant.edges))
	links := make([]Link, 0, descendant.links)
	for node := range h.rows {
		first := len(links)
		for _, link := range descendant.rows[node] {
			for link.Latest.First > step && link.earlier >= 0 {
				link.Latest, link.earlier = h.runs[link.earlier].Run, h.runs[link.earlier].earlier
			}
			if link.Latest.First > step {
				continue
			}
			if link.Latest.Last >= step {
				link.Latest.Last = step
				h.edges = append(h.edges, graph.Edge{U: int32(node), V: link.other})
			}
			link.gOld = ewma{}
			links = append(links, link)
		}
		h.rows[node] = slices.Clip(links[first:])
	}
	h.links = len(links)
}

// RestoreGOld gives a pair its terms in the result of Rewind, in O(1/β). It changes no
// other History. Calls for different pairs may run at the same time.
func (h *History) RestoreGOld(pair graph.Edge) {
	if link := h.Link(pair); link != nil && link.gOld == (ewma{}) {
		link.gOld = h.old.resumeEWMA(pair, ewma{}, 0)
	}
}

// PresentSince returns, ascending, the nodes that have been present at every step from the given one on.
func (h *History) PresentSince(step int) []int32 {
	steps := h.Step() - step + 1
	return slices.DeleteFunc(slices.Clone(h.present), func(node int32) bool {
		trajectory := h.trajectories[node]
		return len(trajectory) < steps || int(trajectory[len(trajectory)-steps].step) != step
	})
}
