package client

import "context"

// Node describes a node that the network has seen. In a directed network, its links out and in both count.
type Node struct {
	ID        string `json:"id"`
	Present   bool   `json:"present"`
	FirstStep int    `json:"first_step"`
	LastStep  int    `json:"last_step"`
	Degree    int    `json:"degree"` // its links at the newest step

	// ProbabilityActive is the chance of at least one link at the next step. Being absent counts as having none.
	ProbabilityActive float64 `json:"probability_active"`
	// ExpectedLinks is the sum of the probabilities of its pairs with the present nodes,
	// and ExpectedNewLinks that of the pairs among them that have never linked.
	ExpectedLinks    float64 `json:"expected_links"`
	ExpectedNewLinks float64 `json:"expected_new_links"`
	// StandardError is that of both sums where they come from a sample of the pairs, and otherwise 0.
	StandardError float64 `json:"standard_error"`

	Outcome *NodeOutcome `json:"outcome,omitempty"` // in an answer as of an earlier step
}

// NodeOutcome is what became of a node at the step that was forecast.
type NodeOutcome struct {
	Active   bool `json:"active"`
	Links    int  `json:"links"`
	NewLinks int  `json:"new_links"`
}

// NodeForecast is the answer for one node.
type NodeForecast struct {
	AsOf
	Node
	Model   Model        `json:"model"`          // the one that answered
	Degrees []StepDegree `json:"degrees"`        // at every step from FirstStep on, oldest first
	Note    string       `json:"note,omitempty"` // what the figures assume
}

// StepDegree is the number of a node's links at one step.
type StepDegree struct {
	Step   int `json:"step"`
	Degree int `json:"degree"`
}

// Node answers for one node at the next step. The query must have no Horizon.
func (c *Client) Node(ctx context.Context, network, id string, q Query) (NodeForecast, error) {
	return call[NodeForecast](ctx, c, get(networkPath(network)+"/node", set(q.values(), "id", id)))
}

// NodeOrder sorts a list of nodes. The zero value puts the best match for the text first.
type NodeOrder string

// The orders.
const (
	Quieting NodeOrder = "quieting" // the nodes that have a link now, from the lowest ProbabilityActive
	Growing  NodeOrder = "growing"  // the present nodes, from the highest ExpectedLinks − Degree
)

// NodeQuery asks for nodes. The zero value asks for any 20.
type NodeQuery struct {
	Text    string // that the id contains, in any case
	Limit   int
	MinStep int    // as in Query
	AsOf    When   // as in Query
	All     bool   // as in TopQuery
	Cursor  string // as in TopQuery
	Sort    NodeOrder
	Model   Model
}

// NodeList holds nodes in the order that was asked for.
type NodeList struct {
	AsOf
	Model Model   `json:"model"`          // the one that answered
	Note  string  `json:"note,omitempty"` // what the figures assume
	Next  *string `json:"next"`           // the cursor of the next page; nil on the last
	Nodes []Node  `json:"nodes"`
}

// Nodes finds nodes by their ids, or ranks them.
func (c *Client) Nodes(ctx context.Context, network string, q NodeQuery) (NodeList, error) {
	return call[NodeList](ctx, c, q.request(network))
}

func (q NodeQuery) request(network string) request {
	values := Query{Model: q.Model, MinStep: q.MinStep, AsOf: q.AsOf}.values()
	set(values, "q", q.Text)
	set(values, "sort", q.Sort)
	setPage(values, q.Limit, q.All, q.Cursor)
	return get(networkPath(network)+"/nodes", values)
}
