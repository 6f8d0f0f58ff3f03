package mrr

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
)

// EdgeBank names the benchmarks' own baseline, which scores 1 for a link that
// has been seen within a recent window, and 0 for any other.
const EdgeBank forecast.ModelName = "edgebank"

// UTG is the protocol of Huang et al., "UTG: Towards a Unified View of Snapshot and
// Event Based Models for Temporal Graphs" (arXiv:2407.12269), on one log.
// docs/data.md lists its steps, and where this differs from the published runs.
type UTG struct {
	Nodes    []string
	Events   []graphio.Event
	Settings forecast.Settings // weighted settings take each link's number of events for its weight
	// Freeze withholds the test snapshots, so that every test link is forecast from the end of validation.
	Freeze        bool
	TriangleBytes int64
	Progress      func(done, total int) // if set, called after each snapshot
}

// UTGResult is what a run of the protocol found. Its JSON form is what `linkcast benchmark --json` prints.
type UTGResult struct {
	LastTraining   int                            `json:"last_training_snapshot"` // snapshots are numbered from 0
	LastValidation int                            `json:"last_validation_snapshot"`
	LastTest       int                            `json:"last_test_snapshot"`
	TestLinks      int                            `json:"test_links"`
	MRR            map[forecast.ModelName]float64 `json:"mrr"`
}

// Run steps a network through the snapshots, and ranks each test snapshot's links before it is added.
func (u UTG) Run(ctx context.Context) (*UTGResult, error) {
	snapshots := u.snapshots()
	last := len(snapshots) - 1
	quantile := func(share float64) int { return int(math.Ceil(share*float64(last) - 1e-9)) }
	result := &UTGResult{LastTraining: quantile(trainingShare), LastValidation: quantile(validationShare), LastTest: last}
	if result.LastValidation >= last {
		return nil, fault.New(fault.Invalid, "too_few_steps", "there are %d snapshots, which leaves none for the test; at least 8 are needed, so give a shorter --window", last+1)
	}
	var writer forecast.Writer
	view, test := forecast.NewView(u.Settings), newUTGRanker(u.Nodes, int(edgeBankShare*float64(result.LastTraining)))
	for number, arcs := range snapshots {
		if number > result.LastValidation {
			result.TestLinks += test.rank(view, arcs)
		}
		if number < last && (number <= result.LastValidation || !u.Freeze) {
			test.remember(arcs, number+1, number <= result.LastTraining)
			snapshot, err := u.snapshot(arcs)
			if err == nil {
				_, view, err = writer.Step(ctx, view, snapshot, forecast.StepOptions{TriangleBytes: u.TriangleBytes})
			}
			if err != nil {
				return nil, fmt.Errorf("snapshot %d: %w", number, err)
			}
		}
		if u.Progress != nil {
			u.Progress(number+1, last+1)
		}
	}
	result.MRR = map[forecast.ModelName]float64{}
	for model, mean := range test.means {
		result.MRR[model] = *mean.Value()
	}
	return result, nil
}

// snapshots returns each window's events, sorted by source and target.
func (u UTG) snapshots() (snapshots [][]graph.Arc) {
	for _, e := range u.Events {
		for len(snapshots) <= e.Window {
			snapshots = append(snapshots, nil)
		}
		snapshots[e.Window] = append(snapshots[e.Window], graph.Arc{Source: e.Source, Target: e.Target, Weight: 1})
	}
	for _, arcs := range snapshots {
		slices.SortFunc(arcs, func(a, b graph.Arc) int { return int(cmp.Or(a.Source-b.Source, a.Target-b.Target)) })
	}
	return snapshots
}

// snapshot has only the nodes of its own events, so that no node is known before it appears.
func (u UTG) snapshot(arcs []graph.Arc) (*graph.Snapshot, error) {
	b := graph.Builder{Kind: u.Settings.Kind()}
	for _, a := range arcs {
		if err := b.Edge([]byte(u.Nodes[a.Source]), []byte(u.Nodes[a.Target])); err != nil {
			return nil, err
		}
	}
	s, _ := b.Snapshot()
	return s, nil
}
