package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/store"
)

const (
	// turn is how long a worker keeps starting steps of one network before others get their chance.
	turn = 2 * time.Second
	// MaxAttempts is how often a step may be cut off, as by a crash, before it is
	// taken for the cause and fails.
	MaxAttempts = 10
)

// work computes a network's pending steps, in order, for one turn.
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
	for start := time.Now(); time.Since(start) < turn; {
		state := n.state.Load()
		if state == nil || state.ID != networkID || state.Next == "" {
			return nil
		}
		if state.Err != nil {
			return state.Err // another server may do better
		}
		if err := s.attempt(ctx, n, state); errors.Is(err, store.ErrSuperseded) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

// attempt leaves the step after state ready or failed, unless it is interrupted.
func (s *Service) attempt(ctx context.Context, n *network, state *State) error {
	start := time.Now()
	log := s.config.Log.With(zap.String("network", n.name), zap.Int("step", state.Ready.Step+1))
	attempts, err := s.store.CountAttempt(ctx, state.Next, 1)
	if err != nil {
		return err
	}
	step, cancel := s.untilTakenBack(ctx, state)
	defer cancel()
	if attempts > MaxAttempts {
		err = fmt.Errorf("it was cut off %d times, so it may be what stops the server; look for a crash or a lack of memory", MaxAttempts)
	} else {
		err = s.compute(step, n, state)
	}
	switch {
	case err == nil:
		s.config.Observer.StepFinished(store.Ready, time.Since(start))
		log.Info("step ready", zap.Duration("took", time.Since(start)))
		return nil
	case ctx.Err() != nil:
		s.refund(ctx, state)
		return ctx.Err()
	case step.Err() != nil:
		return store.ErrSuperseded
	case interrupted(step, err):
		s.refund(ctx, state)
		return err
	}
	log.Error("step failed", zap.Error(err))
	if err := s.store.Fail(ctx, state.Network, err.Error()); err != nil {
		return err
	}
	s.config.Observer.StepFinished(store.Failed, time.Since(start))
	return s.refresh(n.name).wait(ctx)
}

// refund uncounts an attempt that an orderly shutdown or the database cut off, if it can.
func (s *Service) refund(ctx context.Context, state *State) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	_, _ = s.store.CountAttempt(ctx, state.Next, -1)
}

// untilTakenBack returns a context that ends when state.Next stops being the next step.
func (s *Service) untilTakenBack(ctx context.Context, state *State) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		s.await(ctx, state.Name, func(now *State) bool { return now.Next != state.Next })
		cancel()
	}()
	return ctx, cancel
}

// compute runs the step after state, stores its outcome and publishes its view.
func (s *Service) compute(ctx context.Context, n *network, state *State) (err error) {
	defer s.catch(&err)
	clock := stageClock{observer: s.config.Observer, network: n.name}
	clock.begin("load")
	snapshot, _, err := s.store.Content(ctx, state.Next)
	if err != nil {
		return err
	}
	grant, err := s.memory.grantStep(ctx, n.name, state.View.Demand(snapshot), s.config.MaxTriangle)
	if err != nil {
		return err
	}
	defer grant.Release() // which drops a writer that has not been kept
	outcome, view, err := grant.writer.Step(ctx, state.View, snapshot, forecast.StepOptions{TriangleBytes: grant.triangle, Stage: clock.begin})
	if err != nil {
		return err
	}
	clock.begin("commit")
	if err := s.commit(ctx, n, state, snapshot, outcome, view); err != nil {
		return err
	}
	grant.keepWriter(n.name)
	clock.begin("")
	return nil
}

// commit holds n.publishing throughout, so that the commit's own notification
// does not set this server replaying the view that it already has.
func (s *Service) commit(ctx context.Context, n *network, state *State, snapshot *graph.Snapshot, outcome *forecast.Outcome, view *forecast.View) error {
	n.publishing.Lock()
	defer n.publishing.Unlock()
	facts, err := s.store.Finish(ctx, state.Network, snapshot, outcome)
	if err == nil {
		s.publish(n, &State{Network: facts, View: view})
	}
	return err
}

// stageClock times the stages of one step.
type stageClock struct {
	observer Observer
	network  string
	stage    string
	since    time.Time
}

// begin ends the stage in progress, if any, and starts the named one.
func (c *stageClock) begin(stage string) {
	if c.stage != "" {
		c.observer.StageFinished(c.network, c.stage, time.Since(c.since))
	}
	c.stage, c.since = stage, time.Now()
}
