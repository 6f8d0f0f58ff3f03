package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/store"
)

// Reasons for which a step stays pending.
var (
	errWantOfMemory = errors.New("the step needs more than the whole budget")
	errStale        = errors.New("the network must be relearned first")
	errNotLoaded    = errors.New("the step is left to another server")
)

// prepare loads the step's view and snapshot, and leases its memory. Where it
// is in the way of older work that also waits for memory, it starts again.
func (t *step) prepare(ctx context.Context) error {
	for start := time.Now(); ; t.lease.Release() {
		err := t.tryPrepare(ctx)
		if !errors.Is(err, budget.ErrBusy) || time.Since(start) >= t.config.MemoryWait {
			return err
		}
		t.view, t.snapshot, t.options = nil, nil, forecast.StepOptions{}
	}
}

func (t *step) tryPrepare(ctx context.Context) error {
	snapshotBytes := decodedBytes(t.generation.NextSize)
	if err := t.need(t.generation.ViewBytes + snapshotBytes); err != nil {
		return err
	}
	pin := t.pinServed
	if t.relearning() {
		pin = t.pinRelearned
	}
	if err := pin(ctx, snapshotBytes); err != nil {
		return t.tooLarge(err)
	}
	snapshot, earlier, err := t.store.Content(ctx, t.generation.Next)
	if err != nil {
		return err
	}
	t.snapshot = snapshot
	if t.relearning() && earlier != nil {
		t.options.Earlier = &forecast.Earlier{Settings: t.state.Settings, Outcome: earlier}
	}
	return t.leaseDemand(t.view.Bytes()+snapshotBytes, t.view.Demand(snapshot))
}

// need records the bytes that the step is known to need, and fails if the budget is smaller.
func (t *step) need(bytes int64) error {
	t.needsBytes = max(t.needsBytes, bytes, 1)
	if bytes > t.budget.Limit() {
		return errWantOfMemory
	}
	return nil
}

// tooLarge keeps a refusal by the budget from failing the step, and this server from trying it again.
func (t *step) tooLarge(err error) error {
	if refusal, ok := errors.AsType[*fault.Error](err); ok && refusal.Kind == fault.TooLarge {
		return t.need(t.budget.Limit() + 1)
	}
	return err
}

func (t *step) pinServed(ctx context.Context, bytes int64) error {
	t.state.cache.markUsed()
	loaded, err := t.pinView(ctx, t.state, t.lease, bytes)
	if refusal, ok := errors.AsType[*fault.Error](err); ok && refusal.Code == codeNotLoaded {
		return fmt.Errorf("%w: %w", errNotLoaded, err)
	}
	switch {
	case err != nil:
		return err
	case loaded.GenerationID != t.generation.GenerationID || loaded.Ready != t.generation.Ready:
		return store.ErrSuperseded
	case loaded.View.Stale():
		return errStale
	}
	t.cache, t.view = loaded.cache, loaded.View
	return nil
}

// pinRelearned loads the view itself, since only the worker uses it.
func (t *step) pinRelearned(ctx context.Context, bytes int64) error {
	g, c := t.generation, t.state.relearned
	if cached := c.state.Load(); cached != nil && cached.Ready != g.Ready {
		c.entry.Evict()
	}
	if err := t.lease.Acquire(t.viewNeed(c, g, g.NextSize, t.lease, bytes)); err != nil {
		return err
	}
	if c.state.Load() == nil {
		view, err := t.loadView(ctx, g, t.lease, c, true)
		if err != nil {
			return err
		}
		c.fill(t.lease, relearnedState(g), view)
	}
	t.cache, t.view = c, c.state.Load().View
	return nil
}

// leaseDemand waits for a step's demand, beside so many bytes that it already holds.
// It includes the triangle if that is within the cap and would fit on an idle server,
// so whether a step is sampled never depends on what else is going on.
func (t *step) leaseDemand(held int64, demand forecast.Demand) error {
	if err := t.need(held + demand.Kept + demand.Scratch); err != nil {
		return err
	}
	room, kept := t.budget.Limit()-held-demand.Scratch, demand.Kept
	t.options.TriangleBytes = min(t.config.MaxTriangle, room-kept)
	t.allPairs = demand.Triangle <= t.options.TriangleBytes
	if t.allPairs {
		kept += demand.Triangle
	}
	writerBytes, _ := t.lease.Pin(t.cache.writerEntry)
	if writerBytes > room {
		t.lease.Unpin(t.cache.writerEntry)
		t.cache.writerEntry.Evict()
		writerBytes = 0
	}
	return t.tooLarge(t.lease.Grow(max(kept-writerBytes, 0) + demand.Scratch))
}

// release frees the step's memory, and with it the room of a writer that was not kept.
func (t *step) release() {
	t.lease.Release()
	if t.cache != nil && t.cache.writer.Load() == nil {
		t.cache.writerEntry.Evict()
	}
}
