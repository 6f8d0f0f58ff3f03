package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
)

// These conditions hold of a row while the snapshot $1 is still to be computed in the generation $2.
const (
	pendingSnapshot = `id = $1 AND status = 'pending' AND network_id = (SELECT id FROM networks WHERE generation = $2)`
	waitingNetwork  = `generation = $2 AND EXISTS (SELECT FROM snapshots WHERE id = $1 AND status = 'pending')`
	openRelearning  = `generation = $2 AND failure IS NULL AND EXISTS (SELECT FROM snapshots WHERE id = $1)
	                   AND NOT EXISTS (SELECT FROM relearned_steps WHERE snapshot_id = $1)`
)

// pick returns the statement for a served generation, or that for one that is being relearned.
func (g Generation) pick(served, relearning string) string {
	if g.relearning {
		return relearning
	}
	return served
}

// CountAttempt adds change to the attempts that the step g.Next has had, and
// returns the sum. It fails with ErrSuperseded if that step is no longer to be computed.
func (s *Store) CountAttempt(ctx context.Context, g Generation, change int) (attempts int, err error) {
	err = s.transact(ctx, func(ctx context.Context, tx pgx.Tx) error {
		return superseded(tx.QueryRow(ctx, g.pick(
			`UPDATE snapshots SET attempts = attempts + $3 WHERE `+pendingSnapshot+` RETURNING attempts`,
			`UPDATE relearnings SET attempts = attempts + $3 WHERE `+openRelearning+` RETURNING attempts`),
			g.Next, g.GenerationID, change).Scan(&attempts))
	})
	return attempts, err
}

// Finish stores the outcome of the step g.Next and the size of its view, and returns
// where the network then stands. Of any number of calls for one step, the first
// succeeds and the others fail with ErrSuperseded, as does one for a snapshot or a generation that is gone.
// It does not read the snapshot's edges.
func (s *Store) Finish(ctx context.Context, g Generation, snapshot *graph.Snapshot, o *forecast.Outcome, viewBytes int64) (Network, error) {
	report, reportErr := json.Marshal(storeReport(o.Report))
	calibration, calibrationErr := encodeCalibration(o.Calibration)
	if err := errors.Join(reportErr, calibrationErr); err != nil {
		return Network{}, fmt.Errorf("encoding the outcome: %w", err)
	}
	return s.settle(ctx, g, g.pick(`
		WITH served AS (UPDATE networks SET needs_bytes = 0 WHERE generation = $2 AND needs_bytes > 0)
		UPDATE snapshots SET status = 'ready', report = $3, embedding = $4, calibration = $5, state = $6, view_bytes = $7
		WHERE `+pendingSnapshot, `
		WITH r AS (UPDATE relearnings SET attempts = 0, needs_bytes = 0 WHERE `+openRelearning+` RETURNING generation)
		INSERT INTO relearned_steps (snapshot_id, generation, step, report, embedding, calibration, state, view_bytes)
		SELECT s.id, r.generation, s.step, $3, $4, $5, $6, $7 FROM r, snapshots s WHERE s.id = $1`),
		report, encodeUsedEmbedding(o.Embedding, snapshot), calibration, compress(o.State), viewBytes)
}

// Fail marks the step g.Next as failed, on the same terms as Finish.
func (s *Store) Fail(ctx context.Context, g Generation, reason string) error {
	text := strings.ToValidUTF8(strings.ReplaceAll(fmt.Sprintf("%.2000s", reason), "\x00", "\uFFFD"), "\uFFFD")
	_, err := s.settle(ctx, g, g.pick(`
		WITH served AS (UPDATE networks SET needs_bytes = 0 WHERE generation = $2 AND needs_bytes > 0)
		UPDATE snapshots SET status = 'failed', failure = $3 WHERE `+pendingSnapshot,
		`UPDATE relearnings SET failure = $3, needs_bytes = 0 WHERE `+openRelearning), text)
	return err
}

// Postpone leaves the step g.Next to a server that has so many bytes of memory, on the same terms as Finish.
func (s *Store) Postpone(ctx context.Context, g Generation, bytes int64) error {
	_, err := s.settle(ctx, g, g.pick(
		`UPDATE networks SET needs_bytes = $3 WHERE `+waitingNetwork,
		`UPDATE relearnings SET needs_bytes = $3 WHERE `+openRelearning), bytes)
	return err
}

// settle runs a statement that must change one row, with g.Next and g's id as its first values.
func (s *Store) settle(ctx context.Context, g Generation, statement string, values ...any) (after Network, err error) {
	err = s.transactOn(ctx, g.network, func(ctx context.Context, tx pgx.Tx) error {
		if _, err := touch(ctx, tx, g.network); err != nil {
			return err
		}
		tag, err := execWithBlobs(ctx, tx, statement, append([]any{g.Next, g.GenerationID}, values...)...)
		if err != nil {
			return err
		}
		if tag.RowsAffected() == 0 {
			return ErrSuperseded
		}
		after, err = readNetwork(ctx, tx, g.network)
		return err
	})
	return after, err
}

// Retry makes a failed step pending again, and resumes a relearning that has
// failed. Whatever waits for memory has its need estimated anew.
func (s *Store) Retry(ctx context.Context, name string) error {
	return s.change(ctx, name, func(ctx context.Context, tx pgx.Tx, n Network) error {
		if err := retry(ctx, tx, n); err != nil {
			return err
		}
		return s.enqueue(ctx, tx, n.ID, n.Name)
	})
}

func retry(ctx context.Context, tx pgx.Tx, n Network) error {
	_, err := tx.Exec(ctx, `UPDATE snapshots SET status = 'pending', failure = NULL, attempts = 0 WHERE network_id = $1 AND status = 'failed'`, n.ID)
	if err != nil {
		return err
	}
	return clearSetbacks(ctx, tx, n)
}

// clearSetbacks forgets a relearning's failure, and any want of memory.
func clearSetbacks(ctx context.Context, tx pgx.Tx, n Network) error {
	_, err := tx.Exec(ctx, `
		WITH relearning AS (UPDATE relearnings SET failure = NULL, attempts = 0, needs_bytes = 0 WHERE network_id = $1)
		UPDATE networks SET needs_bytes = 0 WHERE id = $1 AND needs_bytes > 0`, n.ID)
	return err
}
