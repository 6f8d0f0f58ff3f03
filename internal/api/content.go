package api

import (
	"github.com/go-json-experiment/json/jsontext"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/wire"
)

// content returns the snapshot in the path, and the embedding that its step used, if it is ready.
func (r *request) content() (*graph.Snapshot, *graph.Embedding, error) {
	step := r.step()
	if r.err != nil {
		return nil, nil, r.err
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
	for _, e := range n.snapshot.Edges {
		for _, token := range [...]jsontext.Token{jsontext.BeginArray, jsontext.String(ids[e.U]), jsontext.String(ids[e.V]), jsontext.EndArray} {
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
	return listReply(struct {
		Edges namedEdges `json:"edges"`
		Nodes []string   `json:"nodes"`
	}{namedEdges{snapshot}, snapshot.Nodes}, func(t *table) {
		t.header("source", "target")
		for _, e := range snapshot.Edges {
			t.text(snapshot.Nodes[e.U], snapshot.Nodes[e.V]).end()
		}
	}), nil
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
		return reply{}, fault.New(fault.Conflict, "step_not_ready", "this step is pending or failed, so it has no embedding yet; see its report")
	}
	return listReply(wire.Embedding(*embedding), func(t *table) {
		t.header("id", "r", "theta", "radius", "temperature")
		for _, p := range embedding.Nodes {
			t.text(p.ID).numbers(p.R, p.Theta, embedding.Radius, embedding.Temperature).end()
		}
	}), nil
}
