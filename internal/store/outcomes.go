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

// CountAttempt adds change to the attempts that a pending snapshot has had, and
// returns the sum. It fails with ErrSuperseded if the snapshot is not pending.
func (s *Store) CountAttempt(ctx context.Context, snapshotID string, change int) (attempts int, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		return superseded(s.pool.QueryRow(ctx,
			`UPDATE snapshots SET attempts = attempts + $2 WHERE id = $1 AND status = 'pending' RETURNING attempts`,
			snapshotID, change).Scan(&attempts))
	})
	return attempts, err
}

// Finish stores the outcome of the step n.Next, and returns where the network
// then stands. Of any number of calls for one snapshot, the first succeeds and
// the others fail with ErrSuperseded, as does one for a snapshot that is gone.
func (s *Store) Finish(ctx context.Context, n Network, snapshot *graph.Snapshot, o *forecast.Outcome) (Network, error) {
	report, reportErr := json.Marshal(storeReport(o.Report))
	calibration, calibrationErr := encodeCalibration(o.Calibration)
	if err := errors.Join(reportErr, calibrationErr); err != nil {
		return Network{}, fmt.Errorf("encoding the outcome: %w", err)
	}
	return s.settle(ctx, n, `status = 'ready', report = $2, embedding = $3, calibration = $4, state = $5`,
		report, encodeUsedEmbedding(o.Embedding, snapshot), calibration, compress(o.State))
}

// Fail marks the step n.Next as failed, on the same terms as Finish.
func (s *Store) Fail(ctx context.Context, n Network, reason string) error {
	text := strings.ToValidUTF8(strings.ReplaceAll(fmt.Sprintf("%.2000s", reason), "\x00", "\uFFFD"), "\uFFFD")
	_, err := s.settle(ctx, n, `status = 'failed', failure = $2`, text)
	return err
}

func (s *Store) settle(ctx context.Context, n Network, assignments string, values ...any) (after Network, err error) {
	err = s.transact(ctx, func(ctx context.Context, tx pgx.Tx) error {
		if _, err := touch(ctx, tx, n.Name); err != nil {
			return err
		}
		tag, err := tx.Exec(ctx, `UPDATE snapshots SET `+assignments+` WHERE id = $1 AND status = 'pending'`, append([]any{n.Next}, values...)...)
		if err != nil {
			return err
		}
		if tag.RowsAffected() == 0 {
			return ErrSuperseded
		}
		after, err = readNetwork(ctx, tx, n.Name)
		return err
	})
	return after, err
}
