package store

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/format"
	"github.com/linkcast/linkcast/internal/graph"
)

// The payloads below are specified in docs/storage.md.

// pointBytes is a flag and two numbers.
const pointBytes = 17

func encodeSnapshot(s *graph.Snapshot) []byte {
	w := payloadWriter{data: make([]byte, 0, 12*len(s.Nodes)+4*len(s.Edges)+pointBytes*len(suppliedPoints(s)))}
	w.ids(s.Nodes)
	w.edges(s.Edges)
	w.flag(s.Embedding != nil)
	if s.Embedding != nil {
		w.embedding(s.Embedding, s.Nodes, nil)
	}
	if s.Kind == (graph.Kind{}) {
		return compress(w.data)
	}
	w.attributes(s)
	return compressAs(format.BlobWithKind, w.data)
}

func decodeSnapshot(blob []byte) (*graph.Snapshot, error) {
	payload, err := decompress(blob)
	if err != nil {
		return nil, err
	}
	r := payloadReader{data: payload}
	s := &graph.Snapshot{Nodes: r.ids()}
	s.Edges = r.edges(len(s.Nodes))
	if r.flag() {
		s.Embedding = r.embedding(s.Nodes, nil)
	}
	if blob[0] == format.BlobWithKind {
		r.attributes(s)
	}
	return s, r.end()
}

// encodeUsedEmbedding stores only what the snapshot does not already hold.
func encodeUsedEmbedding(e *graph.Embedding, s *graph.Snapshot) []byte {
	supplied := suppliedPoints(s)
	w := payloadWriter{data: make([]byte, 0, 32+len(e.Nodes)+(pointBytes-1)*max(len(e.Nodes)-len(supplied), 0))}
	w.embedding(e, s.Nodes, supplied)
	return compress(w.data)
}

func decodeUsedEmbedding(blob []byte, s *graph.Snapshot) (*graph.Embedding, error) {
	payload, err := decompress(blob)
	if err != nil {
		return nil, err
	}
	r := payloadReader{data: payload}
	e := r.embedding(s.Nodes, suppliedPoints(s))
	return e, r.end()
}

// edges writes each edge as its distance from the one before.
func (w *payloadWriter) edges(edges []graph.Edge) {
	w.integer(len(edges))
	var last graph.Edge
	data := w.data
	for _, e := range edges {
		data = binary.AppendUvarint(data, uint64(e.U-last.U))
		if e.U != last.U {
			last.V = e.U
		}
		data = binary.AppendUvarint(data, uint64(e.V-last.V))
		last = e
	}
	w.data = data
}

func (r *payloadReader) edges(nodes int) []graph.Edge {
	edges := make([]graph.Edge, r.count())
	data := r.data
	var u, v uint64
	for i := range edges {
		skip, skipSize := binary.Uvarint(data)
		gap, gapSize := binary.Uvarint(data[max(skipSize, 0):])
		if skip > 0 {
			u += skip
			v = u
		}
		v += gap
		if min(skipSize, gapSize) <= 0 || max(skip, gap, v) >= uint64(nodes) {
			r.fail()
			return nil
		}
		edges[i], data = graph.Edge{U: int32(u), V: int32(v)}, data[skipSize+gapSize:]
	}
	r.data = data
	return edges
}

// embedding leaves out the ids if they are nodes, and each point that is in known.
func (w *payloadWriter) embedding(e *graph.Embedding, nodes []string, known pointCursor) {
	w.number(e.Radius)
	w.number(e.Temperature)
	ownIDs := !slices.EqualFunc(e.Nodes, nodes, func(p graph.Point, id string) bool { return p.ID == id })
	w.flag(ownIDs)
	if ownIDs {
		ids := make([]string, len(e.Nodes))
		for i, p := range e.Nodes {
			ids[i] = p.ID
		}
		w.ids(ids)
	}
	for _, p := range e.Nodes {
		same, found := known.seek(p.ID)
		ownPoint := !found || math.Float64bits(p.R) != math.Float64bits(same.R) || math.Float64bits(p.Theta) != math.Float64bits(same.Theta)
		w.flag(ownPoint)
		if ownPoint {
			w.number(p.R)
			w.number(p.Theta)
		}
	}
}

func (r *payloadReader) embedding(ids []string, known pointCursor) *graph.Embedding {
	e := &graph.Embedding{Radius: r.number(), Temperature: r.number()}
	if r.flag() {
		ids = r.ids()
	}
	e.Nodes = make([]graph.Point, len(ids))
	for i, id := range ids {
		if r.flag() {
			e.Nodes[i] = graph.Point{ID: id, R: r.number(), Theta: r.number()}
		} else if same, found := known.seek(id); found {
			e.Nodes[i] = same
		} else {
			r.fail()
		}
	}
	return e
}

// pointCursor finds points, sorted by id, for ids that are asked in rising order.
type pointCursor []graph.Point

func suppliedPoints(s *graph.Snapshot) pointCursor {
	if s.Embedding == nil {
		return nil
	}
	return s.Embedding.Nodes
}

func (c *pointCursor) seek(id string) (graph.Point, bool) {
	for len(*c) > 0 && (*c)[0].ID < id {
		*c = (*c)[1:]
	}
	if len(*c) == 0 || (*c)[0].ID != id {
		return graph.Point{}, false
	}
	return (*c)[0], true
}
