package service

import (
	"context"
	"errors"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/store"
)

// readCheckpoint returns the view of the newest checkpoint that can be read, or one without steps.
func (s *Service) readCheckpoint(ctx context.Context, g store.Generation) (*forecast.View, error) {
	positions, err := s.store.Checkpoints(ctx, g)
	if err != nil {
		return nil, err
	}
	for _, at := range positions {
		view, err := s.decodeCheckpoint(ctx, g, at)
		if err == nil || interrupted(ctx, err) {
			return view, err
		}
		s.config.Log.Warn("a checkpoint cannot be read, so its steps are replayed", zap.Int("step", at.Step), zap.Error(err))
		if !s.config.ReadOnly {
			_ = s.store.DeleteCheckpoint(ctx, g, at) // else it is passed over again
		}
	}
	return forecast.NewView(g.Settings), nil
}

func (s *Service) decodeCheckpoint(ctx context.Context, g store.Generation, at store.Position) (view *forecast.View, err error) {
	defer s.catch(&err)
	view, err = forecast.ReadCheckpoint(s.store.OpenCheckpoint(ctx, g, at), g.Settings)
	if err == nil && view.Step() != at.Step {
		return nil, errors.New("it is of another step")
	}
	return view, err
}

// checkpointIfDue writes a checkpoint of a network whose view is in memory, if there is
// room to. Nothing depends on it, so a failure is only logged.
func (s *Service) checkpointIfDue(ctx context.Context, state *State) {
	if state == nil {
		return
	}
	c, lease := state.cache, s.budget.Lease(ctx, 0)
	since := state.Ready.Step - max(state.Checkpoint, int(c.checkpointed.Load()))
	if since < max(minCheckpointGap, state.Ready.Step/checkpointShare) {
		return
	}
	defer lease.Release()
	if _, filled := lease.Pin(c.entry); !filled || lease.Grow(min(3*state.ViewBytes, 4*store.PageBytes)) != nil {
		return
	}
	loaded := c.state.Load()
	c.checkpointed.Store(int64(loaded.Ready.Step))
	if err := s.writeCheckpoint(ctx, loaded); err != nil && !interrupted(ctx, err) {
		s.config.Log.Warn("cannot write a checkpoint", zap.String("network", state.Name), zap.Error(err))
	}
}

func (s *Service) writeCheckpoint(ctx context.Context, loaded *State) (err error) {
	defer s.catch(&err)
	return s.store.WriteCheckpoint(ctx, loaded.Generation, loaded.View.WriteCheckpoint)
}
