package service

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/store"
)

// earlierViews are the views of the earlier steps of one network that were last asked for.
type earlierViews struct {
	mu    sync.Mutex
	views []*earlierView // the least recently used first
}

// earlierView holds one of them for as long as the budget has room.
type earlierView struct {
	revision engine.Revision
	entry    *budget.Entry
	building sync.Mutex
	state    atomic.Pointer[State] // nil while the view is not in memory
}

// get returns the place of a revision's view, for which the least recently used may make way.
func (e *earlierViews) get(b *budget.Budget, revision engine.Revision) *earlierView {
	e.mu.Lock()
	defer e.mu.Unlock()
	if i := slices.IndexFunc(e.views, func(v *earlierView) bool { return v.revision == revision }); i >= 0 {
		found := e.views[i]
		e.views = append(slices.Delete(e.views, i, i+1), found)
		return found
	}
	if len(e.views) == maxEarlierViews {
		e.views[0].entry.Retire()
		e.views = slices.Delete(e.views, 0, 1)
	}
	v := &earlierView{revision: revision}
	v.entry = b.NewEntry(budget.View, nil, func() { v.state.Store(nil) })
	e.views = append(e.views, v)
	return v
}

func (e *earlierViews) retire() {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, v := range e.views {
		v.entry.Retire()
	}
}

// asOf returns a network as it was after a step, with a view that knows the outcomes since.
// The lease must pin the view of newest, and then pins the earlier one too.
func (s *Service) asOf(ctx context.Context, newest *State, step int, lease *budget.Lease) (*State, error) {
	if step == newest.Ready.Step {
		state := *newest
		state.ByStep = true
		return &state, nil
	}
	if step > newest.Ready.Step {
		return nil, errStepsChanged
	}
	// An earlier view may outlive the one whose positions it shares, so it is counted in
	// full. Where there is no room for that, it is kept only while both are pinned.
	full := newest.View.Bytes()
	bytes := max(min(full, s.budget.Limit()-lease.Bytes()-full), newest.View.AsOfBytes())
	if need := lease.Bytes() + full + bytes; need > s.budget.Limit() {
		return nil, fault.New(fault.TooLarge, "memory_budget_exceeded",
			"step %d must be in memory beside the newest one, which needs about %s, and the budget allows %s; raise --memory-budget",
			step, budget.Mebibytes(need), budget.Mebibytes(s.budget.Limit()))
	}
	v := newest.cache.earlier.get(s.budget, newest.View.RevisionAt(step))
	if bytes < full {
		v.entry.Retire()
	}
	if err := lease.Acquire(budget.Need{Entry: v.entry, Reserve: bytes}); err != nil {
		return nil, err
	}
	v.building.Lock()
	defer v.building.Unlock()
	if v.state.Load() == nil {
		built, err := s.buildEarlier(ctx, newest, step)
		if errors.Is(err, store.ErrSuperseded) {
			return nil, errStepsChanged
		}
		if err != nil {
			return nil, err
		}
		v.state.Store(built)
		lease.Keep(v.entry, bytes)
	}
	state := *v.state.Load()
	state.View, state.ByStep = state.View.WithOutcomes(newest.View), true
	return &state, nil
}

var errStepsChanged = fault.New(fault.Unavailable, codeNotLoaded, "the network's steps changed while an earlier one was being read; try again")

func (s *Service) buildEarlier(ctx context.Context, newest *State, step int) (_ *State, err error) {
	defer s.catch(&err)
	facts, err := s.store.Earlier(ctx, newest.Network, step)
	if err != nil {
		return nil, err
	}
	modelState, err := s.store.ModelState(ctx, facts.Generation, step)
	if err != nil {
		return nil, err
	}
	reports, err := s.store.Reports(ctx, facts.Generation, step) // last, since it checks that the step is still the same
	if err != nil {
		return nil, err
	}
	view, err := newest.View.AsOf(reports, modelState)
	if err != nil {
		return nil, err
	}
	return &State{Network: facts, Report: view.Report(), Standing: view.Standing(), View: view, cache: newest.cache}, nil
}

// computed returns a network that has computed a step, or says why it has not.
func (s *Service) computed(ctx context.Context, state *State, step int) (*State, error) {
	if step <= state.Ready.Step {
		return state, nil
	}
	state, err := s.Network(ctx, state.Name) // another server may be ahead
	switch {
	case err != nil || step <= state.Ready.Step:
		return state, err
	case step <= state.LastStep:
		return nil, fault.New(fault.Conflict, "step_not_ready", "step %d is still pending or has failed, so it has no forecasts yet; %s", step, newestComputed(state))
	default:
		return nil, fault.New(fault.NotFound, "unknown_step", "network %q has no step %d; %s", state.Name, step, newestComputed(state))
	}
}

func newestComputed(state *State) string {
	if state.Ready.Step == 0 {
		return "no step has been computed so far"
	}
	return fmt.Sprintf("the newest computed step is %d", state.Ready.Step)
}

// maxEarlierViews is how many views of earlier steps are kept for one network: enough
// for a few readers at different steps, while a walk through all steps evicts little else.
const maxEarlierViews = 4
