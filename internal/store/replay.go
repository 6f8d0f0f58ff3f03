package store

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
)

const (
	// PageBytes bounds what a replay fetches at once, unless one step is larger, and each part of a checkpoint.
	PageBytes = 1 << 20
	// reportBytes is about the size of a stored report.
	reportBytes = 2 << 10
)

// afterStep selects the outcomes that Generation.after describes, or none if the newest of them is gone.
const afterStep = `generation = $1 AND step > $2 AND step <= $3 AND EXISTS (SELECT FROM snapshots WHERE id = $4)`

// after gives afterStep's values for the steps after one, up to g.Ready.
func (g Generation) after(step int) []any {
	return []any{g.GenerationID, step, g.Ready.Step, g.Ready.Snapshot}
}

// Holds reports whether a position is still part of its network's history.
func (s *Store) Holds(ctx context.Context, p Position) (held bool, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		return s.pool.QueryRow(ctx, `SELECT EXISTS (SELECT FROM snapshots WHERE id = $1)`, p.Snapshot).Scan(&held)
	})
	return held, err
}

// Span is the steps of a generation from after one, up to its Ready.
type Span struct {
	Generation
	After   int
	Largest Size // the most nodes and the most edges of any of them

	storedBytes int // of the largest
}

// Span measures the steps after the given one.
func (s *Store) Span(ctx context.Context, g Generation, after int) (Span, error) {
	span := Span{Generation: g, After: after}
	if after == g.Ready.Step {
		return span, nil
	}
	err := s.call(ctx, func(ctx context.Context) error {
		return s.pool.QueryRow(ctx, `
			SELECT coalesce(max(nodes), 0), coalesce(max(edges), 0), coalesce(max(octet_length(content) + octet_length(embedding)), 0)
			FROM outcomes WHERE `+afterStep, g.after(after)...).Scan(&span.Largest.Nodes, &span.Largest.Edges, &span.storedBytes)
	})
	return span, err
}

// Replay calls apply on each step of a span, in order, and meanwhile decodes up to
// ahead+1 later ones. Only the last outcome has its State, and none has its
// Calibration. It fails with ErrSuperseded if the span's last step is gone.
func (s *Store) Replay(ctx context.Context, span Span, ahead int, apply func(*graph.Snapshot, *forecast.Outcome) error) error {
	return s.call(ctx, func(ctx context.Context) error {
		steps := make(chan *replayedStep, ahead)
		group, ctx := errgroup.WithContext(ctx)
		group.Go(func() error {
			defer close(steps)
			return s.fetchSteps(ctx, span, steps)
		})
		group.Go(func() error {
			for step := range steps {
				if err := <-step.decoded; err != nil {
					return fmt.Errorf("step %d: %w", step.number, err)
				}
				if err := apply(step.snapshot, step.outcome); err != nil {
					return err
				}
			}
			return nil
		})
		return group.Wait()
	})
}

// fetchSteps reads a page at a time, so that no statement lasts while steps are applied.
func (s *Store) fetchSteps(ctx context.Context, span Span, steps chan<- *replayedStep) error {
	pageSteps := max(PageBytes/(span.storedBytes+reportBytes), 1)
	for after := span.After; after < span.Ready.Step; after += pageSteps {
		page, err := s.fetchPage(ctx, span.Generation, after, min(after+pageSteps, span.Ready.Step))
		if err != nil {
			return err
		}
		for i, stored := range page {
			step := &replayedStep{number: after + i + 1, decoded: make(chan error, 1)}
			go func() {
				var err error
				step.snapshot, step.outcome, err = stored.decode()
				step.decoded <- err
			}()
			select {
			case steps <- step:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
	}
	return nil
}

func (s *Store) fetchPage(ctx context.Context, g Generation, after, last int) ([]storedStep, error) {
	rows, _ := s.pool.Query(ctx, `
		SELECT content, embedding, report, CASE WHEN step = $5 THEN state END FROM outcomes WHERE `+afterStep+` ORDER BY step`,
		g.GenerationID, after, last, g.Ready.Snapshot, g.Ready.Step)
	page, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (step storedStep, err error) {
		err = row.Scan(&step.content, &step.embedding, &step.report, &step.state)
		return step, err
	})
	if err != nil || len(page) == last-after {
		return page, err
	}
	var step int
	err = s.pool.QueryRow(ctx, `SELECT step FROM outcomes WHERE `+afterStep, g.after(g.Ready.Step-1)...).Scan(&step)
	if err != nil {
		return nil, superseded(err)
	}
	return nil, fmt.Errorf("%w: a step from %d to %d is missing", errCorrupt, after+1, last)
}

type replayedStep struct {
	number   int
	decoded  chan error // the fields below are set once this has delivered nil
	snapshot *graph.Snapshot
	outcome  *forecast.Outcome
}

// storedStep is the columns of a step. All but content are nil until it is ready.
type storedStep struct{ content, embedding, report, state []byte }

func (s storedStep) decode() (*graph.Snapshot, *forecast.Outcome, error) {
	snapshot, err := decodeSnapshot(s.content)
	if err != nil || s.report == nil {
		return snapshot, nil, err
	}
	var report storedReport
	if err := json.Unmarshal(s.report, &report); err != nil {
		return nil, nil, fmt.Errorf("%w: %w", errCorrupt, err)
	}
	outcome := &forecast.Outcome{Report: *report.read()}
	outcome.Embedding, err = decodeUsedEmbedding(s.embedding, snapshot)
	if err == nil && s.state != nil {
		outcome.State, err = decompress(s.state)
	}
	return snapshot, outcome, err
}
