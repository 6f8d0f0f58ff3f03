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
	SELECT s.step, s.id::text, label, digest, nodes, edges, intake, received_at, status, coalesce(failure, ''), report,
	       starts_at, ends_at, time_zone
	FROM snapshots s JOIN networks n ON n.id = s.network_id
	WHERE n.name = $1`

func scanRecord(row pgx.Row) (r Record, err error) {
	var (
		intake storedIntake
		report *storedReport
		when   storedPeriod
	)
	err = row.Scan(&r.Step, &r.Snapshot, &r.Label, &r.Digest, &r.Nodes, &r.Edges, &intake, &r.ReceivedAt, &r.Status, &r.Failure, &report,
		&when.Start, &when.End, &when.Zone)
	r.Intake, r.Report = intake.read(), report.read()
	r.Intake.Period = when.read()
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

// Content returns a snapshot as it was sent and, once its step is ready, the report
// and the embedding of its outcome. It fails with ErrSuperseded if the snapshot is gone.
func (s *Store) Content(ctx context.Context, snapshotID string) (*graph.Snapshot, *forecast.Outcome, error) {
	var step storedStep
	err := s.call(ctx, func(ctx context.Context) error {
		return superseded(s.pool.QueryRow(ctx, `SELECT content, embedding, report FROM snapshots WHERE id = $1`, snapshotID).
			Scan(&step.content, &step.embedding, &step.report))
	})
	if err != nil {
		return nil, nil, err
	}
	return step.decode()
}

// Reports returns the reports of a generation's newest steps, at most so many and
// oldest first. It fails with ErrSuperseded if g.Ready is gone.
func (s *Store) Reports(ctx context.Context, g Generation, count int) (reports []*forecast.Report, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		rows, _ := s.pool.Query(ctx, `SELECT report FROM outcomes WHERE `+afterStep+` ORDER BY step`, g.after(g.Ready.Step-count)...)
		stored, err := pgx.CollectRows(rows, pgx.RowTo[*storedReport])
		if err == nil && len(stored) == 0 {
			return ErrSuperseded
		}
		reports = convertAll(stored, (*storedReport).read)
		return err
	})
	return reports, err
}

// ModelState returns the Outcome.State of one of a generation's steps.
func (s *Store) ModelState(ctx context.Context, g Generation, step int) ([]byte, error) {
	var blob []byte
	err := s.call(ctx, func(ctx context.Context) error {
		return superseded(s.pool.QueryRow(ctx, `SELECT state FROM outcomes WHERE generation = $1 AND step = $2`, g.GenerationID, step).Scan(&blob))
	})
	if err != nil {
		return nil, err
	}
	return decompress(blob)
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
