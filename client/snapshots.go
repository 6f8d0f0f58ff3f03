package client

import (
	"context"
	"crypto/rand"
	"net/http"
	"net/url"
	"time"
)

// Snapshot is a network at one step.
type Snapshot struct {
	Step  int    `json:"step,omitempty"` // 0 is the next one
	Label string `json:"label,omitempty"`

	// Start and End, if given, are the time that the step covers. It must start where the step before ended, unless AllowGap is set.
	Start    time.Time `json:"start,omitzero"`
	End      time.Time `json:"end,omitzero"`
	TimeZone string    `json:"time_zone,omitempty"` // such as Europe/Berlin; the default is the offset of End
	AllowGap bool      `json:"allow_gap,omitempty"`

	Edges     Edges      `json:"edges"`
	Nodes     []string   `json:"nodes,omitempty"` // present besides the ends of the edges
	Left      []string   `json:"left,omitempty"`  // as Nodes, for one side of a two-sided network
	Right     []string   `json:"right,omitempty"`
	Embedding *Embedding `json:"embedding,omitempty"` // the server computes what this leaves out
}

// Graph is a step's content as it is stored.
type Graph struct {
	Edges Edges    `json:"edges"`
	Nodes []string `json:"nodes"`          // all that the snapshot named, sorted
	Left  []string `json:"left,omitempty"` // those of them that it puts on this side of a two-sided network
	Right []string `json:"right,omitempty"`
}

// Embedding places nodes in a hyperbolic disk.
type Embedding struct {
	Radius      float64 `json:"radius"`
	Temperature float64 `json:"temperature"`
	Nodes       []Point `json:"nodes"`
}

// Point is one node's place, in polar coordinates.
type Point struct {
	ID    string  `json:"id"`
	R     float64 `json:"r"`
	Theta float64 `json:"theta"` // radians
}

// PostSnapshot stores a snapshot, creating the network if need be, and waits as [Client.Await] does.
func (c *Client) PostSnapshot(ctx context.Context, network string, snapshot Snapshot) (Report, error) {
	report, err := callWith[Report](ctx, c, c.postSnapshot(network, snapshot.Step != 0), snapshot)
	if err != nil {
		return report, err
	}
	return c.poll(ctx, network, report)
}

// PostFile is PostSnapshot for the content of a file, compressed or not: an edge
// list, or a [Snapshot] as JSON. The options are the route's query parameters,
// such as step, label and columns.
func (c *Client) PostFile(ctx context.Context, network string, content []byte, options url.Values) (Report, error) {
	r := c.postSnapshot(network, options.Has("step"))
	r.query, r.contentType, r.body = options, "application/octet-stream", content
	report, err := call[Report](ctx, c, r)
	if err != nil {
		return report, err
	}
	return c.poll(ctx, network, report)
}

// postSnapshot makes a request that is safe to repeat, by its step or else by a key of its own.
func (c *Client) postSnapshot(network string, hasStep bool) request {
	r := request{method: http.MethodPost, path: networkPath(network) + "/snapshots"}
	if !hasStep {
		r.idempotencyKey = rand.Text()
	}
	if c.config.OnProgress != nil {
		r.prefer = "wait=2" // after which the call polls, and so sees the progress
	}
	return r
}

// TakeBack removes the newest step, whatever its status. Answers are then again what they were before it.
func (c *Client) TakeBack(ctx context.Context, network string, step int) error {
	_, err := c.sendWithRetries(ctx, request{method: http.MethodDelete, path: stepPath(network, step)})
	return err
}

// TakeBackFrom removes a step and all after it.
func (c *Client) TakeBackFrom(ctx context.Context, network string, step int) error {
	_, err := c.sendWithRetries(ctx, request{method: http.MethodDelete, path: stepPath(network, step), query: url.Values{"and_later": {"true"}}})
	return err
}

// Graph returns a step's nodes and edges.
func (c *Client) Graph(ctx context.Context, network string, step int) (Graph, error) {
	return call[Graph](ctx, c, get(stepPath(network, step)+"/edges", nil))
}

// Embedding returns the coordinates that a ready step used.
func (c *Client) Embedding(ctx context.Context, network string, step int) (Embedding, error) {
	return call[Embedding](ctx, c, get(stepPath(network, step)+"/embedding", nil))
}

// SuppliedEmbedding returns the coordinates that came with a snapshot. If none did, [IsNotFound] holds for the error.
func (c *Client) SuppliedEmbedding(ctx context.Context, network string, step int) (Embedding, error) {
	return call[Embedding](ctx, c, get(stepPath(network, step)+"/embedding", url.Values{"supplied": {"true"}}))
}
