package store

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/jackc/pgx/v5"
)

// heldLocks lists the keys of this database's advisory locks.
const heldLocks = `
	SELECT classid::bigint << 32 | objid::bigint FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1
	AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`

// serverID tells one run of a server from all others. It is also the key of an
// advisory lock, which the server holds for as long as it takes jobs.
type serverID int64

func newServerID() serverID { return serverID(serverLocks + rand.Int64N(1<<48)) }

func (id serverID) queue() string { return fmt.Sprintf("server_%x", int64(id)) }

// presence keeps a server's row in the table of servers, over the connection that holds its lock.
type presence struct {
	store *Store
	conn  *pgx.Conn // nil until the first announcement, and after an error
}

// announce says that the server is there, and which networks it has in memory.
// It writes only if those have changed, or the row is five seconds old.
func (p *presence) announce(ctx context.Context, networks []int64) error {
	id := p.store.server
	err := p.store.call(ctx, func(ctx context.Context) (err error) {
		ctx, cancel := context.WithTimeout(ctx, announceTimeout)
		defer cancel()
		if p.conn == nil {
			p.conn, err = p.store.connect(ctx)
			if err != nil {
				return err
			}
			// Shared, since a broken connection of this server may hold it for a while yet.
			if _, err := p.conn.Exec(ctx, `SELECT pg_advisory_lock_shared($1)`, id); err != nil {
				return err
			}
		}
		_, err = p.conn.Exec(ctx, `
			INSERT INTO servers (id, queue, networks, seen_at) SELECT $1, $2, $3, now()
			WHERE NOT EXISTS (SELECT FROM servers WHERE id = $1 AND networks = $3 AND seen_at > now() - interval '5 s')
			ON CONFLICT (id) DO UPDATE SET networks = excluded.networks, seen_at = excluded.seen_at`,
			id, id.queue(), append([]int64{}, networks...))
		return err
	})
	if err != nil {
		p.leave(ctx)
	}
	return err
}

// leave gives up the lock, so that other servers take this one's jobs.
func (p *presence) leave(ctx context.Context) {
	if p.conn == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), pollTimeout)
	defer cancel()
	_ = p.conn.Close(ctx)
	p.conn = nil
}

// forgetDeadServers removes the servers that have lost their locks or, frozen,
// have not been heard from. Their jobs go too, and are added again by the sweep.
func (s *Store) forgetDeadServers(ctx context.Context) error {
	return s.call(ctx, func(ctx context.Context) error {
		_, err := s.pool.Exec(ctx, `
			WITH dead AS (DELETE FROM servers WHERE id NOT IN (`+heldLocks+`) OR seen_at < now() - interval '15 s' RETURNING id)
			DELETE FROM river_job WHERE state = 'available' AND kind = $1
			AND queue NOT IN (SELECT queue FROM servers WHERE id NOT IN (SELECT id FROM dead))`, stepJob{}.Kind())
		return err
	})
}

// queueFor picks a server that has a network in memory: this one, else any other.
// If none has, or the network waits for a server with more memory, it picks this one.
func (s *Store) queueFor(ctx context.Context, tx pgx.Tx, networkID int64) (queue string, err error) {
	err = tx.QueryRow(ctx, `
		SELECT coalesce((SELECT queue FROM servers WHERE $1 = ANY(networks)
		                 AND NOT EXISTS (SELECT FROM networks WHERE id = $1 AND needs_bytes > 0)
		                 AND NOT EXISTS (SELECT FROM relearnings WHERE network_id = $1 AND needs_bytes > 0)
		                 ORDER BY queue = $2 DESC, id LIMIT 1), $2)`, networkID, s.server.queue()).Scan(&queue)
	return queue, err
}
