package service

import (
	"context"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/store"
)

// Before returns a network as it was before a stored step, with a view that knows what that step brought.
// The read's AsOf is ignored.
func (s *Service) Before(ctx context.Context, r Read, step store.Position) (*State, error) {
	state, err := s.Reached(ctx, r.Network, r.MinStep)
	if err == nil {
		_, err = s.computed(ctx, state, step.Step)
	}
	if err != nil {
		return nil, err
	}
	r.AsOf = period.Moment{Step: step.Step - 1}
	state, err = s.Serving(ctx, r)
	switch {
	case err != nil:
		return nil, err
	case step.Step == 1:
		empty := *state
		empty.Ready, empty.Report, empty.View = store.Position{}, nil, forecast.NewView(state.Settings).WithOutcomes(state.View)
		return &empty, nil
	case state.Next != step.Snapshot:
		return nil, errStepsChanged
	default:
		return state, nil
	}
}
