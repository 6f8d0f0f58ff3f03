package store

import (
	"context"
	"time"
)

const (
	// DeliveryGap is the pause below which two snapshots count as one delivery, such as an import.
	DeliveryGap = time.Minute
	// recentGaps is how many pauses make up a network's habit: a quarter of a year of weeks.
	recentGaps = 15
)

// UsualInterval returns the median of the recent pauses between a network's
// deliveries, however many snapshots each had. One pause is no habit, so it is 0
// with fewer than two. It may read a row for every step.
func (s *Store) UsualInterval(ctx context.Context, networkID int64) (interval time.Duration, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		var seconds float64
		err := s.pool.QueryRow(ctx, `
			SELECT CASE WHEN count(*) < 2 THEN 0 ELSE percentile_disc(0.5) WITHIN GROUP (ORDER BY gap DESC) END
			FROM (SELECT gap FROM (SELECT step, extract(epoch FROM received_at - lead(received_at) OVER (ORDER BY step DESC))::float8 AS gap
			                       FROM snapshots WHERE network_id = $1) gaps
			      WHERE gap >= $2 ORDER BY step DESC LIMIT $3) recent`, networkID, DeliveryGap.Seconds(), recentGaps).Scan(&seconds)
		interval = time.Duration(seconds * float64(time.Second))
		return err
	})
	return interval, err
}
