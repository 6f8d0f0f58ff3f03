package api

import (
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/wire"
)

// content returns the snapshot in the path, and the embedding that its step used, if it is ready.
func (r *request) content() (*graph.Snapshot, *graph.Embedding, error) {
	step, err := r.stepToRead()
	if err != nil {
		return nil, nil, err
	}
	return r.api.Service.Content(r.Context(), r.network, step, r.lease)
}

// namedEdges writes a snapshot's edges as client.Edges does, without building the list.
type namedEdges struct{ snapshot *graph.Snapshot }

// MarshalJSONTo implements json.MarshalerTo.
func (n namedEdges) MarshalJSONTo(out *jsontext.Encoder) error {
	if err := out.WriteToken(jsontext.BeginArray); err != nil {
		return err
	}
	ids := n.snapshot.Nodes
	tokens := make([]jsontext.Token, 0, 5)
	for a := range n.snapshot.Arcs() {
		tokens = append(tokens[:0], jsontext.BeginArray, jsontext.String(ids[a.Source]), jsontext.String(ids[a.Target]))
		if n.snapshot.Kind.Weighted {
			tokens = append(tokens, jsontext.Float(a.Weight))
		}
		for _, token := range append(tokens, jsontext.EndArray) {
			if err := out.WriteToken(token); err != nil {
				return err
			}
		}
	}
	return out.WriteToken(jsontext.EndArray)
}

func (a *api) getEdges(r *request) (reply, error) {
	snapshot, _, err := r.content()
	if err != nil {
		return reply{}, err
	}
	sides := map[graph.Side][]string{}
	for node, side := range snapshot.Sides {
		sides[side] = append(sides[side], snapshot.Nodes[node])
	}
	answer := jsonReply(struct {
		Edges namedEdges `json:"edges"` // hides that of Graph
		client.Graph
	}{namedEdges{snapshot}, client.Graph{Nodes: snapshot.Nodes, Left: sides[graph.Left], Right: sides[graph.Right]}})
	answer.csv = func(w io.Writer) error { return graphio.WriteEdges(w, snapshot) }
	return answer, nil
}

func (a *api) getEmbedding(r *request) (reply, error) {
	supplied := r.switchedOn("supplied")
	snapshot, embedding, err := r.content()
	switch {
	case err != nil:
		return reply{}, err
	case supplied && snapshot.Embedding == nil:
		return reply{}, fault.New(fault.NotFound, "no_supplied_embedding", "this snapshot came without an embedding; leave out supplied to get the computed one")
	case supplied:
		embedding = snapshot.Embedding
	case embedding == nil:
		return reply{}, fault.New(fault.Conflict, "step_not_ready", "this step is still pending or has failed, so it has no embedding yet; see its report")
	}
	return listReply(wire.Embedding(*embedding), func(t *table) {
		t.header("id", "r", "theta", "radius", "temperature")
		for _, p := range embedding.Nodes {
			t.text(p.ID).numbers(p.R, p.Theta, embedding.Radius, embedding.Temperature).end()
		}
	}), nil
}
