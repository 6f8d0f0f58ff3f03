package service

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/store"
)

// addSides notes the sides of a snapshot's nodes, and refuses one that an earlier snapshot of the upload had on the other.
func (u *Upload) addSides(snapshot *graph.Snapshot) error {
	if u.sides == nil {
		u.sides = map[string]graph.Side{}
	}
	var bytes int64
	for i, side := range snapshot.Sides {
		id := snapshot.Nodes[i]
		before, seen := u.sides[id]
		switch {
		case side == graph.NoSide:
		case seen:
			if err := before.Assign(side, id); err != nil {
				return err
			}
		default:
			u.sides[strings.Clone(id)] = side
			bytes += int64(len(id)) + sideBytes
		}
	}
	return u.lease.Grow(bytes)
}

// checkSides refuses a node that a ready step has on the other side. One that
// only a pending step has there is found by its own step, which then fails.
func (u *Upload) checkSides(ctx context.Context) error {
	if len(u.sides) == 0 {
		return nil
	}
	state, err := u.service.Network(ctx, u.batch.Network)
	if err == nil {
		state, err = u.service.pinView(ctx, state, u.lease, 0)
	}
	if store.IsUnknown(err) {
		return nil
	}
	if err != nil {
		return err
	}
	for _, id := range slices.Sorted(maps.Keys(u.sides)) {
		before := state.View.Side(id)
		if err := before.Assign(u.sides[id], id); err != nil {
			return err
		}
	}
	return nil
}
