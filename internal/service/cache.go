package service

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/store"
)

// viewCache holds the view of one history of a network, and its writer, for as
// long as the budget has room. Only a holder of a pin fills it.
type viewCache struct {
	entry, writerEntry *budget.Entry
	state              atomic.Pointer[State] // with its View; nil while that is not in memory
	writer             atomic.Pointer[forecast.Writer]
	earlier            earlierViews

	awaited atomic.Int32 // callers that have reserved room, and wait for a refresh to fill it
	used    atomic.Bool  // by a request or a step, rather than only preloaded

	// Only the worker uses these.
	writerStep                       int // the step that writer last computed
	viewCheckpoint, writerCheckpoint int // the steps at which this server last began one
}

func (s *Service) newViewCache() *viewCache {
	c := new(viewCache)
	c.writerEntry = s.budget.NewEntry(budget.Writer, nil, func() { c.writer.Store(nil) })
	c.entry = s.budget.NewEntry(budget.View, c.writerEntry, func() { c.state.Store(nil) })
	return c
}

// fill stores the view as of a state, and pins it. The bytes that lease holds are counted towards it.
func (c *viewCache) fill(lease *budget.Lease, state *State, view *forecast.View) {
	loaded := *state
	loaded.View = view
	c.state.Store(&loaded)
	lease.Keep(c.entry, view.Bytes())
}

// markUsed writes only once, since all readers share the flag.
func (c *viewCache) markUsed() {
	if !c.used.Load() {
		c.used.Store(true)
	}
}

// pinView returns state, or a later one, with its view, which it loads if need be.
// The lease then pins that view, and holds so many more bytes.
func (s *Service) pinView(ctx context.Context, state *State, lease *budget.Lease, bytes int64) (*State, error) {
	for {
		if state.Err != nil {
			return nil, state.Err
		}
		loaded, err := s.pinCache(ctx, state, lease, bytes)
		if loaded != nil || err != nil {
			return loaded, err
		}
		name := state.Name
		state = s.known(name)
		if state == nil {
			return nil, store.UnknownNetwork(name)
		}
	}
}

// pinCache is one try of pinView. It returns nil, and leaves the lease as it was, if the state's cache stays empty.
func (s *Service) pinCache(ctx context.Context, state *State, lease *budget.Lease, bytes int64) (*State, error) {
	c := state.cache
	if bytes == 0 {
		if _, filled := lease.Pin(c.entry); filled {
			return c.state.Load(), nil
		}
	}
	if err := lease.Acquire(s.viewNeed(c, state.Generation, state.size(), lease, bytes)); err != nil {
		return nil, err
	}
	var err error
	if c.state.Load() == nil {
		c.awaited.Add(1)
		err = s.refresh(state.Name).wait(ctx)
		c.awaited.Add(-1)
	}
	if loaded := c.state.Load(); loaded != nil {
		return loaded, nil
	}
	lease.Unpin(c.entry)
	lease.Shrink(bytes)
	return nil, err
}

// viewNeed asks for a cache and some bytes, with room to load the view should it be
// missing. That room is an estimate, so it alone is no reason to be refused.
func (s *Service) viewNeed(c *viewCache, g store.Generation, size store.Size, lease *budget.Lease, bytes int64) budget.Need {
	reserve := min(s.loadBytes(g.ViewBytes, size), s.budget.Limit()-lease.Bytes()-bytes)
	return budget.Need{Entry: c.entry, Reserve: max(reserve, g.ViewBytes), Bytes: bytes}
}

func (state *State) size() store.Size {
	if state.Report == nil {
		return store.Size{}
	}
	return store.Size{Nodes: state.Report.Nodes, Edges: state.Report.Edges}
}

// inUse returns the ids of the networks that this server has in memory and has used.
func (s *Service) inUse() (ids []int64) {
	for _, state := range s.Known() {
		if state.InMemory() && state.cache.used.Load() || state.relearned != nil && state.relearned.state.Load() != nil {
			ids = append(ids, state.ID)
		}
	}
	return ids
}

// keepPreloaded calls preload until the service stops.
func (s *Service) keepPreloaded() {
	for {
		select {
		case <-s.life.Done():
			return
		case <-time.After(preloadInterval):
			_ = s.preload(s.life) // what is missing is loaded on demand
		}
	}
}

// preload loads every network, as far as there is free room, if all of them fit in
// the budget. If they do not, it drops those that nobody has used.
func (s *Service) preload(ctx context.Context) error {
	states, total := s.Known(), int64(0)
	for _, state := range states {
		total += state.ViewBytes
	}
	var loads errgroup.Group
	loads.SetLimit(runtime.GOMAXPROCS(0))
	for _, state := range states {
		switch {
		case total > s.config.CacheMemory:
			if state.InMemory() && !state.cache.used.Load() {
				state.cache.entry.Evict()
			}
		case !state.InMemory() && state.Err == nil:
			loads.Go(func() error { return s.preloadOne(ctx, state) })
		}
	}
	return loads.Wait()
}

func (s *Service) preloadOne(ctx context.Context, state *State) error {
	if use := s.budget.Use(); use.Waiting > 0 || use.Free() < s.loadBytes(state.ViewBytes, state.size()) && use.Views > 0 {
		return nil
	}
	lease := s.budget.Lease(ctx, 0)
	defer lease.Release()
	if _, err := s.pinCache(ctx, state, lease, 0); !errors.Is(err, budget.ErrBusy) {
		return err
	}
	return nil
}
