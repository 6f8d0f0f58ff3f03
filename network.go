package linkcast

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
)

// Model names a way of forecasting.
type Model string

const (
	// ClosedForm is the formula of F. Papadopoulos, "Temporal connection probabilities in
	// real networks". It knows a pair's own past, and how close the two nodes lie in an embedding.
	ClosedForm Model = "closed_form"
	// Adaptive learns corrections to the closed form from the network's own past.
	// It is the more accurate on most networks, and each step takes longer.
	Adaptive Model = "adaptive"
)

// Options are the choices that hold for a network's whole life. The zero value is valid.
type Options struct {
	// Model is the model that answers. The default is [ClosedForm], as on the server.
	Model Model
	// KeepNodes counts every node seen so far as present at each step. Set it where a
	// node without links is merely silent, as in a log of messages.
	KeepNodes bool
	// Directed makes an edge lead from its source to its target.
	Directed bool
	// Weighted makes the network read each edge's weight.
	Weighted bool
	// Bipartite says that sources and targets are two kinds of node, such as buyers
	// and products, and that two of one kind never link.
	Bipartite bool
	// PairMemory is the most memory, in bytes, for the state of all pairs of nodes. A network
	// that needs more fits its model on a sample of them. The default, 2 GiB, holds about 23,000 nodes.
	PairMemory int64
}

// defaultPairMemory is the backtest's default too.
const defaultPairMemory = 2 << 30

// Network is a series of snapshots, and the forecasts that follow from it. It is safe
// for concurrent use: while a snapshot is being added, answers come from the step before.
type Network struct {
	view       atomic.Pointer[forecast.View]
	newest     atomic.Pointer[addedStep] // nil until there is a step
	pairMemory int64

	adding sync.Mutex // guards writer
	writer forecast.Writer
}

// New returns a network with no snapshots.
func New(o Options) (*Network, error) {
	if o.PairMemory < 0 {
		return nil, fmt.Errorf("%w: PairMemory is %d; it cannot be negative", ErrInvalid, o.PairMemory)
	}
	request := forecast.SettingsRequest{KeepNodes: &o.KeepNodes, Directed: &o.Directed, Weighted: &o.Weighted, Bipartite: &o.Bipartite}
	if o.Model != "" {
		request.Model = new(forecast.ModelName(o.Model))
	}
	settings, err := request.Resolve()
	if err != nil {
		return nil, public(err)
	}
	n := &Network{pairMemory: cmp.Or(o.PairMemory, defaultPairMemory)}
	n.view.Store(forecast.NewView(settings))
	return n, nil
}

// Snapshot is a network at one step.
type Snapshot struct {
	// Edges may come in any order. A repeated edge counts once, with the sum of its
	// weights. An edge from a node to itself only marks the node as present.
	Edges []Edge
	// Nodes are present even if no edge names them.
	Nodes []string
}

// Edge is a link between two nodes, which are named by any text that is not empty.
type Edge struct {
	Source, Target string
	// Weight is read only in a weighted network, where 0 means no link.
	Weight float64
}

// Report describes a step that has been added.
type Report struct {
	Step         int // counted from 1
	Nodes, Edges int
	// LogLoss is how badly, in nats, the forecasts before this step fitted it, and BaselineLogLoss
	// is the same for giving each pair the recent rate of links among pairs like it: those linked
	// now, linked earlier or never linked. A model earns its keep if, summed over the steps,
	// the first is the smaller. Both are 0 at the first step.
	LogLoss, BaselineLogLoss float64
	// Warnings say, in words for people, what is odd about the snapshot.
	Warnings []string
}

// Add appends the next snapshot and learns from it. If it fails, as when ctx ends, the network is unchanged.
func (n *Network) Add(ctx context.Context, s Snapshot) (Report, error) {
	n.adding.Lock()
	defer n.adding.Unlock()
	view := n.view.Load()
	snapshot, dropped, err := s.canonical(view.Settings().Kind())
	if err != nil {
		return Report{}, public(err)
	}
	outcome, next, err := n.writer.Step(ctx, view, snapshot, forecast.StepOptions{TriangleBytes: n.pairMemory})
	if err != nil {
		return Report{}, public(err)
	}
	n.newest.Store(n.newest.Load().followedBy(next, outcome.State))
	n.view.Store(next)

	report := Report{Step: next.Step(), Nodes: outcome.Report.Nodes, Edges: outcome.Report.Edges}
	if score := outcome.Report.Score; score != nil {
		report.LogLoss, report.BaselineLogLoss = score.LogLoss, score.BaselineLogLoss
	}
	if dropped.ZeroWeights > 0 {
		report.Warnings = append(report.Warnings, fmt.Sprintf("%d edges have the weight 0, which means no link", dropped.ZeroWeights))
	}
	for _, warning := range outcome.Report.Warnings {
		report.Warnings = append(report.Warnings, warning.Message)
	}
	return report, nil
}

// Steps is the number of snapshots added so far.
func (n *Network) Steps() int { return n.view.Load().Step() }

func (s Snapshot) canonical(kind graph.Kind) (*graph.Snapshot, graph.Dropped, error) {
	b := graph.Builder{Kind: kind}
	for i, edge := range s.Edges {
		weight := 1.0
		if kind.Weighted {
			weight = edge.Weight
		}
		if err := b.WeightedEdge([]byte(edge.Source), []byte(edge.Target), weight); err != nil {
			return nil, graph.Dropped{}, fault.At(err, "Edges[%d]", i)
		}
	}
	for i, id := range s.Nodes {
		if _, err := b.Node([]byte(id)); err != nil {
			return nil, graph.Dropped{}, fault.At(err, "Nodes[%d]", i)
		}
	}
	snapshot, dropped := b.Snapshot()
	return snapshot, dropped, nil
}
