package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
)

// Revisions returns every network's revision, by name.
func (s *Store) Revisions(ctx context.Context) (revisions map[string]string, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		revisions, err = readRevisions(ctx, s.pool)
		return err
	})
	return revisions, err
}

func readRevisions(ctx context.Context, q querier) (revisions map[string]string, err error) {
	err = q.QueryRow(ctx, `SELECT coalesce(json_object_agg(name, revision), '{}') FROM networks`).Scan(&revisions)
	return revisions, err
}

// touch gives a network a new revision, and holds its row until tx ends. Every
// change begins with it, so the changes to one network are made one at a time.
func touch(ctx context.Context, tx pgx.Tx, name string) (found bool, err error) {
	tag, err := tx.Exec(ctx, `UPDATE networks SET revision = gen_random_uuid() WHERE name = $1`, name)
	return tag.RowsAffected() == 1, err
}

// change runs work on a network that must exist, with its row held.
func (s *Store) change(ctx context.Context, name string, work func(context.Context, pgx.Tx, Network) error) error {
	return s.transactOn(ctx, name, func(ctx context.Context, tx pgx.Tx) error {
		found, err := touch(ctx, tx, name)
		if err != nil {
			return err
		}
		if !found {
			return UnknownNetwork(name)
		}
		n, err := readNetwork(ctx, tx, name)
		if err != nil {
			return err
		}
		return work(ctx, tx, n)
	})
}

// touchOrCreate is touch for a network that is created if it is missing.
func touchOrCreate(ctx context.Context, tx pgx.Tx, name string, settings forecast.Settings, maxNetworks int) (n Network, created bool, err error) {
	found, err := touch(ctx, tx, name)
	if err == nil && !found {
		created, err = create(ctx, tx, name, settings, maxNetworks)
	}
	if err == nil {
		n, err = readNetwork(ctx, tx, name)
	}
	return n, created, err
}

// create adds a network, or touches it if a rival was first. Creations take
// turns, so that the count is exact.
func create(ctx context.Context, tx pgx.Tx, name string, settings forecast.Settings, maxNetworks int) (created bool, err error) {
	if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock($1)`, creationLock); err != nil {
		return false, err
	}
	if found, err := touch(ctx, tx, name); found || err != nil {
		return false, err
	}
	tag, err := tx.Exec(ctx, `INSERT INTO networks (name, settings) SELECT $1, $2 WHERE (SELECT count(*) FROM networks) < $3`,
		name, storeSettings(settings), maxNetworks)
	if err == nil && tag.RowsAffected() == 0 {
		err = fault.New(fault.TooLarge, "too_many_networks", "there are already %d networks, which is the limit; delete one or raise --max-networks", maxNetworks)
	}
	return err == nil, err
}

// PutNetwork creates a network, or changes the settings of one that has no snapshot.
func (s *Store) PutNetwork(ctx context.Context, name string, settings forecast.Settings, maxNetworks int) (created bool, err error) {
	err = s.transactOn(ctx, name, func(ctx context.Context, tx pgx.Tx) error {
		var n Network
		n, created, err = touchOrCreate(ctx, tx, name, settings, maxNetworks)
		if err != nil || n.Settings.Equal(settings) {
			return err
		}
		if n.Relearning != nil && n.Relearning.Settings.Equal(settings) {
			return nil
		}
		if n.LastStep > 0 {
			return fault.New(fault.Conflict, "settings_conflict",
				"network %q has snapshots and other settings; send the same settings, use another name, or delete the network first", name)
		}
		return serve(ctx, tx, n, Generation{Settings: settings})
	})
	return created, err
}

// DeleteNetwork removes a network and all its steps.
func (s *Store) DeleteNetwork(ctx context.Context, name string) error {
	return s.change(ctx, name, func(ctx context.Context, tx pgx.Tx, n Network) error {
		_, err := tx.Exec(ctx, `DELETE FROM networks WHERE id = $1`, n.ID)
		return err
	})
}
