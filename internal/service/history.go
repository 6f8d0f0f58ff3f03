package service

import (
	"context"
	"errors"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/store"
)

// Record describes a stored step. Once it says ready, this server's forecasts reflect that step.
func (s *Service) Record(ctx context.Context, name string, step int) (store.Record, error) {
	record, err := s.store.Record(ctx, name, step)
	if err != nil {
		return record, err
	}
	return record, s.catchUp(ctx, name, record)
}

// Records describes up to limit steps after the given one, as Record does. Their memory is charged to lease.
func (s *Service) Records(ctx context.Context, name string, after, limit int, lease *budget.Lease) ([]store.Record, error) {
	expected := limit
	if state := s.known(name); state != nil {
		expected = min(limit, max(state.LastStep-after, 1))
	}
	if err := lease.Grow(int64(expected) * recordBytes); err != nil {
		return nil, err
	}
	records, err := s.store.Records(ctx, name, after, limit)
	if err != nil {
		return nil, err
	}
	return records, s.catchUp(ctx, name, records...)
}

func (s *Service) catchUp(ctx context.Context, name string, records ...store.Record) error {
	state := s.known(name)
	for _, record := range records {
		if record.Status == store.Ready && (state == nil || state.Ready.Step < record.Step) {
			return s.refresh(name).wait(ctx)
		}
	}
	return nil
}

// Content returns a snapshot as it was sent and, once its step is ready, the
// embedding that the step used. Their memory is charged to lease.
func (s *Service) Content(ctx context.Context, name string, step int, lease *budget.Lease) (*graph.Snapshot, *graph.Embedding, error) {
	for {
		record, err := s.store.Record(ctx, name, step)
		if err != nil {
			return nil, nil, err
		}
		size := store.Size{Nodes: record.Nodes, Edges: record.Edges}
		if record.Report != nil {
			size.Nodes = record.Report.Nodes
		}
		if err := lease.Grow(decodedBytes(size)); err != nil {
			return nil, nil, err
		}
		snapshot, outcome, err := s.store.Content(ctx, record.Snapshot)
		if outcome != nil {
			return snapshot, outcome.Embedding, err
		}
		if !errors.Is(err, store.ErrSuperseded) {
			return snapshot, nil, err
		}
	}
}

// Calibration sums forecast against outcome over a network's steps, both ends included.
func (s *Service) Calibration(ctx context.Context, state *State, from, to int) (forecast.Calibration, error) {
	return s.store.Calibration(ctx, state.ID, from, to)
}
