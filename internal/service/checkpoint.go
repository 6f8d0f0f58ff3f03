package service

import (
	"context"
	"errors"
	"io"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/store"
)

// readCheckpoint calls decode on a generation's checkpoints, newest first, until one can be read.
// It deletes those that cannot, and fails only if it is interrupted.
func (s *Service) readCheckpoint(ctx context.Context, g store.Generation, kind store.CheckpointKind, decode func(in io.Reader, step int) error) error {
	checkpoints, err := s.store.Checkpoints(ctx, g, kind)
	if err != nil {
		return err
	}
	for _, c := range checkpoints {
		err := s.safely(func() error { return decode(s.store.OpenCheckpoint(ctx, c), c.Step) })
		if err == nil || interrupted(ctx, err) {
			return err
		}
		s.config.Log.Warn("a checkpoint cannot be read, so its steps are replayed", zap.Int("step", c.Step), zap.Error(err))
		if !s.config.ReadOnly {
			_ = s.store.DeleteCheckpoint(ctx, c) // else it is passed over again
		}
	}
	return nil
}

// checkpointedView returns the view of a checkpoint, or one without steps.
func (s *Service) checkpointedView(ctx context.Context, g store.Generation) (*forecast.View, error) {
	view := forecast.NewView(g.Settings)
	err := s.readCheckpoint(ctx, g, store.OfView, func(in io.Reader, step int) error {
		read, err := forecast.ReadCheckpoint(in, g.Settings)
		if err != nil {
			return err
		}
		if read.Step() != step {
			return errors.New("it is of another step")
		}
		view = read
		return nil
	})
	return view, err
}

// takeWriter returns the cached writer, which stays out of the cache unless the step
// succeeds; or else that of a checkpoint, or a new one.
func (t *step) takeWriter(ctx context.Context) (*forecast.Writer, error) {
	if cached := t.cache.writer.Swap(nil); cached != nil {
		return cached, nil
	}
	writer := new(forecast.Writer)
	if !t.allPairs || t.relearning() || t.state.WriterCheckpoint == 0 {
		return writer, nil
	}
	err := t.readCheckpoint(ctx, t.generation, store.OfWriter, func(in io.Reader, _ int) error {
		read, err := forecast.ReadWriterCheckpoint(in, t.view, t.options.TriangleBytes)
		if err == nil {
			writer = read
		}
		return err
	})
	return writer, err
}

// checkpointDue reports whether enough steps have passed since a checkpoint was stored, or was tried.
func checkpointDue(state *State, stored, tried, minGap int) bool {
	return state.Ready.Step-max(stored, tried) >= max(minGap, state.Ready.Step/checkpointShare)
}

// checkpointView writes a checkpoint of a view that is in memory, if one is due.
func (s *Service) checkpointView(ctx context.Context, state *State) {
	if state == nil || !checkpointDue(state, state.ViewCheckpoint, state.cache.viewCheckpoint, minViewCheckpointGap) {
		return
	}
	c, lease := state.cache, s.budget.Lease(ctx, 0)
	defer lease.Release()
	if _, filled := lease.Pin(c.entry); filled {
		loaded := c.state.Load()
		c.viewCheckpoint = loaded.Ready.Step
		s.writeCheckpoint(ctx, loaded, store.OfView, lease, loaded.View.WriteCheckpoint)
	}
}

// checkpointWriter writes a checkpoint of a large writer that is in memory, if one is due. That
// takes as long as several steps, so it waits to see whether more are coming, and reports whether they are.
func (s *Service) checkpointWriter(ctx context.Context, state *State) (changed bool) {
	c := state.cache
	writer := c.writer.Load()
	if writer == nil || writer.CheckpointBytes() < minWriterCheckpointBytes || c.writerStep != state.Ready.Step ||
		!checkpointDue(state, state.WriterCheckpoint, c.writerCheckpoint, minWriterCheckpointGap) {
		return false
	}
	idle, cancel := context.WithTimeout(ctx, idleBeforeCheckpoint)
	defer cancel()
	if s.watchState(idle, state.Name, func(now *State) bool { return now != state }) != state {
		return true
	}
	lease := s.budget.StepLease(ctx, 0)
	defer lease.Release()
	lease.Pin(c.entry)
	if _, filled := lease.Pin(c.writerEntry); filled {
		c.writerCheckpoint = state.Ready.Step
		s.writeCheckpoint(ctx, state, store.OfWriter, lease, c.writer.Load().WriteCheckpoint)
	}
	return false
}

// writeCheckpoint does nothing without room. Nothing depends on a checkpoint, so a failure is only logged.
func (s *Service) writeCheckpoint(ctx context.Context, state *State, kind store.CheckpointKind, lease *budget.Lease, write func(io.Writer) error) {
	if !lease.Try(budget.Need{Bytes: checkpointPages * store.PageBytes}) {
		return
	}
	err := s.safely(func() error { return s.store.WriteCheckpoint(ctx, state.Generation, kind, write) })
	if err != nil && !interrupted(ctx, err) {
		s.config.Log.Warn("cannot write a checkpoint", zap.String("network", state.Name), zap.Error(err))
	}
}

// safely turns a panic of work into an error.
func (s *Service) safely(work func() error) (err error) {
	defer s.catch(&err)
	return work()
}
