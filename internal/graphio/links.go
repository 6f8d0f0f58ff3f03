package graphio

import (
	"cmp"
	"slices"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/radix"
)

// key is a link as one number, ordered by its first end and then its second.
type key uint64

// keyOf returns a link's key. Unless the kind tells the ends apart, the lesser comes first, as in a graph.Edge.
func keyOf(l link, kind graph.Kind) key {
	if !kind.Directed && !kind.Bipartite {
		l = link{min(l.source, l.target), max(l.source, l.target)}
	}
	return key(uint32(l.source))<<32 | key(uint32(l.target))
}

func (k key) link() link { return link{int32(k >> 32), int32(uint32(k))} }

// ends returns the same node twice for a loop, and for a node that is only marked present.
func (k key) ends() (u, v int32) {
	l := k.link()
	if l.source == noNode || l.target == noNode {
		only := max(l.source, l.target)
		return only, only
	}
	return l.source, l.target
}

// linkSet is the links of a step.
type linkSet struct {
	keys    []key
	weights []float64 // of each key; nil unless the snapshots have weights
}

func newLinkSet(size int, kind graph.Kind) linkSet {
	if kind.Weighted {
		return linkSet{make([]key, 0, size), make([]float64, 0, size)}
	}
	return linkSet{keys: make([]key, 0, size)}
}

func (s *linkSet) add(k key, weight float64) {
	s.keys = append(s.keys, k)
	if s.weights != nil {
		s.weights = append(s.weights, weight)
	}
}

func (s linkSet) weight(i int) float64 {
	if s.weights == nil {
		return 1
	}
	return s.weights[i]
}

// distinct sorts the set in place, merges repeats, and counts what a snapshot of it drops.
func (s linkSet) distinct() (linkSet, graph.Dropped) {
	s.sort()
	var dropped graph.Dropped
	merged := linkSet{s.keys[:0], s.weights[:0]}
	for i, k := range s.keys {
		repeat := len(merged.keys) > 0 && k == merged.keys[len(merged.keys)-1]
		if l := k.link(); l.source == l.target {
			dropped.SelfLoops++
		} else if repeat && s.weights == nil && min(l.source, l.target) != noNode {
			dropped.Repeats++
		}
		if !repeat {
			merged.add(k, s.weight(i))
		} else if s.weights != nil {
			merged.weights[len(merged.weights)-1] += s.weights[i]
		}
	}
	return merged, dropped
}

// sort orders by key and then by weight, so that sums are those of a graph.Builder, whatever the order of the rows.
func (s linkSet) sort() {
	if s.weights == nil {
		radix.Sort(s.keys)
		return
	}
	type weighted struct {
		key    key
		weight float64
	}
	bySource := make([]key, len(s.keys)) // with an index for the second end, so that only each source's links are compared
	for i, k := range s.keys {
		bySource[i] = k>>32<<32 | key(i)
	}
	radix.Sort(bySource)
	all, first := make([]weighted, len(s.keys)), 0
	for i, k := range bySource {
		all[i] = weighted{s.keys[uint32(k)], s.weights[uint32(k)]}
	}
	for i, k := range bySource {
		if i+1 == len(all) || bySource[i+1]>>32 != k>>32 {
			slices.SortFunc(all[first:i+1], func(a, b weighted) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.weight, b.weight)) })
			first = i + 1
		}
	}
	for i, w := range all {
		s.keys[i], s.weights[i] = w.key, w.weight
	}
}

// union merges two sets that are distinct. The weights of a link that both have add up.
func union(a, b linkSet, kind graph.Kind) linkSet {
	merged := newLinkSet(len(a.keys)+len(b.keys), kind)
	for i, j := 0, 0; i < len(a.keys) || j < len(b.keys); {
		switch {
		case j == len(b.keys) || i < len(a.keys) && a.keys[i] < b.keys[j]:
			merged.add(a.keys[i], a.weight(i))
			i++
		case i == len(a.keys) || b.keys[j] < a.keys[i]:
			merged.add(b.keys[j], b.weight(j))
			j++
		default:
			merged.add(a.keys[i], a.weight(i)+b.weight(j))
			i, j = i+1, j+1
		}
	}
	return merged
}

// snapshot builds a snapshot from a set that is distinct. A loop only marks its
// node present. local is scratch with a zero for each node, and is left so.
func (s linkSet) snapshot(kind graph.Kind, nodes []string, local []int32) *graph.Snapshot {
	present := s.nodes(local)
	ids := make([]string, len(present))
	for i, node := range present {
		ids[i], local[node] = nodes[node], int32(i)
	}
	defer func() {
		for _, node := range present {
			local[node] = 0
		}
	}()
	if kind != (graph.Kind{}) {
		return s.snapshotOfKind(kind, ids, local)
	}
	edges := make([]graph.Edge, 0, len(s.keys))
	for _, k := range s.keys {
		if u, v := k.ends(); u != v {
			edges = append(edges, graph.Edge{U: local[u], V: local[v]})
		}
	}
	return &graph.Snapshot{Nodes: ids, Edges: edges}
}

// nodes returns the ends of the links in order, and sets their marks, which must be zero.
func (s linkSet) nodes(marks []int32) []int32 {
	present := make([]int32, 0, min(len(marks), 2*len(s.keys)))
	if len(s.keys) >= len(marks) { // going through all nodes is then cheaper than sorting
		for _, k := range s.keys {
			u, v := k.ends()
			marks[u], marks[v] = 1, 1
		}
		for node, mark := range marks {
			if mark != 0 {
				present = append(present, int32(node))
			}
		}
		return present
	}
	for _, k := range s.keys {
		u, v := k.ends()
		for _, node := range [2]int32{u, v} {
			if marks[node] == 0 {
				marks[node], present = 1, append(present, node)
			}
		}
	}
	slices.Sort(present)
	return present
}

func (s linkSet) snapshotOfKind(kind graph.Kind, ids []string, local []int32) *graph.Snapshot {
	arcs := make([]graph.Arc, 0, len(s.keys))
	for i, k := range s.keys {
		if u, v := k.ends(); u != v {
			arcs = append(arcs, graph.Arc{Source: local[u], Target: local[v], Weight: s.weight(i)})
		}
	}
	snapshot, _, err := graph.NewSnapshot(kind, ids, arcs)
	if err != nil {
		panic(err) // sides, weights and sizes were checked as the files were read
	}
	for _, k := range s.keys {
		if l := k.link(); kind.Bipartite && l.target == noNode {
			snapshot.Sides[local[l.source]] = graph.Left
		} else if kind.Bipartite && l.source == noNode {
			snapshot.Sides[local[l.target]] = graph.Right
		}
	}
	return snapshot
}
