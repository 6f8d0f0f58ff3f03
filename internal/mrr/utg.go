package mrr

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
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
// docs/kinds.md lists its steps, and where this differs from the published runs.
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
	view, test := forecast.NewView(u.Settings), newUTGTest(u.Nodes, int(edgeBankShare*float64(result.LastTraining)))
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

// utgTest ranks test links.
type utgTest struct {
	nodes    []string
	memory   int               // snapshots before the newest that EdgeBank remembers
	lastStep map[graph.Arc]int // of each link so far
	training map[graph.Arc]bool
	rng      *rand.Rand
	means    map[forecast.ModelName]Mean
}

func newUTGTest(nodes []string, memory int) *utgTest {
	return &utgTest{nodes, memory, map[graph.Arc]int{}, map[graph.Arc]bool{}, rand.New(rand.NewPCG(1, 0)), map[forecast.ModelName]Mean{}}
}

func (t *utgTest) remember(arcs []graph.Arc, step int, training bool) {
	for _, a := range arcs {
		t.lastStep[a] = step
		if training {
			t.training[a] = true
		}
	}
}

// rank ranks the distinct links among a snapshot's sorted events, and returns their number.
func (t *utgTest) rank(v *forecast.View, events []graph.Arc) int {
	links := slices.Compact(slices.Clone(events))
	for rest := links; len(rest) > 0; {
		end := 1
		for end < len(rest) && rest[end].Source == rest[0].Source {
			end++
		}
		t.rankSource(v, rest[:end])
		rest = rest[end:]
	}
	return len(links)
}

func (t *utgTest) rankSource(v *forecast.View, links []graph.Arc) {
	source := links[0].Source
	scores := map[forecast.ModelName][]float64{EdgeBank: make([]float64, len(t.nodes))}
	for _, model := range v.Settings().Models() {
		scores[model] = probabilities(v, model, t.nodes[source], t.nodes)
	}
	var historical, others []int32
	for target := range int32(len(t.nodes)) {
		a := graph.Arc{Source: source, Target: target, Weight: 1}
		if step, seen := t.lastStep[a]; seen && step >= v.Step()-t.memory {
			scores[EdgeBank][target] = 1
		}
		switch {
		case slices.Contains(links, a):
		case t.training[a]:
			historical = append(historical, target)
		default:
			others = append(others, target)
		}
	}
	wanted := min(len(t.nodes), MaxNegatives)
	for _, link := range links {
		drawn := t.draw(historical, wanted/2)
		drawn = slices.Concat(drawn, t.draw(others, wanted-len(drawn)))
		for model, byTarget := range scores {
			mean, negatives := t.means[model], make([]float64, len(drawn))
			for i, target := range drawn {
				negatives[i] = byTarget[target]
			}
			mean.add(byTarget[link.Target], negatives, 1)
			t.means[model] = mean
		}
	}
}

// draw returns at most so many of the nodes, at random. It reorders them.
func (t *utgTest) draw(nodes []int32, count int) []int32 {
	count = min(count, len(nodes))
	for i := range count {
		j := i + t.rng.IntN(len(nodes)-i)
		nodes[i], nodes[j] = nodes[j], nodes[i]
	}
	return nodes[:count]
}
