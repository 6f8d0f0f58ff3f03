package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/store"
)

var errNothingPending = errors.New("nothing is pending")

// work computes what a network has pending, for one time slice.
func (s *Service) work(ctx context.Context, networkID int64, name string) error {
	if err := s.refresh(name).wait(ctx); err != nil {
		return err
	}
	n := s.network(name)
	if n == nil {
		return nil
	}
	n.stepping.Lock()
	defer n.stepping.Unlock()
	for start := time.Now(); ; {
		state := n.state.Load()
		if state == nil || state.ID != networkID {
			return nil
		}
		if time.Since(start) >= timeSlice && (state.Next != "" || state.Relearning != nil) {
			return nil
		}
		err := s.advance(ctx, n, state)
		if errors.Is(err, errNothingPending) || errors.Is(err, store.ErrSuperseded) || store.IsUnknown(err) {
			return nil
		}
		if err != nil {
			return err
		}
		s.checkpointView(ctx, n.state.Load())
	}
}

// advance does one piece of a network's work. Of pending steps and a switch of settings, the
// one with fewer steps left goes first: forecasts stay current, and a backlog is not computed twice.
func (s *Service) advance(ctx context.Context, n *network, state *State) error {
	canStep := s.canStep(state.Generation)
	switch {
	case s.canRelearn(state) && (!canStep || state.Err != nil || !state.Switching() || state.RelearningLeft() < state.Pending()):
		return s.relearn(ctx, n, state)
	case canStep:
		err := s.runStep(ctx, n, state, state.Generation)
		if errors.Is(err, errStale) {
			return s.relearnFirst(ctx, n, state)
		}
		return err
	case state.WatchedStale:
		return s.storeWatched(ctx, state)
	}
	if changed := s.checkpointWriter(ctx, state); changed {
		return nil
	}
	return errNothingPending
}

func (s *Service) canStep(g store.Generation) bool {
	return g.Next != "" && g.NeedsBytes <= s.budget.Limit()
}

func (s *Service) canRelearn(state *State) bool {
	r := state.Relearning
	return r != nil && r.Failure == "" && r.NeedsBytes <= s.budget.Limit()
}

// relearn computes the next step of the generation that is being relearned or, after the last, serves it.
func (s *Service) relearn(ctx context.Context, n *network, state *State) error {
	if state.Relearning.Next != "" {
		return s.runStep(ctx, n, state, *state.Relearning)
	}
	n.publishing.Lock()
	defer n.publishing.Unlock()
	facts, err := s.store.Adopt(ctx, *state.Relearning)
	if err != nil {
		return err
	}
	s.config.Log.Info("network relearned", zap.String("network", n.name), zap.Int("steps", facts.Ready.Step))
	next := s.successor(n.state.Load(), facts)
	next.cache = state.relearned
	next.cache.markUsed()
	return s.follow(ctx, n, next)
}

// relearnFirst deals with a pending step whose view is stale, which must wait for
// the network to be relearned and shares that relearning's fate.
func (s *Service) relearnFirst(ctx context.Context, n *network, state *State) (err error) {
	switch r := state.Relearning; {
	case r == nil:
		err = s.store.Relearn(ctx, state.Network)
	case s.canRelearn(state):
		return s.relearn(ctx, n, state)
	case r.Failure != "":
		err = s.store.Fail(ctx, state.Generation, fmt.Sprintf("the network must be learned again first, which failed at step %d: %s", r.Ready.Step+1, r.Failure))
	default:
		err = s.store.Postpone(ctx, state.Generation, r.NeedsBytes)
	}
	if err != nil {
		return err
	}
	return s.refresh(n.name).wait(ctx)
}

// storeWatched stores the forecasts of the watch list, for the servers that do not
// have the network in memory. One that cannot be loaded has none.
func (s *Service) storeWatched(ctx context.Context, state *State) error {
	var forecasts []store.WatchedPair
	if state.Err == nil {
		lease := s.Lease(ctx)
		defer lease.Release()
		loaded, err := s.pinView(ctx, state, lease, 0)
		if err != nil {
			return err
		}
		state, forecasts = loaded, loaded.forecastWatched()
	}
	if err := s.store.SetWatched(ctx, state.Network, forecasts); err != nil {
		return err
	}
	return s.refresh(state.Name).wait(ctx)
}

// WaitReason says why a generation's next step waits, or nothing if it only waits for its turn.
func WaitReason(g store.Generation) string {
	if g.NeedsBytes == 0 {
		return ""
	}
	return fmt.Sprintf("step %d waits for memory: with the network's history it needs about %s, and no server has had that much to give; "+
		"it goes on by itself once there is room, or --memory-budget is raised", g.Ready.Step+1, budget.Mebibytes(g.NeedsBytes))
}
