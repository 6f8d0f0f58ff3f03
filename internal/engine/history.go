package engine

import (
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/linkcast/linkcast/internal/graph"
)

// History is a network's record up to some step. It is immutable: Extend returns
// a new one that shares most of its memory. Slices that it returns must not be changed.
type History struct {
	settings   Settings
	steps      []*stepRecord // their addresses also tell which histories descend from which
	parameters Parameters
	fitted     bool
	decay      decayTable

	old, served, paper Recurrence

	present      []int32
	trajectories [][]Point    // by node: its position at each step at which it was present
	sides        []sideRecord // by node, if bipartite
	positions    int          // in all trajectories
	residency    Residency

	links linkTable
	runs  []pastRun
	// groupedRuns is how many of the runs, from the first, lie in the order of their links.
	groupedRuns int
	// pastWeights has, at 1 + the index of a past run, what that run and its pair's earlier ones add to the numerator of Φ.
	pastWeights []float64
	rewound     *rewound // in a history from Rewind, which has neither links nor pastWeights

	// extended is set by the first clone, which may append to trajectories and runs
	// in place, beyond what this History reads. Any later one must copy them.
	extended atomic.Bool
}

// stepRecord is what a step took besides its nodes and edges.
type stepRecord struct {
	temperature float64
	fit         *Parameters
}

// NewHistory returns a network with no steps.
func NewHistory(settings Settings) *History {
	h := &History{
		settings:   settings,
		parameters: prior,
		old:        newRecurrence(settings.Beta, 0),
		served:     newRecurrence(settings.Beta, 1),
		paper:      newRecurrence(1, 0),
	}
	if settings.SnapshotTemperature {
		h.served.minTemperature = 0
	}
	if settings.Pinned != nil {
		h.parameters = *settings.Pinned
	}
	return h
}

// Settings are the network's.
func (h *History) Settings() Settings { return h.settings }

// Step is the number of steps so far.
func (h *History) Step() int { return len(h.steps) }

// Parameters are those served after the newest step.
func (h *History) Parameters() Parameters { return h.parameters }

// Served is the recurrence of g_new and C, from which never-linked pairs are forecast.
func (h *History) Served() *Recurrence { return &h.served }

// Paper is the recurrence that the paper's fit takes for never-linked pairs.
func (h *History) Paper() *Recurrence { return &h.paper }

// Residency says which nodes were present lately. It must not be changed.
func (h *History) Residency() *Residency { return &h.residency }

// Nodes is the number of nodes ever seen.
func (h *History) Nodes() int { return len(h.trajectories) }

// Present returns the nodes of the newest step, ascending.
func (h *History) Present() []int32 { return h.present }

// Known returns those of some ascending nodes that the history has seen.
func (h *History) Known(nodes []int32) []int32 {
	n, _ := slices.BinarySearch(nodes, int32(h.Nodes()))
	return nodes[:n]
}

// Edges returns the links of the newest step, sorted.
func (h *History) Edges() []graph.Edge { return h.table().edges }

// EverLinked is the number of pairs that have ever linked.
func (h *History) EverLinked() int { return h.table().pairs }

// Seen returns the first and the last step at which a node was present.
func (h *History) Seen(node int32) Run {
	return Run{First: h.trajectories[node][0].step, Last: h.latest(node).step}
}

// Position is where a node was when it was last present.
func (h *History) Position(node int32) Position { return h.latest(node).Position() }

// Angle returns Δθ between the places at which two nodes were last present.
func (h *History) Angle(pair graph.Edge) float64 {
	return Separation(h.latest(pair.U), h.latest(pair.V))
}

func (h *History) latest(node int32) *Point {
	return &h.trajectories[node][len(h.trajectories[node])-1]
}

// Bytes estimates the memory that the history holds.
func (h *History) Bytes() int64 {
	return HistoryBytes(h.Nodes(), h.positions, h.links.pairs) + int64(cap(h.runs))*int64(unsafe.Sizeof(pastRun{})) +
		int64(len(h.links.edges)+len(h.sides)+len(h.pastWeights))*8
}

// HistoryBytes estimates the memory for so many nodes, positions of a node at a
// step, and ever-linked pairs. Trajectories grow by appending, hence half as much again.
func HistoryBytes(nodes, positions, links int) int64 {
	return int64(nodes)*48 + int64(positions)*int64(unsafe.Sizeof(Point{}))*3/2 + int64(links)*int64(unsafe.Sizeof(Link{}))
}
