package store

import (
	"context"
	"encoding/json"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"go.uber.org/zap"
)

const (
	pollInterval      = time.Second // bounds the delay after a lost notification
	pollTimeout       = 2 * time.Second
	reconnectInterval = 200 * time.Millisecond
)

// link says whether the database is there, as a context that ends when it goes.
type link struct {
	mu   sync.Mutex
	up   context.Context
	lose context.CancelFunc
	// stale asks the follower to connect again. After a failover, its connection may be to the former primary.
	stale atomic.Bool
}

func (l *link) current() context.Context {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.up
}

func (l *link) restore() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.up, l.lose = context.WithCancel(context.Background())
}

// Available reports whether Follow can reach the database. While it cannot,
// every other method fails at once with ErrUnavailable.
func (s *Store) Available() bool { return s.link.current().Err() == nil }

// Follow calls seen with every network's revision, by name: at once, whenever a
// change is announced, and every second. It passes on what any server says of its progress. It
// outlasts outages and returns when ctx ends. A store has at most one follower.
func (s *Store) Follow(ctx context.Context, seen func(revisions map[string]string), progressed func(Progress)) {
	for {
		heard := false
		err := s.followConnection(ctx, func(revisions map[string]string) {
			heard = true
			if !s.Available() {
				s.link.restore()
				s.config.Log.Info("the database is back")
			}
			seen(revisions)
		}, progressed)
		if ctx.Err() != nil {
			return
		}
		if heard {
			s.pool.Reset() // what broke this connection has probably broken the others
			continue       // but one broken connection is not an outage
		}
		if s.Available() {
			s.link.lose()
			s.config.Log.Warn("the database is away; serving forecasts only", zap.Error(err))
		}
		select {
		case <-ctx.Done():
		case <-time.After(reconnectInterval):
		}
	}
}

// followConnection follows over one connection, until it breaks or is stale.
func (s *Store) followConnection(ctx context.Context, seen func(map[string]string), progressed func(Progress)) error {
	conn, err := s.connect(ctx)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	if err := listen(ctx, conn); err != nil {
		return err
	}
	for {
		revisions, err := poll(ctx, conn)
		if err != nil {
			return err
		}
		seen(revisions)
		if err := awaitAnnouncement(ctx, conn, progressed); err != nil || s.link.stale.Swap(false) {
			return err
		}
	}
}

// listen subscribes to changes. A standby refuses, which leaves polling.
func listen(ctx context.Context, conn *pgx.Conn) error {
	ctx, cancel := context.WithTimeout(ctx, pollTimeout)
	defer cancel()
	_, err := conn.Exec(ctx, `LISTEN linkcast_networks; LISTEN `+progressChannel)
	if _, refused := errors.AsType[*pgconn.PgError](err); refused {
		return nil
	}
	return err
}

func poll(ctx context.Context, conn *pgx.Conn) (map[string]string, error) {
	ctx, cancel := context.WithTimeout(ctx, pollTimeout)
	defer cancel()
	return readRevisions(ctx, conn)
}

// awaitAnnouncement returns when a change is next announced, or after pollInterval without one.
func awaitAnnouncement(ctx context.Context, conn *pgx.Conn, progressed func(Progress)) error {
	wait, cancel := context.WithTimeout(ctx, pollInterval)
	defer cancel()
	for {
		notification, err := conn.WaitForNotification(wait)
		if wait.Err() != nil {
			return ctx.Err()
		}
		if err != nil || notification.Channel != progressChannel {
			return err
		}
		var p Progress
		if json.Unmarshal([]byte(notification.Payload), &p) == nil {
			progressed(p)
		}
	}
}
