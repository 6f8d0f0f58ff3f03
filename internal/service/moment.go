package service

import (
	"context"
	"slices"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/period"
)

// StepAt returns the step that was a network's newest at a moment. It refuses a date by
// which a further step would have been over, since that is likely to be mistyped.
func (s *Service) StepAt(ctx context.Context, state *State, m period.Moment) (int, error) {
	switch {
	case m.Step > 0:
		return m.Step, nil
	case m.Step < 0 && state.Ready.Step+m.Step < 1:
		return 0, fault.New(fault.NotFound, "unknown_step", "as_of is %s, which is before the first step; %s", m, newestComputed(state))
	case m.Date == "":
		return state.Ready.Step + m.Step, nil
	}
	periods, err := s.store.Periods(ctx, state.Network)
	if err != nil {
		return 0, err
	}
	for i, p := range slices.Backward(periods) {
		if !p.OverBy(m.Date) {
			continue
		}
		if i == len(periods)-1 && period.Of(p.End, p.End.Add(p.End.Sub(p.Start))).OverBy(m.Date) {
			return 0, noStepFor(periods, "as_of is "+m.Date+", which is later than the newest forecast")
		}
		return i + 1, nil
	}
	return 0, noStepFor(periods, "as_of is "+m.Date+", when no step was over yet")
}

// StepOn returns a network's first computed step that holds some of a day.
func (s *Service) StepOn(ctx context.Context, state *State, date string) (int, error) {
	periods, err := s.store.Periods(ctx, state.Network)
	if err != nil {
		return 0, err
	}
	if i := slices.IndexFunc(periods, func(p period.Period) bool { return p.Touches(date) }); i >= 0 {
		return i + 1, nil
	}
	return 0, noStepFor(periods, "no computed step holds "+date)
}

// noStepFor refuses a date, and says which dates there are.
func noStepFor(periods []period.Period, refusal string) error {
	dated := slices.DeleteFunc(periods, period.Period.IsZero)
	if len(dated) == 0 {
		return fault.New(fault.NotFound, "unknown_step", "the computed steps of this network have no dates, so give the number of a step")
	}
	return fault.New(fault.NotFound, "unknown_step", "%s; the steps run from %s to %s",
		refusal, dated[0].Start.Format(time.DateOnly), dated[len(dated)-1].End.Add(-time.Nanosecond).Format(time.DateOnly))
}
