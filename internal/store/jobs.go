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
)

const (
	sweepInterval = time.Second // bounds the delay before a dead worker's network is taken over
	jobTimeout    = 6 * time.Hour
	jobRetention  = time.Hour
)

// stepJob asks for a network's pending steps to be computed. What is pending
// is read from the snapshots, so a job too many is harmless.
type stepJob struct {
	NetworkID int64  `json:"network_id"`
	Network   string `json:"network"`
}

// Kind implements river.JobArgs.
func (stepJob) Kind() string { return "step" }

// InsertOpts turns River's retries off. They come after minutes, and those of
// a killed worker after jobTimeout, whereas the sweep takes a second.
func (stepJob) InsertOpts() river.InsertOpts { return river.InsertOpts{MaxAttempts: 1} }

// Stepper computes some or all of a network's pending steps. It is called again if any remain.
type Stepper func(ctx context.Context, networkID int64, name string) error

// Work runs jobs until ctx ends, and returns once they have stopped. Over all
// servers, one call of step at a time has a given network, unless the
// connection that holds its claim breaks; Finish is safe even then.
func (s *Store) Work(ctx context.Context, step Stepper) error {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[stepJob]) error {
		if err := s.whileClaimed(ctx, job.Args, step); err != nil {
			s.warn(ctx, "a step was put off", err, zap.String("network", job.Args.Network))
			return err
		}
		return s.enqueueUnattended(ctx)
	}))
	client, err := river.NewClient(riverpgxv5.New(s.pool), &river.Config{
		Queues:                      map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: s.config.Workers}},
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
	s.sweep(ctx)
	<-client.Stopped()
	return nil
}

// whileClaimed calls step unless another worker has the network. The claim is
// a session lock, which Postgres releases the moment that its holder dies.
func (s *Store) whileClaimed(ctx context.Context, job stepJob, step Stepper) error {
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
	return step(ctx, job.NetworkID, job.Network)
}

func (s *Store) sweep(ctx context.Context) {
	for ctx.Err() == nil {
		if err := s.enqueueUnattended(ctx); err != nil {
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

// enqueueUnattended adds a job for each network that has a step to compute, no
// worker and no job waiting: its worker died, gave way to other networks, or
// still held the claim when the next job came.
func (s *Store) enqueueUnattended(ctx context.Context) error {
	return s.call(ctx, func(ctx context.Context) error {
		rows, _ := s.pool.Query(ctx, `
			SELECT n.id, n.name FROM networks n
			WHERE n.id IN (SELECT network_id FROM snapshots WHERE status <> 'ready'
			               GROUP BY network_id HAVING bool_and(status = 'pending'))
			AND NOT EXISTS (SELECT FROM river_job WHERE state = 'available' AND kind = $2
			                AND (args->>'network_id')::bigint = n.id)
			AND NOT EXISTS (SELECT FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1
			                AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
			                AND (classid::bigint << 32 | objid::bigint) = $1 + n.id)`, networkLocks, stepJob{}.Kind())
		jobs, err := pgx.CollectRows(rows, pgx.RowToStructByPos[stepJob])
		if err != nil {
			return err
		}
		for _, job := range jobs {
			if _, err := s.jobs.Insert(ctx, job, nil); err != nil {
				return err
			}
		}
		return nil
	})
}
