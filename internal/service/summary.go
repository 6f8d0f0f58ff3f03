package service

import (
	"context"
	"errors"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/store"
)

// summarise gives an unpublished state the figures that describe it without its view.
// It takes them from view or old where it can; either may be nil.
func (s *Service) summarise(ctx context.Context, old, next *State, view *forecast.View) error {
	if !sameDelivery(old, next) {
		interval, err := s.store.UsualInterval(ctx, next.ID)
		if err != nil {
			return err
		}
		next.UsualInterval = interval
	}
	switch {
	case view != nil:
		next.Report, next.Standing = view.Report(), view.Standing()
	case next.Ready.Step == 0:
	case old != nil && old.Report != nil && old.GenerationID == next.GenerationID && old.Ready == next.Ready:
		next.Report, next.Standing = old.Report, old.Standing
	default:
		reports, err := s.store.Reports(ctx, next.Generation, forecast.StandingSteps)
		if err != nil {
			return err
		}
		next.Report, next.Standing = reports[len(reports)-1], forecast.StandingOf(next.Settings, next.Ready.Step, reports)
	}
	return nil
}

// sameDelivery reports whether a network has only moved on within one delivery of
// snapshots, which leaves its usual interval as it was. An import then costs no scan for each step.
func sameDelivery(old, next *State) bool {
	if old == nil || old.ID != next.ID {
		return false
	}
	pause := next.LastArrival.Sub(old.LastArrival)
	movedOn := next.LastStep > old.LastStep || next.Ready.Step > old.Ready.Step || next.Relearning != nil
	return movedOn && pause >= 0 && pause < store.DeliveryGap
}

// RecentReports returns the reports that a state's standing follows from. There are none if its steps have been replaced meanwhile.
func (s *Service) RecentReports(ctx context.Context, state *State) ([]*forecast.Report, error) {
	reports, err := s.store.Reports(ctx, state.Generation, forecast.StandingSteps)
	if errors.Is(err, store.ErrSuperseded) {
		return nil, nil
	}
	return reports, err
}
