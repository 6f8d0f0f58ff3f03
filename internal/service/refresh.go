package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/store"
)

// reloadInterval is the time between tries at a network that could not be loaded.
const reloadInterval = 30 * time.Second

var (
	errStopping  = fault.New(fault.Unavailable, "shutting_down", "the server is shutting down; try again")
	errReloading = fault.New(fault.Unavailable, "network_not_loaded", "the network is being loaded again, with no memory to serve it meanwhile; try again shortly")
)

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
		r.err = s.load(s.life, n)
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
		if !s.held(name).current(revision) {
			begun = append(begun, s.refresh(name))
		}
	}
	for _, state := range s.Held() {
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
	return state != nil && state.Revision == revision && (state.Err == nil || time.Since(state.loadedAt) < reloadInterval)
}

// load publishes what the database holds of n. A fault of that network alone
// is published too, so that it troubles no other.
func (s *Service) load(ctx context.Context, n *network) error {
	facts, err := s.store.Network(ctx, n.name)
	if store.IsUnknown(err) {
		s.publish(n, nil)
		return nil
	}
	if err != nil || n.state.Load().current(facts.Revision) {
		return err
	}
	view, err := s.viewOf(ctx, n, facts)
	if interrupted(ctx, err) {
		s.account(n)
		return err
	}
	if err != nil {
		s.config.Log.Error("cannot load a network", zap.String("network", n.name), zap.Error(err))
		view, err = nil, fault.New(fault.Unavailable, "network_not_loaded", "this server cannot load network %q: %v", n.name, err)
	}
	s.publish(n, &State{Network: facts, View: view, Err: err})
	return nil
}

// viewOf extends the published view if its history still stands, and otherwise replays every step.
func (s *Service) viewOf(ctx context.Context, n *network, facts store.Network) (*forecast.View, error) {
	view, old := forecast.NewView(facts.Settings), n.state.Load()
	if facts.Ready.Step == 0 {
		return view, nil
	}
	if old == nil || old.View == nil || old.Ready.Step == 0 {
		return s.replay(ctx, facts, view, 0)
	}
	if old.Ready == facts.Ready {
		return old.View, nil
	}
	switch held, err := s.store.Holds(ctx, old.Ready); {
	case err != nil:
		return nil, err
	case held:
		return s.replay(ctx, facts, old.View, 0)
	case s.memory.admit("a second view", old.View.Bytes()) == nil:
		return s.replay(ctx, facts, view, old.View.Bytes())
	default:
		s.publish(n, &State{Network: old.Network, Err: errReloading})
		return s.replay(ctx, facts, view, 0)
	}
}

// replay extends a view up to facts.Ready, beside so many bytes of another that is still served.
func (s *Service) replay(ctx context.Context, facts store.Network, view *forecast.View, beside int64) (*forecast.View, error) {
	err := s.store.Replay(ctx, facts, view.Step(), func(snapshot *graph.Snapshot, outcome *forecast.Outcome) (err error) {
		defer s.catch(&err)
		if view, err = view.Extend(snapshot, outcome); err != nil {
			return err
		}
		return s.memory.growView(facts.Name, beside+view.Bytes())
	})
	return view, err
}

// interrupted reports whether err says nothing against the network itself.
func interrupted(ctx context.Context, err error) bool {
	return err != nil && (ctx.Err() != nil || errors.Is(err, store.ErrUnavailable) || errors.Is(err, store.ErrSuperseded))
}

// catch, when deferred, turns a panic into an error.
func (s *Service) catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
		s.config.Log.Error("panic", zap.Error(*err), zap.Stack("stack"))
	}
}
