package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// WatchedPair is the forecast for a pair on a watch list.
type WatchedPair struct {
	Source, Target string
	Probability    float64
}

type storedWatchedPair struct {
	Source      string  `json:"source"`
	Target      string  `json:"target"`
	Probability float64 `json:"probability"`
}

func (p storedWatchedPair) read() WatchedPair { return WatchedPair(p) }

// watchedStale is true of a network n whose stored forecasts may be out of date.
const watchedStale = `(n.watch::text <> '[]' AND n.watched_revision IS DISTINCT FROM n.revision)`

// SetWatch replaces a network's watch list.
func (s *Store) SetWatch(ctx context.Context, name string, pairs [][2]string) error {
	return s.change(ctx, name, func(ctx context.Context, tx pgx.Tx, n Network) error {
		_, err := tx.Exec(ctx, `UPDATE networks SET watch = $2, watched = '[]' WHERE id = $1`, n.ID, append([][2]string{}, pairs...))
		return err
	})
}

// SetWatched stores the forecasts of a watch list, unless the network has changed since n was read.
func (s *Store) SetWatched(ctx context.Context, n Network, forecasts []WatchedPair) error {
	stored := convertAll(forecasts, func(p WatchedPair) storedWatchedPair { return storedWatchedPair(p) })
	return s.transactOn(ctx, n.Name, func(ctx context.Context, tx pgx.Tx) error {
		_, err := tx.Exec(ctx, `
			UPDATE networks SET watched = $3, revision = next, watched_revision = next
			FROM gen_random_uuid() AS next WHERE id = $1 AND revision = $2`, n.ID, n.Revision, stored)
		return err
	})
}
