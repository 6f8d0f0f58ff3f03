package service

import (
	"cmp"
	"context"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/store"
)

// Networks is Known, brought up to date if the database answers promptly.
func (s *Service) Networks(ctx context.Context) ([]*State, error) {
	if !s.Ready() {
		if err := s.refreshAll(ctx); err != nil {
			return nil, err
		}
		return s.Known(), nil
	}
	ctx, cancel := context.WithTimeout(ctx, refreshTimeout)
	defer cancel()
	_ = s.refreshAll(ctx)
	return s.Known(), nil
}

// Network returns a network, brought up to date if the database answers promptly. It does not load its view.
func (s *Service) Network(ctx context.Context, name string) (*State, error) {
	if s.known(name) != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, refreshTimeout)
		defer cancel()
	}
	err := s.refresh(name).wait(ctx)
	if state := s.known(name); state != nil {
		return state, nil
	}
	if err == nil {
		err = store.UnknownNetwork(name)
	}
	return nil, err
}

// Read is what a request needs in order to answer from a view.
type Read struct {
	Network string
	MinStep int                // the view must know this step; may be 0
	AsOf    period.Moment      // if set, the state is the one that was served then
	Lease   *budget.Lease      // pins the view until it is released
	Bytes   func(*State) int64 // if set, the working memory, which is added to Lease
}

// RankingBytes estimates the memory of a ranking's search for candidates. Its rows are reserved as they are found.
func (state *State) RankingBytes(q forecast.TopQuery) int64 {
	if state.Report == nil || q.Kind == forecast.TopEnding || q.Kind == forecast.TopReturning {
		return rankingBytes
	}
	return rankingBytes + int64(state.Report.Nodes)*rankedNodeBytes
}

// Serving returns a state with its view, and waits for room to load that if need be.
// Where this server has the view, it takes no lock that a step holds and asks no database.
func (s *Service) Serving(ctx context.Context, r Read) (*State, error) {
	state, err := s.Reached(ctx, r.Network, r.MinStep)
	var step int
	if err == nil {
		step, err = s.StepAt(ctx, state, r.AsOf)
	}
	if err == nil {
		state, err = s.computed(ctx, state, step)
	}
	if err != nil {
		return nil, err
	}
	var bytes int64
	if r.Bytes != nil {
		bytes = min(r.Bytes(state), max(s.budget.Limit()-r.Lease.Bytes()-state.ViewBytes, 0)) // an estimate is no reason to refuse
	}
	state.cache.markUsed()
	state, err = s.pinView(ctx, state, r.Lease, bytes)
	if err != nil || r.AsOf == (period.Moment{}) {
		return state, err
	}
	return s.asOf(ctx, state, step, r.Lease)
}

// Reached returns a network once it has the step minStep, which may be 0, without loading its view.
func (s *Service) Reached(ctx context.Context, name string, minStep int) (*State, error) {
	if state := s.known(name); state != nil && state.Err == nil && state.Ready.Step >= max(minStep, 1) {
		return state, nil
	}
	if _, err := s.Network(ctx, name); err != nil {
		return nil, err
	}
	wait, cancel := context.WithTimeout(ctx, minStepTimeout)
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
		return nil, fault.New(fault.Unavailable, "step_not_reached", "min_step is %d, but network %q is at step %d, with %d more pending; %s",
			minStep, name, state.Ready.Step, state.Pending(), cmp.Or(WaitReason(state.Generation), "try again, or ask for an earlier step"))
	}
}

// Settled returns a network once it has no step left that this server could compute.
func (s *Service) Settled(ctx context.Context, name string) (*State, error) {
	if err := s.refresh(name).wait(ctx); err != nil {
		return nil, err
	}
	state := s.await(ctx, name, func(state *State) bool { return !s.canStep(state.Generation) })
	if state == nil {
		return nil, store.UnknownNetwork(name)
	}
	return state, cmp.Or(state.Err, ctx.Err())
}

// await returns the network's state once done holds of it, the network is
// broken or gone (nil), ctx ends, or the service stops.
func (s *Service) await(ctx context.Context, name string, done func(*State) bool) *State {
	return s.watchState(ctx, name, func(state *State) bool { return state.Err != nil || done(state) })
}

// watchState is await that goes on waiting while the network cannot be loaded.
func (s *Service) watchState(ctx context.Context, name string, done func(*State) bool) *State {
	for {
		state := s.known(name)
		if state == nil || done(state) {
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

func stepFailed(kind fault.Kind, n store.Network) error {
	step := n.Ready.Step + 1
	return fault.AboutSteps(fault.New(kind, "step_failed", "step %d failed: %s", step, n.Failure), step, n.LastStep)
}
