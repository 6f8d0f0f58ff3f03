package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"go.uber.org/zap"
)

// Keys of advisory locks. The high bits spell "lc", to keep clear of other users of the database.
const (
	networkLocks  int64 = 0x6c63 << 48 // plus a network's id
	migrationLock       = networkLocks - 1
	creationLock        = networkLocks - 2
	serverLocks         = networkLocks + 1<<48 // plus a random number; see serverID
)

const (
	sweepInterval   = time.Second // bounds the delay before a dead worker's network is taken over
	announceTimeout = 10 * time.Second
	jobTimeout      = 6 * time.Hour
	jobRetention    = time.Hour
)

// stepJob asks for whatever a network has pending to be computed. That is
// read from the tables, so a job too many is harmless.
type stepJob struct {
	NetworkID int64  `json:"network_id"`
	Network   string `json:"network"`
}

// Kind implements river.JobArgs.
func (stepJob) Kind() string { return "step" }

// enqueue adds a job for a network. River's retries are off: they come after
// minutes, and those of a killed worker after jobTimeout, whereas the sweep takes a second.
func (s *Store) enqueue(ctx context.Context, tx pgx.Tx, networkID int64, name string) error {
	queue, err := s.queueFor(ctx, tx, networkID)
	if err == nil {
		_, err = s.jobs.InsertTx(ctx, tx, stepJob{NetworkID: networkID, Network: name}, &river.InsertOpts{Queue: queue, MaxAttempts: 1})
	}
	return err
}

// Worker is the part of a server that computes.
type Worker struct {
	// Step computes some or all of what a network has pending. It is called again if any remains.
	Step func(ctx context.Context, networkID int64, name string) error
	// InMemory returns the ids of the networks whose jobs should come to this server.
	InMemory func() []int64
	// Memory is the most bytes that a step can have. Steps known to need more are left to other servers.
	Memory int64
}

// Work runs jobs until ctx ends, and returns once they have stopped. Over all
// servers, one call of Step at a time has a given network, unless the
// connection that holds its claim breaks; Finish is safe even then.
func (s *Store) Work(ctx context.Context, w Worker) error {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[stepJob]) error {
		if err := s.whileClaimed(ctx, job.Args, w); err != nil {
			s.warn(ctx, "a step was put off", err, zap.String("network", job.Args.Network))
			return err
		}
		return s.enqueueUnattended(ctx, w)
	}))
	client, err := river.NewClient(riverpgxv5.New(s.pool), &river.Config{
		Queues:                      map[string]river.QueueConfig{s.server.queue(): {MaxWorkers: s.config.Workers}},
		Workers:                     workers,
		FetchCooldown:               river.FetchCooldownMin, // a client is waiting for each step
		FetchPollInterval:           sweepInterval / 2,
		JobTimeout:                  jobTimeout,
		CompletedJobRetentionPeriod: jobRetention,
		DiscardedJobRetentionPeriod: jobRetention,
		Logger:                      s.libraryLog(),
	})
	if err != nil {
		return err
	}
	if err := client.Start(ctx); err != nil {
		return err
	}
	s.sweep(ctx, w)
	<-client.Stopped()
	return nil
}

// whileClaimed calls Step unless another worker has the network. The claim is
// a session lock, which Postgres releases the moment that its holder dies.
func (s *Store) whileClaimed(ctx context.Context, job stepJob, w Worker) error {
	conn, err := s.pool.Acquire(ctx)
	if err != nil {
		return err
	}
	defer conn.Release()
	defer func() {
		unlock, cancel := context.WithTimeout(context.WithoutCancel(ctx), pollTimeout)
		defer cancel()
		if _, err := conn.Exec(unlock, `SELECT pg_advisory_unlock_all()`); err != nil {
			_ = conn.Conn().Close(unlock) // a lock must not go back into the pool
		}
	}()
	var claimed bool
	if err := conn.QueryRow(ctx, `SELECT pg_try_advisory_lock($1)`, networkLocks+job.NetworkID).Scan(&claimed); err != nil || !claimed {
		return err
	}
	return w.Step(ctx, job.NetworkID, job.Network)
}

func (s *Store) sweep(ctx context.Context, w Worker) {
	present := presence{store: s}
	defer present.leave(ctx)
	for ctx.Err() == nil {
		err := present.announce(ctx, w.InMemory())
		if err == nil {
			err = s.forgetDeadServers(ctx)
		}
		if err == nil {
			err = s.enqueueUnattended(ctx, w)
		}
		if err != nil {
			s.warn(ctx, "cannot look for unattended steps", err)
		}
		select {
		case <-ctx.Done():
		case <-time.After(sweepInterval):
		}
	}
}

// warn logs an error, unless a shutdown or a known outage explains it.
func (s *Store) warn(ctx context.Context, message string, err error, fields ...zap.Field) {
	if ctx.Err() == nil && s.Available() {
		s.config.Log.Warn(message, append(fields, zap.Error(err))...)
	}
}

// enqueueUnattended adds a job for each network that has something pending that w
// has the memory for, no worker and no job waiting: its worker died, gave way to
// other networks, or still held the claim when the next job came.
func (s *Store) enqueueUnattended(ctx context.Context, w Worker) error {
	var jobs []stepJob
	err := s.call(ctx, func(ctx context.Context) (err error) {
		rows, _ := s.pool.Query(ctx, `
			SELECT n.id, n.name FROM networks n
			WHERE (n.needs_bytes <= $3 AND n.id IN (SELECT network_id FROM snapshots WHERE status <> 'ready'
			                                        GROUP BY network_id HAVING bool_and(status = 'pending'))
			       OR n.id IN (SELECT network_id FROM relearnings WHERE failure IS NULL AND needs_bytes <= $3)
			       OR `+watchedStale+`)
			AND NOT EXISTS (SELECT FROM river_job WHERE state = 'available' AND kind = $2
			                AND (args->>'network_id')::bigint = n.id)
			AND $1 + n.id NOT IN (`+heldLocks+`)`, networkLocks, stepJob{}.Kind(), w.Memory)
		jobs, err = pgx.CollectRows(rows, pgx.RowToStructByPos[stepJob])
		return err
	})
	if err != nil || len(jobs) == 0 {
		return err
	}
	return s.transact(ctx, func(ctx context.Context, tx pgx.Tx) error {
		for _, job := range jobs {
			if err := s.enqueue(ctx, tx, job.NetworkID, job.Network); err != nil {
				return err
			}
		}
		return nil
	})
}
