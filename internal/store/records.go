package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
)

// Status is how far a stored snapshot has got.
type Status string

// A snapshot is stored pending, and changes status once.
const (
	Pending Status = "pending"
	Ready   Status = "ready"
	Failed  Status = "failed"
)

// Record describes a stored snapshot.
type Record struct {
	Position
	Label        string
	Digest       string
	Nodes, Edges int
	Intake       Intake
	ReceivedAt   time.Time
	Status       Status
	Failure      string           // if Failed
	Report       *forecast.Report // if Ready
}

const recordQuery = `
	SELECT s.step, s.id::text, label, digest, nodes, edges, intake, received_at, status, coalesce(failure, ''), report
	FROM snapshots s JOIN networks n ON n.id = s.network_id
	WHERE n.name = $1`

func scanRecord(row pgx.Row) (r Record, err error) {
	var (
		intake storedIntake
		report *storedReport
	)
	err = row.Scan(&r.Step, &r.Snapshot, &r.Label, &r.Digest, &r.Nodes, &r.Edges, &intake, &r.ReceivedAt, &r.Status, &r.Failure, &report)
	r.Intake, r.Report = intake.read(), report.read()
	return r, err
}

func readRecord(ctx context.Context, q querier, name string, step int) (Record, error) {
	r, err := scanRecord(q.QueryRow(ctx, recordQuery+` AND s.step = $2`, name, step))
	if errors.Is(err, pgx.ErrNoRows) {
		if _, err = readNetwork(ctx, q, name); err == nil {
			err = unknownStep(name, step)
		}
	}
	return r, err
}

// Record describes one step.
func (s *Store) Record(ctx context.Context, name string, step int) (r Record, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		r, err = readRecord(ctx, s.pool, name, step)
		return err
	})
	return r, err
}

// Records describes up to limit steps after the given one, oldest first.
func (s *Store) Records(ctx context.Context, name string, after, limit int) (records []Record, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		rows, _ := s.pool.Query(ctx, recordQuery+` AND s.step > $2 ORDER BY s.step LIMIT $3`, name, after, limit)
		records, err = pgx.CollectRows(rows, func(row pgx.CollectableRow) (Record, error) { return scanRecord(row) })
		if err == nil && len(records) == 0 {
			_, err = readNetwork(ctx, s.pool, name)
		}
		return err
	})
	return records, err
}

// Content returns a snapshot as it was sent and, once its step is ready, the
// embedding that the step used. It fails with ErrSuperseded if the snapshot is gone.
func (s *Store) Content(ctx context.Context, snapshotID string) (*graph.Snapshot, *graph.Embedding, error) {
	var content, used []byte
	err := s.call(ctx, func(ctx context.Context) error {
		return superseded(s.pool.QueryRow(ctx, `SELECT content, embedding FROM snapshots WHERE id = $1`, snapshotID).Scan(&content, &used))
	})
	if err != nil {
		return nil, nil, err
	}
	snapshot, err := decodeSnapshot(content)
	if err != nil || used == nil {
		return snapshot, nil, err
	}
	embedding, err := decodeUsedEmbedding(used, snapshot)
	return snapshot, embedding, err
}

// Calibration sums the calibration of a network's ready steps from one to another, both included.
func (s *Store) Calibration(ctx context.Context, networkID int64, from, to int) (sum forecast.Calibration, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		rows, _ := s.pool.Query(ctx, `
			SELECT calibration FROM snapshots
			WHERE network_id = $1 AND step BETWEEN $2 AND $3 AND status = 'ready' ORDER BY step`, networkID, from, to)
		var blob []byte
		_, err := pgx.ForEachRow(rows, []any{&blob}, func() error {
			step, err := decodeCalibration(blob)
			sum.Add(step)
			return err
		})
		return err
	})
	return sum, err
}

// superseded reads a missing row as a step that has been taken back.
func superseded(err error) error {
	if errors.Is(err, pgx.ErrNoRows) {
		return ErrSuperseded
	}
	return err
}
