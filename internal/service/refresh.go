package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/store"
)

var errStopping = fault.New(fault.Unavailable, "shutting_down", "the server is shutting down; try again")

// refresh is one reading of a network from the database. It goes on when
// those who wait for it give up.
type refresh struct {
	done chan struct{}
	err  error
}

func (r *refresh) wait(ctx context.Context) error {
	select {
	case <-r.done:
		return r.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// refresh returns a refresh that begins after this call, so that it sees all
// that was committed before. Callers share one where they can.
func (s *Service) refresh(name string) *refresh {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.life.Err() != nil {
		r := &refresh{done: make(chan struct{}), err: errStopping}
		close(r.done)
		return r
	}
	n := s.networks[name]
	if n == nil {
		n = &network{name: name}
		s.networks[name] = n
	}
	if n.queued == nil {
		n.queued = &refresh{done: make(chan struct{})}
		s.tasks.Go(func() { s.runRefresh(n) })
	}
	return n.queued
}

func (s *Service) runRefresh(n *network) {
	n.publishing.Lock()
	defer n.publishing.Unlock()
	s.mu.Lock()
	r := n.queued
	n.queued = nil
	s.mu.Unlock()

	for r.err = store.ErrSuperseded; errors.Is(r.err, store.ErrSuperseded); {
		r.err = s.readFacts(s.life, n)
	}
	if r.err != nil && s.life.Err() != nil {
		r.err = errStopping
	}

	s.mu.Lock()
	if n.state.Load() == nil && n.queued == nil {
		delete(s.networks, n.name)
	}
	s.mu.Unlock()
	close(r.done)
}

// reconcile refreshes the networks whose revisions are not the given ones.
func (s *Service) reconcile(revisions map[string]string) (begun []*refresh) {
	for name, revision := range revisions {
		if !s.known(name).current(revision) {
			begun = append(begun, s.refresh(name))
		}
	}
	for _, state := range s.Known() {
		if _, exists := revisions[state.Name]; !exists {
			begun = append(begun, s.refresh(state.Name))
		}
	}
	return begun
}

// refreshAll is reconcile with the revisions of this moment, and waits for it.
func (s *Service) refreshAll(ctx context.Context) error {
	revisions, err := s.store.Revisions(ctx)
	if err != nil {
		return err
	}
	for _, r := range s.reconcile(revisions) {
		if err := r.wait(ctx); err != nil {
			return err
		}
	}
	return nil
}

// current reports whether there is nothing to gain from reading the network again.
func (state *State) current(revision string) bool {
	return state != nil && state.Revision == revision && (state.Err == nil || time.Since(state.readAt) < reloadInterval)
}

// readFacts publishes what the database holds of n.
func (s *Service) readFacts(ctx context.Context, n *network) error {
	facts, err := s.store.Network(ctx, n.name)
	if store.IsUnknown(err) {
		n.publish(nil)
		return nil
	}
	old := n.state.Load()
	if err != nil || old.current(facts.Revision) && (old.InMemory() || old.cache.awaited.Load() == 0) {
		return err
	}
	return s.follow(ctx, n, s.successor(old, facts))
}

// interrupted reports whether err says nothing against the network itself.
func interrupted(ctx context.Context, err error) bool {
	return err != nil && (ctx.Err() != nil || errors.Is(err, store.ErrUnavailable) || errors.Is(err, errStopping) || errors.Is(err, store.ErrSuperseded))
}

// catch, when deferred, turns a panic into an error.
func (s *Service) catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
		s.config.Log.Error("panic", zap.Error(*err), zap.Stack("stack"))
	}
}
