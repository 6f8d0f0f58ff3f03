// Package store keeps the facts in Postgres: networks, their snapshots, what
// each step computed, and the jobs that compute them. Each exported method is
// one transaction. docs/storage.md specifies what is stored.
package store

import (
	"context"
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
	URL      string        // a URL or key=value string, with libpq's parameters
	ReadOnly bool          // never write, not even migrations
	Workers  int           // networks that Work steps at once
	LockWait time.Duration // how long a write waits for its network; 0 for defaultLockWait
	Log      *zap.Logger
}

// Store is a database of networks. It is safe for concurrent use.
type Store struct {
	config   Config
	pool     *pgxpool.Pool
	direct   *pgx.ConnConfig       // of the connections outside the pool
	jobs     *river.Client[pgx.Tx] // inserts only; Work starts a client of its own
	link     link
	server   serverID
	turns    turns
	failures failures
}

// Open connects and brings the schema up to date. It fails with ErrUnavailable
// where trying again may help.
func Open(ctx context.Context, config Config) (*Store, error) {
	s := &Store{config: config, server: newServerID(), failures: failures{counts: map[*cause]uint64{}, logged: map[*cause]time.Time{}}}
	pool, err := s.openPool(ctx)
	if err != nil {
		return nil, err
	}
	s.pool = pool
	s.link.restore()
	s.jobs, err = river.NewClient(riverpgxv5.New(pool), &river.Config{FetchCooldown: river.FetchCooldownMin, Logger: s.libraryLog()})
	if err == nil {
		err = s.prepareSchema(ctx)
	}
	if err == nil {
		return s, nil
	}
	pool.Close()
	if cause := causeOf(err); cause != denied && cause != schemaChanged { // at the start, these are mistakes
		err = cause.explain(err)
	}
	return nil, err
}

// Close waits for calls in progress and disconnects.
func (s *Store) Close() { s.pool.Close() }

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
