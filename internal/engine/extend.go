package engine

import (
	"slices"

	"github.com/linkcast/linkcast/internal/parallel"
)

// Extend returns the history after one more step, whose fit (nil for none) is
// already known. It takes O(steps + nodes + ever-linked pairs), so many steps in a
// row should go through a Builder.
func (h *History) Extend(frame Frame, fit *Parameters) *History {
	return h.ExtendPrepared(frame.Prepare(h.Step()+1), fit)
}

// ExtendPrepared is Extend for a frame that has been prepared as the next step.
func (h *History) ExtendPrepared(f PreparedFrame, fit *Parameters) *History {
	next := h.clone(span(f.Nodes))
	next.addStep(f, &stepRecord{f.Temperature, fit})
	next.addPositions(f)
	next.seal()
	next.addLinks(f)
	return next
}

// clone returns a copy that steps can be added to, with room for so many nodes, in O(nodes).
func (h *History) clone(nodes int) *History {
	nodes = max(nodes, h.Nodes())
	c := &History{
		settings: h.settings, steps: slices.Clip(h.steps), parameters: h.parameters, fitted: h.fitted,
		old: h.old, served: h.served, paper: h.paper,
		present: h.present, positions: h.positions, runs: h.runs, groupedRuns: h.groupedRuns,
		trajectories: append(make([][]Point, 0, nodes), h.trajectories...),
		links:        linkTable{slices.Clone(h.links.blocks), h.links.pairs, h.links.edges},
		sides:        slices.Clone(h.sides),
		residency:    h.residency.Clone(),
	}
	for _, r := range c.recurrences() {
		r.Rules = slices.Clip(r.Rules)
	}
	if h.extended.Swap(true) {
		c.runs = slices.Clip(c.runs)
		for node, trajectory := range c.trajectories {
			c.trajectories[node] = slices.Clip(trajectory)
		}
	}
	return c
}

func (h *History) recurrences() [3]*Recurrence { return [3]*Recurrence{&h.old, &h.served, &h.paper} }

// addStep adds all of a step but its positions and links, in amortised O(recently present nodes).
func (h *History) addStep(f PreparedFrame, record *stepRecord) {
	h.addRecord(record)
	h.present, h.links.edges = f.Nodes, f.Edges
	h.positions += len(f.Nodes)
	h.links.grow(span(f.Nodes))
	h.residency.Admit(f.Step, f.Nodes)
	h.addSides(f)
}

// addRecord smooths a step's fit into the parameters, and lengthens the recurrences.
func (h *History) addRecord(record *stepRecord) {
	h.steps = append(h.steps, record)
	unsmoothed := h.parameters
	switch {
	case record.fit == nil:
	case h.fitted:
		unsmoothed, h.parameters = *record.fit, h.parameters.toward(*record.fit, h.settings.Smoothing)
	default:
		unsmoothed, h.parameters, h.fitted = *record.fit, *record.fit, true
	}
	h.old.addRule(record.temperature, h.parameters)
	h.served.addRule(record.temperature, h.parameters)
	h.paper.addRule(record.temperature, unsmoothed)
	if h.Step() == 1 {
		h.paper.Rules[1].OneMinusOmega2 = 0 // the paper's C first moves after the fit of step 2
	}
}

func (h *History) addPositions(f PreparedFrame) {
	h.trajectories = padded(h.trajectories, span(f.Nodes), nil)
	parallel.Ranges(len(f.Nodes), nodesPerTask, func(from, to int) {
		for i, node := range f.Nodes[from:to] {
			h.trajectories[node] = append(h.trajectories[node], f.Points[from+i])
		}
	})
}

// seal derives what replays and Φ need, once the last step and its positions are in. It takes O(steps).
func (h *History) seal() {
	h.decay = newDecay(h.parameters.Lambda, h.Step()+MaxHorizon)
	for _, r := range h.recurrences() {
		r.trajectories = h.trajectories
	}
}
