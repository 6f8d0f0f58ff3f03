package transfer

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
)

// reconcile checks a step against the one that the server holds at its number.
// It takes back a newest window that has grown, and refuses any other difference.
func (im *Import) reconcile(ctx context.Context, held []client.Report, number int, step graphio.Step) (stays bool, err error) {
	report := held[number-1]
	stored, same, err := im.compare(ctx, report, step.Snapshot)
	if same || err != nil {
		return same, err
	}
	if im.Windows && number == len(held) && report.Label == step.Label && contains(step.Snapshot, stored) {
		if err := im.takeBack(ctx, report); err != nil {
			return false, err
		}
		im.Events.TookBack(report)
		return false, nil
	}
	difference := fmt.Sprintf("it has %d edges among %d nodes, and the files give %d among %d",
		stored.Links(), len(stored.Nodes), step.Snapshot.Links(), len(step.Snapshot.Nodes))
	switch {
	case sameGraph(stored, step.Snapshot):
		difference = "it has the same edges, but other coordinates"
	case contains(stored, step.Snapshot) && contains(step.Snapshot, stored) && stored.Kind.Weighted:
		difference = "it has the same edges, but other weights"
	case report.Label != step.Label:
		difference += fmt.Sprintf(" for %.80q", step.Label)
	}
	remedy := "read the files with the same flags as before"
	if im.Corrected {
		remedy = "give --legacy, which reads the files as the first release did, " + remedy
	}
	if step.Number == 1 && !im.Append {
		remedy += ", give --append if they come after the network's steps"
	}
	return false, fault.New(fault.Conflict, "step_conflict", "network %q holds another %s: %s. Nothing was changed; %s, %s",
		im.Network, describe(number, report.Label), difference, remedy, im.startOver())
}

// compare reports whether a stored step stands for a snapshot. The digest
// usually tells. Where it differs, as after a restore, which supplies
// coordinates that were once computed, the content does; that is then returned.
func (im *Import) compare(ctx context.Context, report client.Report, s *graph.Snapshot) (stored *graph.Snapshot, same bool, err error) {
	if report.Digest == s.Digest() {
		return nil, true, nil
	}
	stored, err = storedGraph(ctx, im.Client, im.Network, report.Step, s.Kind)
	if err != nil || !sameGraph(stored, s) {
		return stored, false, err
	}
	if s.Embedding == nil {
		return stored, true, nil
	}
	report, err = im.Client.Await(ctx, im.Network, report.Step)
	if err != nil {
		return nil, false, err
	}
	if err := im.failure(report); err != nil {
		return nil, false, err
	}
	used, err := im.Client.Embedding(ctx, im.Network, report.Step)
	return stored, err == nil && agrees(used, s.Embedding), err
}

// appendOffset returns how many of the network's steps come before the series:
// all of them, unless an earlier run has sent its first step.
func (im *Import) appendOffset(ctx context.Context, held []client.Report, first graphio.Step) (int, error) {
	for i, report := range slices.Backward(held) {
		if report.Label != first.Label {
			continue
		}
		if im.Windows { // a window's label is its time
			return i, nil
		}
		if _, same, err := im.compare(ctx, report, first.Snapshot); same || err != nil {
			return i, err
		}
	}
	return len(held), nil
}

func sameGraph(a, b *graph.Snapshot) bool {
	return slices.Equal(a.Nodes, b.Nodes) && slices.Equal(a.Edges, b.Edges) &&
		slices.Equal(a.Directions, b.Directions) && slices.Equal(a.Weights, b.Weights) && slices.Equal(a.Sides, b.Sides)
}

// contains reports whether whole has every node and link of part, whatever its weight.
func contains(whole, part *graph.Snapshot) bool {
	number := make([]int32, len(part.Nodes))
	for i, id := range part.Nodes {
		at, found := slices.BinarySearch(whole.Nodes, id)
		if !found {
			return false
		}
		number[i] = int32(at)
	}
	for i, e := range part.Edges { // both have their nodes sorted, so an edge keeps its order
		at, found := slices.BinarySearchFunc(whole.Edges, graph.NewEdge(number[e.U], number[e.V]), graph.Edge.Compare)
		if !found || part.Kind.Directed && part.Directions[i]&^whole.Directions[at] != 0 {
			return false
		}
	}
	return true
}

// agrees reports whether a step used the supplied coordinates, for the nodes that it has.
// It allows for rounding, which differs between the processors that convert Mercator's files.
func agrees(used client.Embedding, supplied *graph.Embedding) bool {
	const tolerance = 1e-9
	if math.Abs(used.Temperature-supplied.Temperature) > tolerance {
		return false
	}
	for _, p := range supplied.Nodes {
		i, found := slices.BinarySearchFunc(used.Nodes, p.ID, func(q client.Point, id string) int { return strings.Compare(q.ID, id) })
		if !found {
			continue
		}
		q := used.Nodes[i]
		if math.Abs(graph.LogScale(p.R, supplied.Radius)-graph.LogScale(q.R, used.Radius)) > tolerance ||
			math.Abs(math.Remainder(p.Theta-q.Theta, 2*math.Pi)) > tolerance {
			return false
		}
	}
	return true
}
