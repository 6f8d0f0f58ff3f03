package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
)

// ChangeSettings has a network relearned under what change makes of its
// settings, which are those of a relearning in progress if there is one. Asking
// for the served settings ends that; asking for its own again retries it.
func (s *Store) ChangeSettings(ctx context.Context, name string, change func(forecast.Settings) (forecast.Settings, error)) error {
	return s.change(ctx, name, func(ctx context.Context, tx pgx.Tx, n Network) error {
		current := n.Settings
		if n.Relearning != nil {
			current = n.Relearning.Settings
		}
		settings, err := change(current)
		switch {
		case err != nil:
			return err
		case n.LastStep > 0 && settings.Kind() != n.Settings.Kind():
			return fault.New(fault.Conflict, "settings_conflict",
				"directed, weighted and bipartite decide how snapshots are read, so they cannot change once network %q has one; import its files under another name", name)
		case settings.Equal(current):
			err = clearSetbacks(ctx, tx, n)
		case n.Ready.Step == 0:
			err = serve(ctx, tx, n, Generation{Settings: settings})
		case settings.Equal(n.Settings):
			err = endRelearning(ctx, tx, n)
		default:
			err = beginRelearning(ctx, tx, n, settings)
		}
		if err != nil {
			return err
		}
		return s.enqueue(ctx, tx, n.ID, n.Name)
	})
}

// Relearn has a network learned again under its own settings, as its next step
// requires. It does nothing if the network has changed since it was seen.
func (s *Store) Relearn(ctx context.Context, seen Network) error {
	return s.change(ctx, seen.Name, func(ctx context.Context, tx pgx.Tx, n Network) error {
		if n.GenerationID != seen.GenerationID || n.Next != seen.Next || n.Relearning != nil {
			return nil
		}
		return beginRelearning(ctx, tx, n, n.Settings)
	})
}

func beginRelearning(ctx context.Context, tx pgx.Tx, n Network, settings forecast.Settings) error {
	if err := endRelearning(ctx, tx, n); err != nil {
		return err
	}
	_, err := tx.Exec(ctx, `INSERT INTO relearnings (network_id, settings) VALUES ($1, $2)`, n.ID, storeSettings(settings))
	return err
}

func endRelearning(ctx context.Context, tx pgx.Tx, n Network) error {
	_, err := tx.Exec(ctx, `DELETE FROM relearnings WHERE network_id = $1`, n.ID)
	return err
}

// Adopt serves a relearned generation in place of the old one, and returns where
// the network then stands. It fails with ErrSuperseded unless g covers every ready step.
func (s *Store) Adopt(ctx context.Context, g Generation) (after Network, err error) {
	err = s.change(ctx, g.network, func(ctx context.Context, tx pgx.Tx, n Network) error {
		if r := n.Relearning; r == nil || r.GenerationID != g.GenerationID || r.Ready != g.Ready || r.Ready.Step < n.Ready.Step {
			return ErrSuperseded
		}
		_, err := tx.Exec(ctx, `
			UPDATE snapshots SET status = 'ready', failure = NULL, recomputed = r.step < $2,
			       report = r.report, embedding = r.embedding, calibration = r.calibration, state = r.state, view_bytes = r.view_bytes
			FROM relearned_steps r WHERE r.generation = $1 AND id = r.snapshot_id`, g.GenerationID, g.Ready.Step)
		if err == nil {
			err = serve(ctx, tx, n, g)
		}
		if err == nil {
			after, err = readNetwork(ctx, tx, n.Name)
		}
		return err
	})
	if IsUnknown(err) {
		err = ErrSuperseded
	}
	return after, err
}

// serve makes g, or without an id a new generation with its settings, the
// network's only one. A step that failed under the old one gets another try.
func serve(ctx context.Context, tx pgx.Tx, n Network, g Generation) error {
	if err := endRelearning(ctx, tx, n); err != nil {
		return err
	}
	_, err := tx.Exec(ctx, `
		WITH outdated AS (DELETE FROM checkpoints WHERE snapshot_id IN (SELECT id FROM snapshots WHERE network_id = $1))
		UPDATE networks SET settings = $2, generation = coalesce(nullif($3, '')::uuid, gen_random_uuid()) WHERE id = $1`,
		n.ID, storeSettings(g.Settings), g.GenerationID)
	if err != nil {
		return err
	}
	return retry(ctx, tx, n)
}
