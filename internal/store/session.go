package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// sessionSettings override the defaults of the database and the role. A setting that this
// version of Postgres lacks is passed over.
//
// Postgres drops the locks of a host that has vanished after 14 s: keepalives find it while the
// connection is quiet, and tcp_user_timeout while an answer is unacknowledged. Linux applies
// the latter to a reader that stalls too, so no query may leave its rows unread for long.
// A process that is frozen, or gone from behind a proxy, loses its transaction after a minute.
//
// The time limits are lifted, as pg_dump lifts them, because a limit that is shorter than a
// replay or a step would stop it on every try. A caller's context bounds each call instead.
const sessionSettings = `
	SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
	SELECT set_config(name, value, false) FROM (VALUES
		('default_transaction_isolation', 'read committed'),
		('tcp_keepalives_idle', '5'),
		('tcp_keepalives_interval', '3'),
		('tcp_keepalives_count', '3'),
		('tcp_user_timeout', '14s'),
		('idle_in_transaction_session_timeout', '1min'),
		('lock_timeout', '20s'),
		('statement_timeout', '0'),
		('transaction_timeout', '0'),
		('idle_session_timeout', '0')
	) AS wanted (name, value) WHERE current_setting(name, true) IS NOT NULL`

func (s *Store) openPool(ctx context.Context) (*pgxpool.Pool, error) {
	config, err := parseURL(s.config.URL, s.config.Log)
	if err != nil {
		return nil, err
	}
	config.MaxConns = int32(s.config.Workers + spareConnections)
	config.AfterConnect = configureSession
	s.direct = config.ConnConfig.Copy()
	// This sees River's errors as well as ours. To return false closes the connection.
	config.ConnConfig.OnPgError = func(conn *pgconn.PgConn, err *pgconn.PgError) bool {
		if causeOf(err).staleSession {
			s.link.stale.Store(true)
			return false
		}
		return s.direct.OnPgError(conn, err)
	}
	return pgxpool.NewWithConfig(context.WithoutCancel(ctx), config)
}

func configureSession(ctx context.Context, conn *pgx.Conn) error {
	_, err := conn.Exec(ctx, `SET statement_timeout = 0;`+sessionSettings) // first, and by the quickest statement
	return err
}

// connect opens a connection outside the pool.
func (s *Store) connect(ctx context.Context) (*pgx.Conn, error) {
	conn, err := pgx.ConnectConfig(ctx, s.direct)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, pollTimeout)
	defer cancel()
	if err := configureSession(ctx, conn); err != nil {
		return nil, errors.Join(err, conn.Close(ctx))
	}
	return conn, nil
}
