package service

import (
	"context"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/store"
)

// Upload gathers consecutive snapshots for one network, to be stored together or not at all.
type Upload struct {
	service *Service
	lease   *budget.Lease
	view    *forecast.View // to estimate demand by; nil until the first snapshot, if the network is new
	batch   store.Batch
	sides   map[string]graph.Side // of the nodes of a two-sided network
	demand  int64                 // of the most demanding step
}

// NewUpload starts an empty upload, whose memory is charged to lease.
func (s *Service) NewUpload(name string, lease *budget.Lease) *Upload {
	u := &Upload{service: s, lease: lease}
	if state := s.known(name); state != nil {
		u.view = forecast.NewView(state.Settings) // for a rough estimate, which is not worth a load
		if _, filled := lease.Pin(state.cache.entry); filled {
			u.view = state.cache.state.Load().View
		}
	}
	u.batch = store.Batch{Network: name, MaxNetworks: s.config.MaxNetworks, Admit: u.admit}
	return u
}

// CheckLength refuses a series that is sure to be too long, before the work of adding it.
func (u *Upload) CheckLength(steps int) error {
	if state := u.service.known(u.batch.Network); state != nil {
		steps -= state.LastStep
	}
	return u.checkFresh(steps)
}

func (u *Upload) checkFresh(steps int) error {
	if limit := u.service.config.MaxQueued; steps > limit {
		return fault.New(fault.TooLarge, "too_many_steps", "there are %d new steps, and at most %d may wait in one network; use a longer window, or raise --max-queued", steps, limit)
	}
	return nil
}

// Add packs the next snapshot, which it does not retain.
func (u *Upload) Add(snapshot *graph.Snapshot, label string, intake store.Intake) error {
	if u.view == nil || u.view.Settings().Kind() != snapshot.Kind {
		u.view = forecast.NewView(store.DefaultSettings(snapshot.Kind))
	}
	var (
		packed store.Packed
		demand forecast.Demand
	)
	parallel.Do(func() { packed = store.Pack(snapshot, label, intake) }, func() { demand = u.view.Demand(snapshot) })
	u.demand = max(u.demand, demand.Kept+demand.Scratch+decodedBytes(store.Size{Nodes: len(snapshot.Nodes), Edges: snapshot.Links()}))
	u.batch.Snapshots = append(u.batch.Snapshots, packed)
	if err := u.lease.Grow(packed.Bytes()); err != nil {
		return err
	}
	return u.addSides(snapshot)
}

// Store commits one or more snapshots as pending, from firstStep on, or with 0
// from the next step. Those that are already stored are passed over.
func (u *Upload) Store(ctx context.Context, firstStep int, idempotencyKey string, continuity store.Continuity) (store.Receipt, error) {
	u.batch.FirstStep, u.batch.IdempotencyKey, u.batch.Continuity = firstStep, idempotencyKey, continuity
	if err := u.checkSides(ctx); err != nil {
		return store.Receipt{}, err
	}
	return u.service.store.Append(ctx, u.batch)
}

// admit refuses snapshots that could not be computed.
func (u *Upload) admit(n store.Network, fresh []store.Packed) error {
	if err := u.checkFresh(len(fresh)); err != nil {
		return err
	}
	switch limit := u.service.config.MaxQueued; {
	case n.Failure != "":
		return stepFailed(fault.Conflict, n)
	case n.Pending()+len(fresh) > limit:
		return fault.New(fault.Busy, "queue_full", "network %q has %d snapshots waiting, and the limit is %d; try again when some are ready", n.Name, n.Pending(), limit)
	}
	ahead := n.Backlog
	for _, p := range fresh[:len(fresh)-1] {
		ahead += p.Size()
	}
	return u.service.budget.Admit("the step, with the network's history,", n.ViewBytes+u.demand+ahead*viewBytesPerItem)
}

// Await waits until this server's forecasts reflect a stored snapshot, and
// returns its record. The record is still pending if ctx ends first, the
// service stops, the database is away, or a step waits for memory.
func (s *Service) Await(ctx context.Context, name string, stored store.Record) (store.Record, error) {
	if s.refresh(name).wait(ctx) != nil {
		return stored, nil //nolint:nilerr // the snapshot is stored, which is all that the record says
	}
	state := s.await(ctx, name, func(state *State) bool {
		return state.Ready.Step >= stored.Step || state.LastStep < stored.Step || state.Failure != "" || state.NeedsBytes > 0
	})
	record, err := s.store.Record(ctx, name, stored.Step)
	switch {
	case store.IsUnknown(err) || err == nil && record.Snapshot != stored.Snapshot:
		return stored, fault.New(fault.Conflict, "step_taken_back", "step %d was stored, but another request has removed it; send it again if it is still wanted", stored.Step)
	case err != nil:
		return stored, nil //nolint:nilerr // as above
	case record.Status != store.Ready && state != nil && state.Failure != "":
		return record, stepFailed(fault.Invalid, state.Network)
	case state == nil || state.Ready.Step < record.Step:
		return stored, nil
	default:
		return record, nil
	}
}
