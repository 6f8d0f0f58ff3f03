package features

import (
	"unsafe"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/parallel"
)

// State is what is known of a network at one step. It is immutable.
type State struct {
	Summary
	history    *engine.History
	set        Set
	extensions []boundExtension
}

// Summary is the part of a State that is costly to compute: how each node has behaved, who its
// neighbours are, and how busy the whole has been. It does not keep its history in memory.
type Summary struct {
	revision   engine.Revision
	nodes      []nodeState
	neighbours neighbours
	activity   Activity
	spectrum   spectrum
	decay      *decay
	period     int                 // of the network's cycle, in steps; 0 for none
	changes    [engine.Classes]int // links that ended, returned and were new at the newest step
	network    [networkColumns]float32
}

// Revision identifies the step that it sums up.
func (s *Summary) Revision() engine.Revision { return s.revision }

// Bytes is the memory that it holds.
func (s *Summary) Bytes() int64 { return StateBytes(len(s.nodes), len(s.neighbours.others)/2) }

// State is a quicker NewState for a history of the summary's revision.
func (s *Summary) State(h *engine.History, extensions ...Extension) *State {
	state, from := &State{Summary: *s, history: h, set: NewSet(extensions...)}, pairColumns
	for _, e := range extensions {
		to := from + len(e.Features())
		state.extensions, from = append(state.extensions, boundExtension{e, e.At(h), from, to}), to
	}
	return state
}

// boundExtension is an extension at one step, with its columns.
type boundExtension struct {
	source Extension
	Describer
	from, to int
}

// NewState takes O(nodes + recent runs of links). The history must have a step.
func NewState(h *engine.History, extensions ...Extension) *State {
	s := &State{history: h, Summary: Summary{revision: h.Revision(), nodes: make([]nodeState, h.Nodes())}}
	all := make([]int32, h.Nodes())
	sums := make([]nodeSums, h.Nodes())
	span := int32(min(h.Step(), maxAge))
	for node := range all {
		all[node], sums[node].idle, sums[node].sinceNew = int32(node), span, span
	}
	s.activity = newActivity(h, h.Links(all))
	s.period, s.decay = s.activity.Period(), newDecay(s.activity.links)
	builder := newNeighboursBuilder(h.Nodes(), h.Links(all))
	for pair, link := range h.Links(all) {
		p := s.summarise(link)
		s.addLink(&sums[pair.U], &p)
		s.addLink(&sums[pair.V], &p)
		builder.add(pair, strength{now: bit(p.steps, 0), fast: p.share[fast], slow: p.share[slow], novelty: s.decay.left[p.first][medium]})
	}
	s.network, s.neighbours = s.activity.features(s.period, len(h.Present())), builder.finish(sums)
	s.eachNode(func(node int32) { s.nodes[node] = s.newNodeState(node, &sums[node]) })
	s.eachNode(s.describeNeighbours)
	s.spectrum = s.newSpectrum(sums)
	for node, side := range s.neighbours.sides() {
		s.nodes[node].side = side
	}
	s.countChanges()
	return s.State(h, extensions...)
}

// At returns the state of an earlier history of the same network, with the same extensions.
func (s *State) At(h *engine.History) *State {
	extensions := make([]Extension, len(s.extensions))
	for i, e := range s.extensions {
		extensions[i] = e.source
	}
	return NewState(h, extensions...)
}

// History is the one that the state describes.
func (s *State) History() *engine.History { return s.history }

// Set lists the features that Describe fills in.
func (s *State) Set() Set { return s.set }

// Activity is the number of links at recent steps.
func (s *State) Activity() Activity { return s.activity }

// Period is the length of the cycle in that number, in steps, or 0.
func (s *State) Period() int { return s.period }

func (s *State) countChanges() {
	for node := range s.nodes {
		n := &s.nodes[node]
		for class, changes := range [...]int32{engine.Linked: n.ended, engine.Lapsed: n.returned, engine.NeverLinked: n.gained} {
			s.changes[class] += int(changes)
		}
	}
	for class := range s.changes {
		s.changes[class] /= 2 // each has two ends
	}
}

func (s *State) eachNode(task func(node int32)) {
	parallel.Ranges(len(s.nodes), 2048, func(from, to int) {
		for node := from; node < to; node++ {
			task(int32(node))
		}
	})
}

// StateBytes is the memory that the state of so many nodes and ever-linked pairs holds, extensions apart.
func StateBytes(nodes, everLinked int) int64 {
	return int64(unsafe.Sizeof(decay{})) + int64(nodes)*int64(unsafe.Sizeof(nodeState{})+4*spectralWidth+unsafe.Sizeof(inverseDegree{})+4) + 2*int64(everLinked)*int64(unsafe.Sizeof(strength{})+4)
}
