package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/linkcast/linkcast/migrations"
)

const versionTable = "linkcast_migrations"

// prepareSchema migrates, or in a read-only store checks that another server has.
func (s *Store) prepareSchema(ctx context.Context) error {
	db := stdlib.OpenDBFromPool(s.pool)
	defer db.Close()
	own, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files, goose.WithTableName(versionTable))
	if err != nil {
		return err
	}
	sources := own.ListSources()
	known := sources[len(sources)-1].Version
	stored, err := s.schemaVersion(ctx)
	switch {
	case err != nil:
		return err
	case stored > known:
		return fmt.Errorf("the database has schema version %d, from a later release; this one knows up to %d", stored, known)
	case !s.config.ReadOnly:
		return s.migrate(ctx, own)
	case stored < known:
		return fmt.Errorf("%w: it has schema version %d, not %d, and a read-only server cannot migrate it; start a server without --read-only", ErrUnavailable, stored, known)
	default:
		return nil
	}
}

// schemaVersion is 0 for an empty database. Unlike goose's own query, it creates nothing.
func (s *Store) schemaVersion(ctx context.Context) (version int64, err error) {
	err = s.pool.QueryRow(ctx, `SELECT 0 FROM to_regclass($1) AS found WHERE found IS NOT NULL`, versionTable).Scan(&version)
	if errors.Is(err, pgx.ErrNoRows) {
		return 0, nil
	}
	if err == nil {
		err = s.pool.QueryRow(ctx, `SELECT coalesce(max(version_id), 0) FROM `+versionTable).Scan(&version)
	}
	return version, err
}

// migrate runs River's migrations and then ours under one lock, since River's
// take none and several servers may start at once.
func (s *Store) migrate(ctx context.Context, own *goose.Provider) error {
	conn, err := s.connect(ctx)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)                                             // and so unlock
	if _, err := conn.Exec(ctx, `SET lock_timeout = 0`); err != nil { // another server's migration may take long
		return err
	}
	if _, err := conn.Exec(ctx, `SELECT pg_advisory_lock($1)`, migrationLock); err != nil {
		return err
	}
	jobs, err := rivermigrate.New(riverpgxv5.New(s.pool), &rivermigrate.Config{Logger: s.libraryLog()})
	if err != nil {
		return err
	}
	if _, err := jobs.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return fmt.Errorf("migrating the job queue: %w", err)
	}
	if _, err := own.Up(ctx); err != nil {
		return fmt.Errorf("migrating: %w", err)
	}
	return nil
}
