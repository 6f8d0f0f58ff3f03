package service

import (
	"context"
	"errors"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/store"
)

const codeNotLoaded = "network_not_loaded"

// errNoRoom means that a view could not be loaded without waiting for memory.
var errNoRoom = errors.New("no room")

// follow publishes next, which succeeds n's state. It brings the view up to date if
// that is in memory or awaited. A fault of this network alone is published too, so
// that it troubles no other. The caller holds n.publishing.
func (s *Service) follow(ctx context.Context, n *network, next *State) error {
	old, lease := n.state.Load(), s.budget.Lease(ctx, 0)
	defer lease.Release()
	view, err := s.currentView(ctx, next, lease, old != nil && old.Err != nil)
	if interrupted(ctx, err) {
		return err
	}
	if err != nil {
		lease.Release()
		next.cache = s.newViewCache()
	}
	if errors.Is(err, errNoRoom) {
		err = nil // whoever asks next waits for room
	}
	if view != nil && next.Pending() == 0 { // or the next step is about to replace it
		err = s.prepare(view.Prepare)
	}
	summaryErr := s.summarise(ctx, old, next, view)
	if interrupted(ctx, summaryErr) {
		return summaryErr
	}
	err = errors.Join(err, summaryErr)
	if err != nil {
		s.config.Log.Error("cannot load a network", zap.String("network", n.name), zap.Error(err))
		next.Err = fault.New(fault.Unavailable, codeNotLoaded, "this server cannot load network %q: %v", n.name, err)
	}
	if view != nil {
		next.cache.fill(lease, next, view)
	}
	n.publish(next)
	return nil
}

// currentView returns the view as of next.Ready, or nil if nobody has or wants it.
// Where the cached view is of another history, next gets a new cache, and the old
// one is served meanwhile. The lease then pins next's cache.
func (s *Service) currentView(ctx context.Context, next *State, lease *budget.Lease, force bool) (*forecast.View, error) {
	if err := s.budget.Admit("its history", next.ViewBytes); err != nil {
		return nil, err
	}
	c := next.cache
	if _, filled := lease.Pin(c.entry); !filled {
		if !force && c.awaited.Load() == 0 {
			return nil, nil
		}
		// This costs nothing while those who wait hold their reservation.
		if !lease.Try(budget.Need{Entry: c.entry}) {
			return nil, errNoRoom
		}
		return s.loadView(ctx, next.Generation, lease, c, c.awaited.Load() > 0)
	}
	cached := c.state.Load()
	extends, err := s.extends(ctx, next.Generation, cached.Generation)
	switch {
	case err != nil:
		return nil, err
	case extends && cached.Ready == next.Ready:
		return cached.View, nil
	case extends:
		return s.extendView(ctx, next.Generation, lease, cached.View)
	}
	lease.Release()
	next.cache = s.newViewCache()
	next.cache.used.Store(c.used.Load())
	return s.loadView(ctx, next.Generation, lease, next.cache, false)
}

// extends reports whether g is what earlier was, perhaps with more steps.
func (s *Service) extends(ctx context.Context, g, earlier store.Generation) (bool, error) {
	switch {
	case g.GenerationID != earlier.GenerationID || g.Ready.Step < earlier.Ready.Step:
		return false, nil
	case earlier.Ready.Step == 0 || earlier.Ready == g.Ready:
		return true, nil
	default:
		return s.store.Holds(ctx, earlier.Ready)
	}
}

// loadView builds a view from a checkpoint, or else from the first step, in room that it
// reserves in c. If the caller has reserved about enough, it goes ahead even where there is no more.
func (s *Service) loadView(ctx context.Context, g store.Generation, lease *budget.Lease, c *viewCache, reserved bool) (*forecast.View, error) {
	span, err := s.store.Span(ctx, g, 0)
	if err != nil {
		return nil, err
	}
	if !lease.Try(s.viewNeed(c, g, span.Largest, lease, 0)) && !reserved {
		return nil, errNoRoom
	}
	view, err := s.checkpointedView(ctx, g)
	if err != nil {
		return nil, err
	}
	span.After = view.Step()
	return s.replay(ctx, span, view)
}

// extendView adds the steps that a view lacks. The two then share at least about half their memory.
func (s *Service) extendView(ctx context.Context, g store.Generation, lease *budget.Lease, view *forecast.View) (*forecast.View, error) {
	span, err := s.store.Span(ctx, g, view.Step())
	if err != nil {
		return nil, err
	}
	if !lease.Try(budget.Need{Bytes: s.loadBytes(max(g.ViewBytes-view.Bytes(), 0), span.Largest) + g.ViewBytes/2}) {
		return nil, errNoRoom
	}
	return s.replay(ctx, span, view)
}

func (s *Service) replay(ctx context.Context, span store.Span, view *forecast.View) (_ *forecast.View, err error) {
	if span.After == span.Ready.Step {
		return view, nil
	}
	defer s.catch(&err)
	replay := view.Replay()
	err = s.store.Replay(ctx, span, s.readAhead(span.Largest), func(snapshot *graph.Snapshot, outcome *forecast.Outcome) (err error) {
		defer s.catch(&err)
		if span.Ready.Step-span.After > 1 {
			return replay.Add(snapshot, outcome)
		}
		view, err = view.Extend(snapshot, outcome) // which shares more with the view before
		replay = view.Replay()
		return err
	})
	if err != nil {
		return nil, err
	}
	return replay.View()
}

// loadBytes estimates the peak memory of loading so many bytes of a view, whose largest step has a size:
// the view as it is built, the decoded steps and the numbered copy of one, and pages from the database.
func (s *Service) loadBytes(viewBytes int64, largest store.Size) int64 {
	return int64(replayPeak*float64(viewBytes)) + int64(s.readAhead(largest)+3)*decodedBytes(largest) + min(viewBytes, 2*store.PageBytes)
}

func (s *Service) readAhead(largest store.Size) int {
	return int(min(s.budget.Limit()/readAheadShare/(decodedBytes(largest)+1), maxReadAhead))
}

func decodedBytes(size store.Size) int64 {
	return int64(size.Nodes)*decodedNodeBytes + int64(size.Edges)*decodedEdgeBytes
}
