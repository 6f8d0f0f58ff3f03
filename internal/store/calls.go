package store

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// defaultLockWait is long enough for Postgres to drop the locks of a host that has vanished.
	defaultLockWait = 20 * time.Second
	// beginTransaction waits for a lock a second at a time. Between tries the connection
	// goes back to the pool, so that locked networks cannot starve the others.
	beginTransaction = `BEGIN; SET LOCAL lock_timeout = '1s'`
)

// querier is a pool or a transaction.
type querier interface {
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// call runs work, which is cut short if the database is found to be away.
func (s *Store) call(ctx context.Context, work func(context.Context) error) error {
	up := s.link.current()
	if up.Err() != nil {
		return s.failed(unreachable, errors.New("no connection"))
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
	case errors.Is(err, ErrUnavailable): // from a call within this one
		return err
	case up.Err() != nil || turnedAway(err):
		return s.failed(unreachable, err)
	default:
		return s.failed(causeOf(err), err)
	}
}

// transact is call within one transaction, which an error rolls back. It may run work again
// after a rollback, so work must not alter its inputs.
func (s *Store) transact(ctx context.Context, work func(context.Context, pgx.Tx) error) error {
	return s.call(ctx, func(ctx context.Context) error { return s.tryUntil(ctx, s.lockDeadline(), work) })
}

// transactOn is transact for work that holds a network's row. This server's writers to one
// network take turns, and only the one whose turn it is has a connection.
func (s *Store) transactOn(ctx context.Context, network string, work func(context.Context, pgx.Tx) error) error {
	return s.call(ctx, func(ctx context.Context) error {
		deadline := s.lockDeadline()
		release, err := s.turns.take(ctx, network, deadline)
		if err != nil {
			return err
		}
		defer release()
		return s.tryUntil(ctx, deadline, work)
	})
}

// execWithBlobs is tx.Exec for large values. After that, a pooled connection would keep
// its copy of them, outside the memory budget, until its next statement with as many values.
func execWithBlobs(ctx context.Context, tx pgx.Tx, sql string, values ...any) (pgconn.CommandTag, error) {
	statement, err := tx.Prepare(ctx, sql, sql)
	if err != nil {
		return pgconn.CommandTag{}, err
	}
	var query pgx.ExtendedQueryBuilder
	if err := query.Build(tx.Conn().TypeMap(), statement, values); err != nil {
		return pgconn.CommandTag{}, err
	}
	return tx.Conn().PgConn().ExecPrepared(ctx, statement.Name, query.ParamValues, query.ParamFormats, nil).Close()
}

func (s *Store) lockDeadline() time.Time {
	return time.Now().Add(cmp.Or(s.config.LockWait, defaultLockWait))
}

// tryUntil repeats a transaction while it finds a lock taken, and once on new connections if its own was stale.
func (s *Store) tryUntil(ctx context.Context, deadline time.Time, work func(context.Context, pgx.Tx) error) error {
	reconnected := false
	for {
		err := pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{BeginQuery: beginTransaction}, func(tx pgx.Tx) error { return work(ctx, tx) })
		switch cause := causeOf(err); {
		case cause == locked && time.Now().Before(deadline):
		case cause.staleSession && !reconnected:
			s.pool.Reset()
			reconnected = true
		default:
			return err
		}
	}
}

var errNoTurn = errors.New("earlier writes to this network have not ended")

// turns is a lock for each name, whose waiters can give up.
type turns struct {
	taken sync.Map // name to a channel that is closed at release
}

func (t *turns) take(ctx context.Context, name string, deadline time.Time) (release func(), err error) {
	own, expired := make(chan struct{}), time.After(time.Until(deadline))
	for {
		other, taken := t.taken.LoadOrStore(name, own)
		if !taken {
			return func() {
				t.taken.Delete(name)
				close(own)
			}, nil
		}
		select {
		case <-other.(chan struct{}):
		case <-expired:
			return nil, errNoTurn
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
