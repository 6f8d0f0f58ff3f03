package wire

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/period"
)

// Snapshot converts a snapshot's content. Its lists of nodes have only those that no edge names.
func Snapshot(s *graph.Snapshot) client.Snapshot {
	snapshot := client.Snapshot{Edges: make(client.Edges, 0, s.Links()), Embedding: optional(s.Embedding, Embedding)}
	linked := make([]bool, len(s.Nodes))
	for a := range s.Arcs() {
		edge := client.Edge{Source: s.Nodes[a.Source], Target: s.Nodes[a.Target]}
		if s.Kind.Weighted {
			edge.Weight = new(a.Weight)
		}
		snapshot.Edges = append(snapshot.Edges, edge)
		linked[a.Source], linked[a.Target] = true, true
	}
	lists := nodeLists(&snapshot)
	for i, id := range s.Nodes {
		side := graph.NoSide
		if s.Kind.Bipartite {
			side = s.Sides[i]
		}
		if !linked[i] {
			*lists[side].ids = append(*lists[side].ids, id)
		}
	}
	return snapshot
}

type nodeList struct {
	field string
	ids   *[]string
}

// nodeLists returns a snapshot's lists of nodes, by side.
func nodeLists(s *client.Snapshot) []nodeList {
	return []nodeList{graph.NoSide: {"nodes", &s.Nodes}, graph.Left: {"left", &s.Left}, graph.Right: {"right", &s.Right}}
}

// ParseSnapshot checks a snapshot's content and returns its canonical form.
func ParseSnapshot(s client.Snapshot, kind graph.Kind) (*graph.Snapshot, error) {
	b := graph.Builder{Kind: kind}
	for i, edge := range s.Edges {
		if err := addEdge(&b, edge); err != nil {
			return nil, fault.At(err, "edges[%d]", i)
		}
	}
	for side, list := range nodeLists(&s) {
		for i, id := range *list.ids {
			node, err := b.Node([]byte(id))
			if err == nil {
				err = b.SetSide(node, graph.Side(side))
			}
			if err != nil {
				return nil, fault.At(err, "%s[%d]", list.field, i)
			}
		}
	}
	snapshot, _ := b.Snapshot()
	if s.Embedding == nil {
		return snapshot, nil
	}
	var err error
	snapshot.Embedding, err = ParseEmbedding(*s.Embedding)
	return snapshot, err
}

func addEdge(b *graph.Builder, edge client.Edge) error {
	switch {
	case edge.Weight == nil:
		return b.Edge([]byte(edge.Source), []byte(edge.Target))
	case !b.Kind.Weighted:
		return fault.New(fault.Invalid, "invalid_field", "it has a weight, but the network is not weighted")
	}
	return b.WeightedEdge([]byte(edge.Source), []byte(edge.Target), *edge.Weight)
}

// Period converts a period, which is nil for an undated step.
func Period(p period.Period) *client.Period {
	if p.IsZero() {
		return nil
	}
	return &client.Period{Start: p.Start, End: p.End}
}

// Embedding converts coordinates.
func Embedding(e graph.Embedding) client.Embedding {
	nodes := each(e.Nodes, func(p graph.Point) client.Point { return client.Point{ID: p.ID, R: p.R, Theta: p.Theta} })
	return client.Embedding{Radius: e.Radius, Temperature: e.Temperature, Nodes: nodes}
}

// ParseEmbedding checks coordinates and returns their canonical form.
func ParseEmbedding(e client.Embedding) (*graph.Embedding, error) {
	nodes := each(e.Nodes, func(p client.Point) graph.Point { return graph.Point{ID: p.ID, R: p.R, Theta: p.Theta} })
	embedding := &graph.Embedding{Radius: e.Radius, Temperature: e.Temperature, Nodes: nodes}
	return embedding, embedding.Canonicalize()
}

// Dropped converts the count of edges that were left out.
func Dropped(d graph.Dropped) client.Dropped {
	return client.Dropped{SelfLoops: d.SelfLoops, Repeats: d.Repeats, ZeroWeights: d.ZeroWeights}
}
