package wire

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

// Snapshot converts a snapshot's content. Its nodes are those that no edge names.
func Snapshot(s *graph.Snapshot) client.Snapshot {
	snapshot := client.Snapshot{Edges: make(client.Edges, len(s.Edges)), Embedding: optional(s.Embedding, Embedding)}
	linked := make([]bool, len(s.Nodes))
	for i, e := range s.Edges {
		snapshot.Edges[i] = client.Edge{Source: s.Nodes[e.U], Target: s.Nodes[e.V]}
		linked[e.U], linked[e.V] = true, true
	}
	for i, id := range s.Nodes {
		if !linked[i] {
			snapshot.Nodes = append(snapshot.Nodes, id)
		}
	}
	return snapshot
}

// ParseSnapshot checks a snapshot's content and returns its canonical form.
func ParseSnapshot(s client.Snapshot) (*graph.Snapshot, error) {
	var b graph.Builder
	for i, edge := range s.Edges {
		if err := b.Edge([]byte(edge.Source), []byte(edge.Target)); err != nil {
			return nil, fault.At(err, "edges[%d]", i)
		}
	}
	for i, id := range s.Nodes {
		if _, err := b.Node([]byte(id)); err != nil {
			return nil, fault.At(err, "nodes[%d]", i)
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
	return client.Dropped{SelfLoops: d.SelfLoops, Repeats: d.Repeats}
}
