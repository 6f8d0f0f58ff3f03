package service

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/store"
)

// State is a network at one moment. It is immutable. A server has one of every
// network, whether or not it has that network's view in memory.
type State struct {
	store.Network
	Report        *forecast.Report // of the step Ready; nil before the first
	Standing      forecast.Standing
	UsualInterval time.Duration // between deliveries of snapshots; 0 until there is a habit
	Err           error         // why this server cannot load the network

	// View is as of Ready. It is set only in the states that Serving returns.
	View *forecast.View
	// ByStep says that Read.AsOf chose this state, so that its answers have their outcomes once those are known.
	ByStep bool

	cache      *viewCache // of the served generation
	relearned  *viewCache // of Relearning; nil if there is none
	readAt     time.Time
	superseded chan struct{} // closed when the network is changed or deleted
}

// InMemory reports whether this server has the network's view just now.
func (state *State) InMemory() bool { return state.cache.state.Load() != nil }

// WatchedPairs returns the forecasts of the watch list, without loading the network.
// They leave out the pairs with a node that it has not seen yet.
func (state *State) WatchedPairs() []store.WatchedPair {
	if loaded := state.cache.state.Load(); loaded != nil && state.WatchedStale {
		return loaded.forecastWatched()
	}
	return state.Watched
}

func (state *State) forecastWatched() (pairs []store.WatchedPair) {
	for _, pair := range state.Watch {
		if answer, err := state.View.Forecast(pair[0], pair[1], forecast.Query{}); err == nil {
			pairs = append(pairs, store.WatchedPair{Source: pair[0], Target: pair[1], Probability: answer.Probability})
		}
	}
	return pairs
}

// network is the place of one name in this server.
type network struct {
	name       string
	state      atomic.Pointer[State] // nil while no such network is known
	publishing sync.Mutex            // held from reading the database to storing state, and never while waiting for memory
	stepping   sync.Mutex            // held by the worker
	queued     *refresh              // the one that has not begun; guarded by Service.mu

	running atomic.Pointer[stageClock]    // of the step that this server computes, if any
	heard   atomic.Pointer[heardProgress] // the last that any server announced
}

func (s *Service) network(name string) *network {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.networks[name]
}

// known returns what this server knows of a network, or nil.
func (s *Service) known(name string) *State {
	if n := s.network(name); n != nil {
		return n.state.Load()
	}
	return nil
}

// Known returns what this server knows of every network, by name, without asking the database.
func (s *Service) Known() []*State {
	s.mu.RLock()
	networks := slices.Collect(maps.Values(s.networks))
	s.mu.RUnlock()
	var states []*State
	for _, n := range networks {
		if state := n.state.Load(); state != nil {
			states = append(states, state)
		}
	}
	slices.SortFunc(states, func(a, b *State) int { return strings.Compare(a.Name, b.Name) })
	return states
}

// successor returns an unpublished state with new facts, and with those of old's
// caches and figures that may still hold. Old may be nil.
func (s *Service) successor(old *State, facts store.Network) *State {
	next := &State{Network: facts, readAt: time.Now(), superseded: make(chan struct{})}
	if old == nil {
		next.cache = s.newViewCache()
	} else {
		next.cache, next.UsualInterval = old.cache, old.UsualInterval
	}
	switch r := facts.Relearning; {
	case r == nil:
	case old != nil && old.Relearning != nil && old.Relearning.GenerationID == r.GenerationID:
		next.relearned = old.relearned
	default:
		next.relearned = s.newViewCache()
	}
	return next
}

// publish replaces n's state; nil deletes it. The caller holds n.publishing.
func (n *network) publish(next *State) {
	old := n.state.Swap(next)
	if old == nil {
		return
	}
	for _, cache := range []*viewCache{old.cache, old.relearned} {
		if cache != nil && (next == nil || cache != next.cache && cache != next.relearned) {
			cache.entry.Retire()
			cache.earlier.retire()
		}
	}
	close(old.superseded)
}
