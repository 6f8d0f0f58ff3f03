package client

import (
	"bytes"
	"encoding/json"

	"github.com/klauspost/compress/gzip"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

// gzipFrom is the size from which a body is worth compressing.
const gzipFrom = 32 << 10

// Snapshot is the API's JSON form of a step's content.
type Snapshot struct {
	Step      int              `json:"step"`
	Label     string           `json:"label,omitempty"`
	Edges     [][2]string      `json:"edges"`
	Nodes     []string         `json:"nodes,omitempty"` // present besides the ends of edges
	Embedding *graph.Embedding `json:"embedding,omitempty"`
}

// NewSnapshot spells out a snapshot as a given step, which makes sending it safe to repeat.
func NewSnapshot(step int, label string, s *graph.Snapshot) Snapshot {
	wire := Snapshot{Step: step, Label: label, Edges: make([][2]string, len(s.Edges)), Embedding: s.Embedding}
	linked := make([]bool, len(s.Nodes))
	for i, e := range s.Edges {
		wire.Edges[i] = [2]string{s.Nodes[e.U], s.Nodes[e.V]}
		linked[e.U], linked[e.V] = true, true
	}
	for i, id := range s.Nodes {
		if !linked[i] {
			wire.Nodes = append(wire.Nodes, id)
		}
	}
	return wire
}

// Graph checks the snapshot and returns its canonical form.
func (s Snapshot) Graph() (*graph.Snapshot, error) {
	var b graph.Builder
	for i, edge := range s.Edges {
		if err := b.Edge([]byte(edge[0]), []byte(edge[1])); err != nil {
			return nil, fault.At(err, "edges[%d]", i)
		}
	}
	for i, id := range s.Nodes {
		if _, err := b.Node([]byte(id)); err != nil {
			return nil, fault.At(err, "nodes[%d]", i)
		}
	}
	snapshot, _ := b.Snapshot()
	if snapshot.Embedding = s.Embedding; s.Embedding != nil {
		if err := s.Embedding.Canonicalize(); err != nil {
			return nil, err
		}
	}
	return snapshot, nil
}

// Encode prepares the snapshot for PostSnapshot. It is apart from sending so
// that the next snapshot can be encoded while the server works on one.
func (s Snapshot) Encode() (Body, error) { return encode(s) }

func encode[T any](value T) (Body, error) {
	data, err := json.Marshal(value)
	if err != nil || len(data) < gzipFrom {
		return Body{data: data}, err
	}
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // the level is valid
	if _, err := w.Write(data); err != nil {
		return Body{}, err
	}
	err = w.Close()
	return Body{data: packed.Bytes(), gzipped: true}, err
}
