package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/store"
)

// step is one attempt at the next step of a generation: the served one, or one that is being relearned.
type step struct {
	*Service
	network    *network
	state      *State
	generation store.Generation
	lease      *budget.Lease
	clock      *stageClock
	counted    bool // as an attempt

	// Set by prepare.
	cache      *viewCache
	view       *forecast.View
	snapshot   *graph.Snapshot
	options    forecast.StepOptions
	allPairs   bool  // the step has room for its triangle
	needsBytes int64 // without a triangle, as far as is known
}

func (t *step) relearning() bool { return t.generation.GenerationID != t.state.GenerationID }

// runStep leaves the step g.Next ready, failed or waiting for memory, unless it is interrupted.
func (s *Service) runStep(ctx context.Context, n *network, state *State, g store.Generation) error {
	start := time.Now()
	wanted, cancel := s.whileWanted(ctx, n.name, g)
	defer cancel()
	t := &step{
		Service: s, network: n, state: state, generation: g,
		lease: s.budget.StepLease(wanted, s.config.MemoryWait), clock: newStageClock(s.config.Observer, n.name, g),
	}
	log := s.config.Log.With(zap.String("network", n.name), zap.Int("step", g.Ready.Step+1))
	if t.relearning() {
		log = log.With(zap.Bool("relearning", true))
	}
	err := t.run(wanted)
	switch {
	case err == nil:
		s.config.Observer.StepFinished(store.Ready, time.Since(start))
		log.Info("step ready", zap.Duration("took", time.Since(start)))
		return nil
	case ctx.Err() != nil:
		t.uncount(ctx)
		return ctx.Err()
	case wanted.Err() != nil:
		return store.ErrSuperseded
	case errors.Is(err, errWantOfMemory) || errors.Is(err, budget.ErrBusy):
		log.Warn("a step waits for memory", zap.Int64("needs_bytes", t.needsBytes), zap.Int64("budget_bytes", s.budget.Limit()))
		err = s.store.Postpone(ctx, g, t.needsBytes)
	case interrupted(ctx, err) || errors.Is(err, errStale) || errors.Is(err, errNotLoaded):
		t.uncount(ctx)
		return err
	default:
		log.Error("step failed", zap.Error(err))
		err = s.store.Fail(ctx, g, err.Error())
		if err == nil {
			s.config.Observer.StepFinished(store.Failed, time.Since(start))
		}
	}
	if err != nil {
		return err
	}
	return s.refresh(n.name).wait(ctx)
}

// whileWanted returns a context that ends when g.Next stops being that generation's next step.
func (s *Service) whileWanted(ctx context.Context, name string, g store.Generation) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		s.watchState(ctx, name, func(now *State) bool {
			current := now.Find(g.GenerationID)
			return current == nil || current.Next != g.Next
		})
		cancel()
	}()
	return ctx, cancel
}

// run computes the step, stores its outcome and publishes its view.
func (t *step) run(ctx context.Context) (err error) {
	defer t.release()
	defer t.catch(&err)
	defer t.showProgress()()
	if err := t.prepare(ctx); err != nil {
		return err
	}
	if err := t.count(ctx); err != nil {
		return err
	}
	writer, err := t.takeWriter(ctx)
	if err != nil {
		return err
	}
	t.options.Stage, t.options.Progress = t.clock.begin, t.clock.advance
	t.options.StoredState = func(step int) ([]byte, error) { return t.store.ModelState(ctx, t.generation, step) }
	whole := t.snapshot
	t.snapshot = &graph.Snapshot{Nodes: whole.Nodes, Embedding: whole.Embedding} // the edges can be freed once the writer has numbered them
	outcome, view, err := writer.Step(ctx, t.view, whole, t.options)
	if err != nil {
		return err
	}
	t.clock.begin("commit")
	if err := t.commit(ctx, outcome, view, writer); err != nil {
		return err
	}
	t.clock.endStage()
	return nil
}

// count records the attempt before it is made, since a crash records nothing.
func (t *step) count(ctx context.Context) error {
	if t.generation.NeedsBytes > 0 {
		if err := t.store.Postpone(ctx, t.generation, 0); err != nil {
			return err
		}
	}
	attempts, err := t.store.CountAttempt(ctx, t.generation, 1)
	t.counted = err == nil
	if attempts > MaxAttempts {
		return fmt.Errorf("it was cut off %d times, so it may be what stops the server; look for a crash or a lack of memory", MaxAttempts)
	}
	return err
}

// uncount forgets an attempt that an orderly shutdown or the database cut off, if it can.
func (t *step) uncount(ctx context.Context) {
	if !t.counted {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	_, _ = t.store.CountAttempt(ctx, t.generation, -1)
}

// commit holds the network's publishing lock throughout, so that the commit's own
// notification does not set this server replaying the view that it already has.
func (t *step) commit(ctx context.Context, outcome *forecast.Outcome, view *forecast.View, writer *forecast.Writer) error {
	n := t.network
	n.publishing.Lock()
	defer n.publishing.Unlock()
	facts, err := t.store.Finish(ctx, t.generation, t.snapshot, outcome, view.Bytes())
	if err != nil {
		return err
	}
	next := t.successor(n.state.Load(), facts)
	t.cache.writer.Store(writer)
	t.cache.writerStep = view.Step()
	t.lease.Keep(t.cache.writerEntry, writer.Bytes())
	if t.relearning() {
		t.cache.fill(t.lease, relearnedState(*facts.Relearning), view)
	} else {
		next.Report, next.Standing = view.Report(), view.Standing()
		t.cache.fill(t.lease, next, view)
	}
	return t.follow(t.life, n, next)
}

// relearnedState stands for a view that is not served yet.
func relearnedState(g store.Generation) *State { return &State{Network: store.Network{Generation: g}} }
