package store

import (
	"context"
	"encoding/json"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
)

// readAhead is how many steps are decoded while an earlier one is applied.
const readAhead = 3

// Holds reports whether a position is still part of its network's history.
func (s *Store) Holds(ctx context.Context, p Position) (held bool, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		return s.pool.QueryRow(ctx, `SELECT EXISTS (SELECT FROM snapshots WHERE id = $1 AND status = 'ready')`, p.Snapshot).Scan(&held)
	})
	return held, err
}

// Replay calls apply on each step after the given one, up to n.Ready, in order.
// Only the last outcome has its State, and none has its Calibration. It fails
// with ErrSuperseded, before any call, if n.Ready has been taken back.
func (s *Store) Replay(ctx context.Context, n Network, after int, apply func(*graph.Snapshot, *forecast.Outcome) error) error {
	return s.call(ctx, func(ctx context.Context) error {
		steps := make(chan *replayedStep, readAhead)
		group, ctx := errgroup.WithContext(ctx)
		group.Go(func() error {
			defer close(steps)
			return s.fetchSteps(ctx, n, after, steps)
		})
		group.Go(func() error {
			for step := range steps {
				if err := step.applyWith(apply); err != nil {
					return err
				}
			}
			return nil
		})
		return group.Wait()
	})
}

// fetchSteps reads the steps with one statement, so that they are of one history.
func (s *Store) fetchSteps(ctx context.Context, n Network, after int, steps chan<- *replayedStep) error {
	rows, _ := s.pool.Query(ctx, `
		SELECT step, content, embedding, report, CASE WHEN step = $3 THEN state END
		FROM snapshots
		WHERE network_id = $1 AND step > $2 AND step <= $3 AND EXISTS (SELECT FROM snapshots WHERE id = $4)
		ORDER BY step`, n.ID, after, n.Ready.Step, n.Ready.Snapshot)
	defer rows.Close()
	for rows.Next() {
		var content, embedding, report, state []byte
		step := &replayedStep{decoded: make(chan error, 1)}
		if err := rows.Scan(&step.number, &content, &embedding, &report, &state); err != nil {
			return err
		}
		go func() { step.decoded <- step.decode(content, embedding, report, state) }()
		select {
		case steps <- step:
			after = step.number
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	if rows.Err() == nil && after < n.Ready.Step {
		return ErrSuperseded
	}
	return rows.Err()
}

type replayedStep struct {
	number   int
	decoded  chan error // the fields below are set once this has delivered nil
	snapshot *graph.Snapshot
	outcome  forecast.Outcome
}

func (r *replayedStep) decode(content, embedding, report, state []byte) (err error) {
	if r.snapshot, err = decodeSnapshot(content); err != nil {
		return err
	}
	if r.outcome.Embedding, err = decodeUsedEmbedding(embedding, r.snapshot); err != nil {
		return err
	}
	if state != nil {
		if r.outcome.State, err = decompress(state); err != nil {
			return err
		}
	}
	var stored storedReport
	err = json.Unmarshal(report, &stored)
	r.outcome.Report = *stored.read()
	return err
}

func (r *replayedStep) applyWith(apply func(*graph.Snapshot, *forecast.Outcome) error) error {
	if err := <-r.decoded; err != nil {
		return fmt.Errorf("step %d: %w", r.number, err)
	}
	return apply(r.snapshot, &r.outcome)
}
