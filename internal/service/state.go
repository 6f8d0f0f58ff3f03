package service

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/store"
)

const (
	// refreshPatience is how long a read that could be answered from memory waits for newer facts.
	refreshPatience = time.Second
	// minStepPatience is how long a read waits for the step that it names.
	minStepPatience = 5 * time.Second
)

// State is a network at one moment. It is immutable.
type State struct {
	store.Network
	View *forecast.View // as of Ready; nil if Err is set
	Err  error          // why this server could not load the network

	loadedAt   time.Time
	superseded chan struct{} // closed when the network is changed or deleted
}

// network is the place of one name in this server.
type network struct {
	name       string
	state      atomic.Pointer[State] // nil while no such network is known
	publishing sync.Mutex            // held from reading the database to storing state
	stepping   sync.Mutex            // held by the worker
	queued     *refresh              // the one that has not begun; guarded by Service.mu
}

func (s *Service) network(name string) *network {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.networks[name]
}

// held returns what this server has of a network, or nil.
func (s *Service) held(name string) *State {
	if n := s.network(name); n != nil {
		return n.state.Load()
	}
	return nil
}

// Held returns what this server has of every network, by name, without asking the database.
func (s *Service) Held() []*State {
	s.mu.RLock()
	networks := slices.Collect(maps.Values(s.networks))
	s.mu.RUnlock()
	var states []*State
	for _, n := range networks {
		if state := n.state.Load(); state != nil {
			states = append(states, state)
		}
	}
	slices.SortFunc(states, func(a, b *State) int { return strings.Compare(a.Name, b.Name) })
	return states
}

// Networks is Held, brought up to date if the database answers promptly.
func (s *Service) Networks(ctx context.Context) ([]*State, error) {
	if !s.Ready() {
		if err := s.refreshAll(ctx); err != nil {
			return nil, err
		}
		return s.Held(), nil
	}
	ctx, cancel := context.WithTimeout(ctx, refreshPatience)
	defer cancel()
	_ = s.refreshAll(ctx)
	return s.Held(), nil
}

// Network returns a network, brought up to date if the database answers promptly.
func (s *Service) Network(ctx context.Context, name string) (*State, error) {
	if s.held(name) != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, refreshPatience)
		defer cancel()
	}
	err := s.refresh(name).wait(ctx)
	if state := s.held(name); state != nil {
		return state, nil
	}
	if err == nil {
		err = store.UnknownNetwork(name)
	}
	return nil, err
}

// Serving returns a state whose view knows step minStep, which may be 0. Where
// this server has one, it takes no lock that a step holds and asks no database.
func (s *Service) Serving(ctx context.Context, name string, minStep int) (*State, error) {
	if state := s.held(name); state != nil && state.Err == nil && state.Ready.Step >= max(minStep, 1) {
		return state, nil
	}
	if _, err := s.Network(ctx, name); err != nil {
		return nil, err
	}
	wait, cancel := context.WithTimeout(ctx, minStepPatience)
	defer cancel()
	state := s.await(wait, name, func(state *State) bool { return state.Ready.Step >= minStep || state.Failure != "" })
	switch {
	case state == nil:
		return nil, store.UnknownNetwork(name)
	case state.Err != nil:
		return nil, state.Err
	case state.Ready.Step >= minStep:
		return state, nil
	case state.Failure != "":
		return nil, stepFailed(fault.Conflict, state.Network)
	default:
		return nil, fault.New(fault.Unavailable, "step_not_reached", "min_step is %d, but network %q is at step %d, with %d more pending; try again or ask for less",
			minStep, name, state.Ready.Step, state.Pending())
	}
}

// Settled returns a network once it has no step left that can be computed.
func (s *Service) Settled(ctx context.Context, name string) (*State, error) {
	if err := s.refresh(name).wait(ctx); err != nil {
		return nil, err
	}
	state := s.await(ctx, name, func(state *State) bool { return state.Next == "" })
	if state == nil {
		return nil, store.UnknownNetwork(name)
	}
	return state, cmp.Or(state.Err, ctx.Err())
}

// await returns the network's state once done holds of it, the network is
// broken or gone (nil), ctx ends, or the service stops.
func (s *Service) await(ctx context.Context, name string, done func(*State) bool) *State {
	for {
		state := s.held(name)
		if state == nil || state.Err != nil || done(state) {
			return state
		}
		select {
		case <-state.superseded:
		case <-ctx.Done():
			return state
		case <-s.life.Done():
			return state
		}
	}
}

// publish replaces n's state; nil deletes it. The caller holds n.publishing.
func (s *Service) publish(n *network, state *State) {
	if state != nil {
		state.loadedAt, state.superseded = time.Now(), make(chan struct{})
	}
	old := n.state.Swap(state)
	s.account(n)
	if old != nil {
		close(old.superseded)
	}
}

// account tells the budget what n's published view takes.
func (s *Service) account(n *network) {
	if state := n.state.Load(); state != nil && state.View != nil {
		s.memory.setView(n.name, state.View.Bytes())
	} else {
		s.memory.forget(n.name)
	}
}

func stepFailed(kind fault.Kind, n store.Network) error {
	step := n.Ready.Step + 1
	return fault.AboutSteps(fault.New(kind, "step_failed", "step %d failed: %s", step, n.Failure), step, n.LastStep)
}
