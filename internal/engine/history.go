package engine

import (
	"math"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/linkcast/linkcast/internal/graph"
)

// History is a network's record up to some step. It is immutable: Extend returns
// a new one that shares most of its memory. Slices that it returns must not be changed.
type History struct {
	settings   Settings
	steps      []*decision // one a step; also tells which histories descend from which
	parameters Parameters
	fitted     bool
	decay      decayTable

	old, served, paper recurrence

	present []int32
	edges   []graph.Edge
	tracks  [][]point // by node: its position at each step at which it was present
	rows    [][]Link  // by lesser node, sorted by the greater
	runs    []pastRun

	seating       seating
	points, links int // totals over tracks and rows

	// extended is set by the first Extend, which appends to tracks and runs in
	// place, beyond what this History reads. Any later one must copy them.
	extended atomic.Bool
}

// decision is what a step took besides its nodes and edges.
type decision struct {
	temperature float64
	fit         *Parameters
}

// NewHistory returns a network with no steps.
func NewHistory(settings Settings) *History {
	h := &History{
		settings:   settings,
		parameters: prior,
		old:        newRecurrence(settings.Beta),
		served:     newRecurrence(settings.Beta),
		paper:      newRecurrence(1),
	}
	if settings.Pinned != nil {
		h.parameters = *settings.Pinned
	}
	return h
}

// Extend returns the history after one more step, whose fit (nil for none) is
// already known. It takes O(nodes + ever-linked pairs), plus a replay for each first link.
func (h *History) Extend(frame Frame, fit *Parameters) *History {
	return h.extend(frame.scene(h.Step()+1), &decision{frame.Temperature, fit})
}

func (h *History) extend(s scene, d *decision) *History {
	size := max(h.Nodes(), s.span())
	next := &History{
		settings: h.settings,
		steps:    append(slices.Clip(h.steps), d),
		present:  s.nodes,
		edges:    s.edges,
		tracks:   make([][]point, size),
		rows:     make([][]Link, size),
		runs:     h.runs,
		points:   h.points + len(s.nodes),
		links:    h.links,
	}
	next.adopt(h, d)
	next.seating, _ = h.seating.admit(s.step, s.nodes, h.Nodes())
	copy(next.tracks, h.tracks)
	copy(next.rows, h.rows)
	if h.extended.Swap(true) {
		next.runs = slices.Clip(next.runs)
		for node, track := range next.tracks {
			next.tracks[node] = slices.Clip(track)
		}
	}
	for i, node := range s.nodes {
		next.tracks[node] = append(next.tracks[node], s.points[i])
	}
	next.recordLinks(s)
	return next
}

// adopt smooths the step's fit into the parameters and lengthens the recurrences.
func (h *History) adopt(previous *History, d *decision) {
	h.parameters, h.fitted = previous.parameters, previous.fitted || d.fit != nil
	raw := h.parameters
	if d.fit != nil {
		raw, h.parameters = *d.fit, *d.fit
		if previous.fitted {
			h.parameters = previous.parameters.toward(raw, h.settings.Smoothing)
		}
	}
	h.decay = newDecay(h.parameters.Lambda, h.Step()+MaxHorizon)
	h.old = previous.old.with(inverse(d.temperature), h.parameters)
	h.served = previous.served.with(h.settings.newLinkPower(d.temperature), h.parameters)
	h.paper = previous.paper.with(inverse(d.temperature), raw)
	if h.Step() == 1 {
		h.paper.steps[1].room = 0 // the paper's C first moves after the fit of step 2
	}
}

// newLinkPower is 1/T for g_new.
func (s Settings) newLinkPower(temperature float64) float64 {
	if !s.SnapshotTemperature {
		temperature = max(temperature, 1)
	}
	return inverse(temperature)
}

// Step is the number of steps so far.
func (h *History) Step() int { return len(h.steps) }

// Parameters are those served after the newest step.
func (h *History) Parameters() Parameters { return h.parameters }

// Nodes is the number of nodes ever seen.
func (h *History) Nodes() int { return len(h.tracks) }

// Present returns the nodes of the newest step, ascending.
func (h *History) Present() []int32 { return h.present }

// Edges returns the links of the newest step, sorted.
func (h *History) Edges() []graph.Edge { return h.edges }

// EverLinked is the number of pairs that have ever linked.
func (h *History) EverLinked() int { return h.links }

// Seen returns the first and the last step at which a node was present.
func (h *History) Seen(node int32) Run {
	return Run{First: h.tracks[node][0].step, Last: h.latest(node).step}
}

// Position is where a node was when it was last present.
func (h *History) Position(node int32) Position {
	p := h.latest(node)
	return Position{LogScale: math.Log(p.scale), Theta: p.theta}
}

// Angle returns Δθ between the places at which two nodes were last present.
func (h *History) Angle(pair graph.Edge) float64 {
	return separation(h.latest(pair.U), h.latest(pair.V))
}

func (h *History) latest(node int32) *point { return &h.tracks[node][len(h.tracks[node])-1] }

// Bytes estimates the memory that the history holds.
func (h *History) Bytes() int64 {
	return HistoryBytes(h.Nodes(), h.points, h.links) + int64(cap(h.runs))*int64(unsafe.Sizeof(pastRun{})) + int64(len(h.edges))*8
}

// HistoryBytes estimates the memory for so many nodes, positions of a node at a
// step, and ever-linked pairs. Tracks grow by appending, hence half as much again.
func HistoryBytes(nodes, positions, links int) int64 {
	return int64(nodes)*56 + int64(positions)*int64(unsafe.Sizeof(point{}))*3/2 + int64(links)*int64(unsafe.Sizeof(Link{}))
}
