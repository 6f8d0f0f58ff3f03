package engine

import (
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// rewound is where a history from Rewind gets its links.
type rewound struct {
	descendant *History
	links      func() *linkTable
}

// Rewind is a cheaper AsOf, for looking at some pairs as they were a few steps ago. It takes
// O(steps + later positions). The terms of an ever-linked pair then take O(1/β), and the first
// call that lists or counts links takes O(ever-linked pairs). The result must not be extended.
func (h *History) Rewind(step int) *History {
	past := NewHistory(h.settings)
	for _, record := range h.steps[:step] {
		past.addRecord(record)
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
	past.runs = slices.Clip(h.runs)
	past.rewound = &rewound{h, sync.OnceValue(func() *linkTable { return past.rewindLinks(h) })}
	return past
}

func (h *History) rewoundLink(pair graph.Edge) *Link {
	if later := h.rewound.descendant.Link(pair); later != nil {
		if link, linked := h.rewindLink(*later); linked {
			return new(link)
		}
	}
	return nil
}

// rewindLink takes a descendant's link back to h's newest step, without its g_old, and says whether it had linked by then.
func (h *History) rewindLink(link Link) (Link, bool) {
	step := int32(h.Step())
	for link.Latest.First > step && link.earlier != noRun {
		link.Latest, link.earlier = h.runs[link.earlier].Run, h.runs[link.earlier].earlier
	}
	link.Latest.Last, link.gOld = min(link.Latest.Last, step), ewma{}
	return link, link.Latest.First <= step
}

// rewindLinks does the same for all links. h must have the descendant's runs.
func (h *History) rewindLinks(descendant *History) *linkTable {
	t, later := &linkTable{}, descendant.table()
	t.grow(h.Nodes())
	edges := make([][]graph.Edge, len(t.blocks))
	parallel.For(len(t.blocks), func(k int) {
		block := &rowBlock{links: make([]Link, 0, len(later.blocks[k].links))}
		for i := range int32(blockNodes) {
			for _, link := range later.blocks[k].row(i) {
				link, linked := h.rewindLink(link)
				if !linked {
					continue
				}
				block.links = append(block.links, link)
				if int(link.Latest.Last) == h.Step() {
					edges[k] = append(edges[k], graph.Edge{U: int32(k*blockNodes) + i, V: link.other})
				}
			}
			block.starts[i+1] = int32(len(block.links))
		}
		t.blocks[k] = block
	})
	for _, block := range t.blocks {
		t.pairs += len(block.links)
	}
	t.edges = slices.Concat(edges...)
	return t
}

// PresentSince returns, ascending, the nodes that have been present at every step from the given one on.
func (h *History) PresentSince(step int) []int32 {
	steps := h.Step() - step + 1
	return slices.DeleteFunc(slices.Clone(h.present), func(node int32) bool {
		trajectory := h.trajectories[node]
		return len(trajectory) < steps || int(trajectory[len(trajectory)-steps].step) != step
	})
}
