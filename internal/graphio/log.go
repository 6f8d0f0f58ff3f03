package graphio

import (
	"cmp"
	"encoding/binary"
	"io"
	"slices"
	"sort"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/roles"
)

// link is a row's two ends, which may be the same node.
type link struct{ source, target int32 }

// log holds the rows of all files, in the order read.
type log struct {
	*stages
	reading Reading
	single  bool // the caller wants one snapshot
	named   bool // there are several files, so notes name theirs

	index map[string]int32 // of nodes; nil while there is one file, whose own table has done the work
	nodes []string         // two spellings of an id may each have a place until sortNodes
	links []link
	ends  []int // len(links) after each file

	// For each link, where steps come from a column:
	lines []int32
	steps []int64
	times *dates.Column
}

func newLog(o Options) (*log, error) {
	s, err := newStages(&o)
	if err != nil {
		return nil, err
	}
	return &log{
		stages: s, times: s.calendar.NewColumn(),
		reading: Reading{StepsFrom: FromFiles, Notes: []string{}},
	}, nil
}

func (l *log) read(name string, r io.Reader) error {
	if len(l.ends) == 1 {
		l.index = make(map[string]int32, len(l.nodes))
		for i, id := range l.nodes {
			l.index[id] = int32(i)
		}
	}
	f := &file{options: l.options, log: l, name: name}
	if err := f.read(r); err != nil {
		return err
	}
	if f.Time != roles.None && l.times.Heading == "" {
		l.times.Heading = f.Heading(f.Time)
	}
	l.ends = append(l.ends, len(l.links))
	return nil
}

func (l *log) add(row link) error {
	if l.single && len(l.links) == graph.MaxEdges {
		return fault.New(fault.TooLarge, "too_many_edges", "a snapshot may have at most %d edges", graph.MaxEdges)
	}
	l.links = append(l.links, row)
	return nil
}

func (l *log) node(id string) (int32, error) {
	if number, known := l.index[id]; known {
		return number, nil
	}
	if err := graph.CheckID(id); err != nil {
		return 0, err
	}
	if len(l.nodes) == graph.MaxNodes {
		return 0, tooManyNodes()
	}
	number := int32(len(l.nodes))
	l.nodes = append(l.nodes, id)
	if l.index != nil {
		l.index[id] = number
	}
	return number, nil
}

// at puts the place of a row in front of an error.
func (l *log) at(row int, err error) error {
	err = fault.At(err, "line %d", l.lines[row])
	return inFile(l.reading.Files[sort.SearchInts(l.ends, row+1)].Name, err)
}

// sortNodes renumbers the nodes in the order of their ids, and returns the links as keys.
func (l *log) sortNodes() []key {
	type entry struct {
		prefix uint64 // the id's first bytes, which spare most comparisons a visit to it
		node   int32
	}
	order := make([]entry, len(l.nodes))
	for i, id := range l.nodes {
		var first [8]byte
		copy(first[:], id)
		order[i] = entry{binary.BigEndian.Uint64(first[:]), int32(i)}
	}
	slices.SortFunc(order, func(a, b entry) int {
		if a.prefix != b.prefix {
			return cmp.Compare(a.prefix, b.prefix)
		}
		return strings.Compare(l.nodes[a.node], l.nodes[b.node])
	})
	rank, sorted := make([]int32, len(l.nodes)), make([]string, 0, len(l.nodes))
	for _, e := range order {
		if id := l.nodes[e.node]; len(sorted) == 0 || id != sorted[len(sorted)-1] {
			sorted = append(sorted, id)
		}
		rank[e.node] = int32(len(sorted) - 1)
	}
	keys := make([]key, len(l.links))
	for i, row := range l.links {
		keys[i] = keyOf(rank[row.source], rank[row.target])
	}
	l.nodes, l.index, l.links = sorted, nil, nil
	return keys
}

// key is an undirected link or a loop, ordered as graph.Edge is.
type key uint64

func keyOf(a, b int32) key { return key(min(a, b))<<32 | key(max(a, b)) }

func (k key) ends() (u, v int32) { return int32(k >> 32), int32(uint32(k)) }

// distinct sorts keys, removes repeats, and counts what a snapshot of them drops.
func distinct(keys []key) ([]key, graph.Dropped) {
	slices.Sort(keys)
	var dropped graph.Dropped
	for i, k := range keys {
		if u, v := k.ends(); u == v {
			dropped.SelfLoops++
		} else if i > 0 && k == keys[i-1] {
			dropped.Repeats++
		}
	}
	return slices.Compact(keys), dropped
}

// snapshotOf builds a snapshot from sorted, distinct keys. A loop only marks its
// node present. local is scratch with a zero for each node, and is left so.
func snapshotOf(keys []key, nodes []string, local []int32) *graph.Snapshot {
	var present []int32
	for _, k := range keys {
		u, v := k.ends()
		for _, node := range [2]int32{u, v} {
			if local[node] == 0 {
				local[node], present = 1, append(present, node)
			}
		}
	}
	slices.Sort(present)
	s := &graph.Snapshot{Nodes: make([]string, len(present)), Edges: make([]graph.Edge, 0, len(keys))}
	for i, node := range present {
		s.Nodes[i], local[node] = nodes[node], int32(i)
	}
	for _, k := range keys {
		if u, v := k.ends(); u != v {
			s.Edges = append(s.Edges, graph.Edge{U: local[u], V: local[v]})
		}
	}
	for _, node := range present {
		local[node] = 0
	}
	return s
}
