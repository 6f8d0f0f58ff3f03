package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/period"
)

// Continuity says how closely a snapshot must follow the step before it in time.
type Continuity int

// The degrees of continuity. They hold only between two dated steps.
const (
	Exactly  Continuity = iota
	Nearly              // as period.NearlyFollows has it
	AllowGap            // any gap or overlap
)

// storedPeriod is a snapshot's columns starts_at, ends_at and time_zone.
type storedPeriod struct {
	Start *time.Time
	End   *time.Time
	Zone  *string
}

func storePeriod(p period.Period) storedPeriod {
	if p.IsZero() {
		return storedPeriod{}
	}
	return storedPeriod{Start: &p.Start, End: &p.End, Zone: &p.Zone}
}

func (s storedPeriod) read() period.Period {
	if s.Zone == nil {
		return period.Period{}
	}
	p, err := period.New(*s.Start, *s.End, *s.Zone)
	if err != nil { // a zone that this server's database of zones lacks
		p, _ = period.New(s.Start.UTC(), s.End.UTC(), "")
	}
	return p
}

// readSchedule foretells the periods of the steps after a network's newest ready one.
func readSchedule(ctx context.Context, q querier, n Network) (period.Schedule, error) {
	recent, err := readPeriods(ctx, q, n.ID, n.Ready.Step-period.RegularOver+1, n.Ready.Step)
	return period.NewSchedule(recent), err
}

// Periods returns the periods of a network's ready steps, oldest first.
func (s *Store) Periods(ctx context.Context, n Network) (periods []period.Period, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		periods, err = readPeriods(ctx, s.pool, n.ID, 1, n.Ready.Step)
		return err
	})
	return periods, err
}

// readPeriods returns the periods of a network's steps from first to last.
func readPeriods(ctx context.Context, q querier, networkID int64, first, last int) ([]period.Period, error) {
	var (
		starts, ends []*time.Time
		zones        []*string
	)
	err := q.QueryRow(ctx, `
		SELECT array_agg(starts_at ORDER BY step), array_agg(ends_at ORDER BY step), array_agg(time_zone ORDER BY step)
		FROM snapshots WHERE network_id = $1 AND step BETWEEN $2 AND $3`, networkID, first, last).Scan(&starts, &ends, &zones)
	periods := make([]period.Period, len(zones))
	for i := range periods {
		periods[i] = storedPeriod{Start: starts[i], End: ends[i], Zone: zones[i]}.read()
	}
	return periods, err
}

// check refuses a period that may not come after a network's last stored step.
func (c Continuity) check(ctx context.Context, tx pgx.Tx, n Network, next period.Period) error {
	if c == AllowGap || next.IsZero() || n.LastStep == 0 {
		return nil
	}
	last, err := readPeriods(ctx, tx, n.ID, n.LastStep, n.LastStep)
	if err != nil || c == Nearly && next.NearlyFollows(last[0]) {
		return err
	}
	return next.CheckFollows(last[0], n.LastStep+1)
}
