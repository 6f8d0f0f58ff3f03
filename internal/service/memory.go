package service

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
)

// memory shares one budget among three kinds of holder. Views stay as long as
// their networks. Leases, of requests and running steps, end soon and are
// worth waiting for. Idle writers are caches, dropped when room is needed.
//
// Only views decide what is refused for good and what is sampled, so neither
// depends on what else is going on at the moment.
type memory struct {
	limit int64

	mu       sync.Mutex
	use      MemoryUse
	views    map[string]int64
	idle     []idleWriter  // least recently used first
	released chan struct{} // closed and replaced when room may have been made
}

// MemoryUse is the bytes of the budget that are taken.
type MemoryUse struct{ Budget, Views, Writers, Leases int64 }

type idleWriter struct {
	network string
	writer  *forecast.Writer
	bytes   int64
}

var errMemoryBusy = fault.New(fault.Busy, "memory_busy", "other requests and steps are using the server's memory budget; try again shortly")

func newMemory(limit int64) *memory {
	return &memory{limit: limit, use: MemoryUse{Budget: limit}, views: map[string]int64{}, released: make(chan struct{})}
}

// MemoryUse reports how the budget is spent.
func (s *Service) MemoryUse() MemoryUse {
	s.memory.mu.Lock()
	defer s.memory.mu.Unlock()
	return s.memory.use
}

// admit refuses what would not fit beside the views even on an idle server.
func (m *memory) admit(what string, bytes int64) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.admitLocked(what, bytes)
}

func (m *memory) admitLocked(what string, bytes int64) error {
	if free := m.limit - m.use.Views; bytes > free {
		return fault.New(fault.TooLarge, "memory_budget_exceeded",
			"%s needs about %s of memory, and the networks leave %s of the budget; raise --memory-budget, delete a network, or send less",
			what, mebibytes(bytes), mebibytes(max(free, 0)))
	}
	return nil
}

// makeRoom drops idle writers until more bytes fit. If that would not be enough, it drops none.
func (m *memory) makeRoom(more int64) bool {
	free := m.limit - m.use.Views - m.use.Leases - more
	if free < 0 {
		return false
	}
	for m.use.Writers > free {
		m.takeWriter(m.idle[0].network)
	}
	return true
}

// takeWriter removes a network's idle writer, or returns a new one.
func (m *memory) takeWriter(network string) *forecast.Writer {
	i := slices.IndexFunc(m.idle, func(w idleWriter) bool { return w.network == network })
	if i < 0 {
		return new(forecast.Writer)
	}
	taken := m.idle[i]
	m.idle = slices.Delete(m.idle, i, i+1)
	m.use.Writers -= taken.bytes
	return taken.writer
}

func (m *memory) announceRoom() {
	close(m.released)
	m.released = make(chan struct{})
}

func (m *memory) setView(network string, bytes int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.setViewLocked(network, bytes)
}

func (m *memory) setViewLocked(network string, bytes int64) {
	m.use.Views += bytes - m.views[network]
	m.views[network] = bytes
	m.makeRoom(0)
	m.announceRoom()
}

// growView accounts for a view that is being replayed, or refuses it.
func (m *memory) growView(network string, bytes int64) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if bytes <= m.views[network] {
		return nil
	}
	if err := m.admitLocked("its history", bytes-m.views[network]); err != nil {
		return err
	}
	m.setViewLocked(network, bytes)
	return nil
}

// forget frees a network's view and writer.
func (m *memory) forget(network string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.takeWriter(network)
	m.setViewLocked(network, 0)
	delete(m.views, network)
}

// Lease is a share of the memory budget. It is not safe for concurrent use.
type Lease struct {
	memory *memory
	bytes  int64
}

// Lease returns an empty lease, for a request to grow as it takes memory.
func (s *Service) Lease() *Lease { return &Lease{memory: s.memory} }

// Grow adds bytes to the lease. It never waits, since two leases could wait
// for each other: it fails as Busy if others hold the room, and as TooLarge if
// there could be none.
func (l *Lease) Grow(bytes int64) error {
	m := l.memory
	m.mu.Lock()
	defer m.mu.Unlock()
	if err := m.admitLocked("this request", l.bytes+bytes); err != nil {
		return err
	}
	if !m.makeRoom(bytes) {
		return errMemoryBusy
	}
	l.bytes += bytes
	m.use.Leases += bytes
	return nil
}

// Release empties the lease.
func (l *Lease) Release() {
	if l.bytes == 0 {
		return
	}
	l.memory.mu.Lock()
	defer l.memory.mu.Unlock()
	l.releaseLocked()
}

func (l *Lease) releaseLocked() {
	l.memory.use.Leases -= l.bytes
	l.bytes = 0
	l.memory.announceRoom()
}

// stepGrant is what one step runs with.
type stepGrant struct {
	Lease
	writer   *forecast.Writer
	triangle int64 // the most that the writer may hold for all pairs
}

// grantStep waits until a step's demand fits, with its triangle if that is
// within maxTriangle and the views leave room for it.
func (m *memory) grantStep(ctx context.Context, network string, demand forecast.Demand, maxTriangle int64) (*stepGrant, error) {
	for {
		m.mu.Lock()
		grant, err := m.tryStep(network, demand, maxTriangle)
		released := m.released
		m.mu.Unlock()
		if grant != nil || err != nil {
			return grant, err
		}
		select {
		case <-released:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// tryStep returns neither grant nor error while leases are in the way.
func (m *memory) tryStep(network string, demand forecast.Demand, maxTriangle int64) (*stepGrant, error) {
	need := demand.Kept + demand.Scratch
	if err := m.admitLocked("the step", need); err != nil {
		return nil, err
	}
	triangle := min(maxTriangle, m.limit-m.use.Views-need)
	if demand.Triangle <= triangle {
		need += demand.Triangle
	}
	if m.use.Views+m.use.Leases+need > m.limit {
		return nil, nil
	}
	grant := &stepGrant{Lease: Lease{memory: m, bytes: need}, writer: m.takeWriter(network), triangle: triangle}
	m.makeRoom(need)
	m.use.Leases += need
	return grant, nil
}

// keepWriter ends the lease, and keeps the writer for the network's next step while there is room.
func (g *stepGrant) keepWriter(network string) {
	m, bytes := g.memory, g.writer.Bytes()
	m.mu.Lock()
	defer m.mu.Unlock()
	g.releaseLocked()
	m.takeWriter(network) // that of a deleted network of the same name
	if _, exists := m.views[network]; exists && m.makeRoom(bytes) {
		m.idle = append(m.idle, idleWriter{network, g.writer, bytes})
		m.use.Writers += bytes
	}
}

func mebibytes(bytes int64) string { return fmt.Sprintf("%.1f MiB", float64(bytes)/(1<<20)) }
