package engine

import (
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
)

// Revision identifies one step of one line of histories, without keeping any of
// them in memory. The zero value is the start of all lines.
type Revision struct {
	step   int
	record *stepRecord
}

// Step is the revision's step.
func (r Revision) Step() int { return r.step }

// Revision identifies the newest step.
func (h *History) Revision() Revision {
	if h.Step() == 0 {
		return Revision{}
	}
	return Revision{h.Step(), h.steps[h.Step()-1]}
}

// RevisionAt identifies a step from 1 to the newest.
func (h *History) RevisionAt(step int) Revision { return Revision{step, h.steps[step-1]} }

// Includes reports whether h has a revision among its steps.
func (h *History) Includes(r Revision) bool {
	return r.step == 0 || r.step <= h.Step() && h.steps[r.step-1] == r.record
}

// DescendsFrom reports whether h is ancestor, or was made from it by adding steps.
func (h *History) DescendsFrom(ancestor *History) bool {
	return h.settings == ancestor.settings && h.Includes(ancestor.Revision())
}

// AsOf returns the history as it was after a step from 0 to the newest, to the
// bit. It shares h's positions, and takes O(positions + ever-linked pairs/β).
func (h *History) AsOf(step int) *History {
	if step == h.Step() {
		return h
	}
	past := NewHistory(h.settings)
	for f := range h.Frames(1, step) {
		past.addStep(f, h.steps[f.Step-1])
	}
	past.sharePositions(h)
	past.seal()
	past.runs = slices.Clip(h.runs)
	past.links = *past.rewindLinks(h)
	past.resumeGOld(0)
	past.weighRuns()
	return past
}

// sharePositions takes the trajectories up to h's newest step from a descendant.
func (h *History) sharePositions(descendant *History) {
	h.trajectories = make([][]Point, h.residency.nodes())
	for node := range h.trajectories {
		h.trajectories[node] = slices.Clip(until(descendant.trajectories[node], h.Step()))
	}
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
		first, last := at.Step()+1, h.Step()-1
		edges := h.edgesBetween(first, last)
		for f := range h.Frames(first, last) {
			f.Edges = edges[f.Step-first]
			at = at.clone(span(f.Nodes))
			at.addStep(f, h.steps[f.Step-1])
			at.sharePositions(h)
			at.seal()
			at.addLinks(f)
			if !yield(at) {
				return
			}
		}
		yield(h)
	}
}

// Frames recovers the steps first to last from the trajectories, without their
// edges. It takes O(nodes) to start, and then time by each frame's size.
func (h *History) Frames(first, last int) iter.Seq[PreparedFrame] {
	return func(yield func(PreparedFrame) bool) {
		rest := make([][]Point, h.Nodes())           // by node: its positions still to come
		due := make([][]int32, max(last-first+1, 0)) // by step: the nodes whose next position is there
		schedule := func(node int32, points []Point) {
			rest[node] = points
			if len(points) > 0 && int(points[0].step) <= last {
				at := int(points[0].step) - first
				due[at] = append(due[at], node)
			}
		}
		for node, trajectory := range h.trajectories {
			schedule(int32(node), after(trajectory, first-1))
		}
		for step := first; step <= last; step++ {
			nodes := due[step-first]
			due[step-first] = nil
			slices.Sort(nodes)
			if step < last { // most of them will be there
				due[step+1-first] = slices.Grow(due[step+1-first], len(nodes))
			}
			f := PreparedFrame{Step: step, Nodes: nodes, Points: make([]Point, len(nodes)), Temperature: h.steps[step-1].temperature}
			for i, node := range nodes {
				f.Points[i] = rest[node][0]
				schedule(node, rest[node][1:])
			}
			f.Sides = h.sidesAt(step, nodes)
			if !yield(f) {
				return
			}
		}
	}
}

// EdgesAt returns the links of a step from 1 to the newest, sorted. Any but the newest takes O(ever-linked pairs).
func (h *History) EdgesAt(step int) []graph.Edge {
	if step == h.Step() {
		return h.Edges()
	}
	return h.edgesBetween(step, step)[0]
}

// edgesBetween recovers the edges of the steps first to last from the runs.
func (h *History) edgesBetween(first, last int) [][]graph.Edge {
	if first > last {
		return nil
	}
	edges := make([][]graph.Edge, last-first+1)
	for node := range int32(h.Nodes()) {
		row := h.links.row(node)
		for i := range row {
			for run := range h.Runs(&row[i]) {
				if int(run.Last) < first {
					break
				}
				for step := max(int(run.First), first); step <= min(int(run.Last), last); step++ {
					edges[step-first] = append(edges[step-first], graph.Edge{U: node, V: row[i].other})
				}
			}
		}
	}
	return edges
}
