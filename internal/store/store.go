// Package store keeps the facts in Postgres: networks, their snapshots, what
// each step computed, and the jobs that compute them. Each exported method is
// one transaction. docs/storage.md specifies what is stored.
package store

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"go.uber.org/zap"
	"go.uber.org/zap/exp/zapslog"
)

const (
	connectTimeout = 3 * time.Second
	// spareConnections serve requests while every worker holds one for its claim.
	spareConnections = 10
)

// Config says which database to use, and how.
type Config struct {
	URL      string // a URL or key=value string, as libpq reads them
	ReadOnly bool   // never write, not even migrations
	Workers  int    // networks that Work steps at once
	Log      *zap.Logger
}

// Store is a database of networks. It is safe for concurrent use.
type Store struct {
	config Config
	pool   *pgxpool.Pool
	jobs   *river.Client[pgx.Tx] // inserts only; Work starts a client of its own
	link   link
}

// Open connects and brings the schema up to date. It fails with ErrUnavailable
// where trying again may help.
func Open(ctx context.Context, config Config) (*Store, error) {
	poolConfig, err := parseURL(config)
	if err != nil {
		return nil, err
	}
	pool, err := pgxpool.NewWithConfig(context.WithoutCancel(ctx), poolConfig)
	if err != nil {
		return nil, err
	}
	s := &Store{config: config, pool: pool}
	s.link.restore()
	s.jobs, err = river.NewClient(riverpgxv5.New(pool), &river.Config{FetchCooldown: river.FetchCooldownMin, Logger: s.libraryLog()})
	if err == nil {
		err = s.prepareSchema(ctx)
	}
	if err != nil {
		pool.Close()
		return nil, classify(err)
	}
	return s, nil
}

// Close waits for calls in progress and disconnects.
func (s *Store) Close() { s.pool.Close() }

func parseURL(config Config) (*pgxpool.Config, error) {
	c, err := pgxpool.ParseConfig(config.URL)
	if err != nil {
		// pgx quotes the URL, and cannot be sure of finding the password in a broken one.
		return nil, errors.New("the database URL cannot be read; write it as postgres://user:password@host:5432/database, percent-encode special characters, and check any files that it names")
	}
	c.MaxConns = int32(config.Workers + spareConnections)
	if c.ConnConfig.ConnectTimeout == 0 {
		c.ConnConfig.ConnectTimeout = connectTimeout
	}
	if c.ConnConfig.RuntimeParams["application_name"] == "" {
		c.ConnConfig.RuntimeParams["application_name"] = "linkcast"
	}
	c.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, sessionSettings)
		return err
	}
	return c, nil
}

// sessionSettings make a commit durable whatever the database's default, and
// let Postgres drop the locks of a host that has vanished within about 15 s.
const sessionSettings = `
	SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
	SET default_transaction_isolation = 'read committed';
	SET tcp_keepalives_idle = 5;
	SET tcp_keepalives_interval = 3;
	SET tcp_keepalives_count = 3`

// connect opens a connection outside the pool.
func (s *Store) connect(ctx context.Context) (*pgx.Conn, error) {
	conn, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, pollTimeout)
	defer cancel()
	if _, err := conn.Exec(ctx, sessionSettings); err != nil {
		return nil, errors.Join(err, conn.Close(ctx))
	}
	return conn, nil
}

// libraryLog passes on River's warnings and errors, except during an outage, which is logged once.
func (s *Store) libraryLog() *slog.Logger {
	handler := zapslog.NewHandler(s.config.Log.Core(), zapslog.WithName("jobs"), zapslog.AddStacktraceAt(slog.LevelError+1))
	return slog.New(quietHandler{handler, s})
}

type quietHandler struct {
	slog.Handler
	store *Store
}

func (h quietHandler) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.store.Available() && h.Handler.Enabled(ctx, level)
}

// call runs work, which is cut short if the database is found to be away.
func (s *Store) call(ctx context.Context, work func(context.Context) error) error {
	up := s.link.current()
	if up.Err() != nil {
		return ErrUnavailable
	}
	bound, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(up, cancel)()
	err := work(bound)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case up.Err() != nil || turnedAway(err):
		return fmt.Errorf("%w: %w", ErrUnavailable, err)
	default:
		return classify(err)
	}
}

// transact is call within one transaction, which an error rolls back.
func (s *Store) transact(ctx context.Context, work func(context.Context, pgx.Tx) error) error {
	return s.call(ctx, func(ctx context.Context) error {
		return pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error { return work(ctx, tx) })
	})
}

// querier is a pool or a transaction.
type querier interface {
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}
