package store

import "context"

// Earlier returns a network as it stood after a step before n.Ready. That step is its Ready,
// and the one after it is its Next. It fails with ErrSuperseded if n.Ready is gone.
func (s *Store) Earlier(ctx context.Context, n Network, step int) (Network, error) {
	newest := n.Ready
	n.Ready.Step = step
	err := s.call(ctx, func(ctx context.Context) error {
		err := s.pool.QueryRow(ctx, `
			SELECT ready.id::text, ready.label, ready.recomputed, next.id::text
			FROM snapshots ready JOIN snapshots next ON next.network_id = ready.network_id AND next.step = ready.step + 1
			WHERE ready.network_id = $1 AND ready.step = $2 AND EXISTS (SELECT FROM snapshots WHERE id = $3)`,
			n.ID, step, newest.Snapshot).Scan(&n.Ready.Snapshot, &n.Label, &n.Recomputed, &n.Next)
		if err == nil {
			n.Schedule, err = readSchedule(ctx, s.pool, n)
		}
		return superseded(err)
	})
	return n, err
}
