// Package service runs the life of each network: accept a snapshot, store it,
// compute its step, publish the result, and recover after a failure.
//
// The database is the truth. A server holds one immutable State per network and
// replaces it whenever the database has moved on, whoever moved it, so readers
// never wait for a step and every replica gives the same answers. The views that
// forecasts come from are a cache within the memory budget: loaded on demand,
// dropped when room is short, and all kept where all fit.
//
// One worker at a time has a network. It computes the pending steps and, after a
// change of settings or for a stored model that is stale, all steps once more as a new
// generation, which replaces the served one when it is complete.
package service

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/store"
)

// Config sets a service's limits. Every number must be positive.
type Config struct {
	Memory      int64         // bytes for views, writers, steps in progress and requests together
	CacheMemory int64         // the part of it up to which idle views and writers are kept
	MemoryWait  time.Duration // how long a request waits for memory, and a step before it says so
	MaxTriangle int64         // bytes of all-pairs state for one network; past it the network is sampled
	MaxNetworks int
	MaxQueued   int  // snapshots that may wait in one network
	ReadOnly    bool // follow the database, and compute nothing
	Observer    Observer
	Log         *zap.Logger
}

// Observer is told how steps go. It is called by the goroutine that computes the step.
type Observer interface {
	StageFinished(network, stage string, took time.Duration)
	StepFinished(status store.Status, took time.Duration)
}

// Service serves every network of one database. It is safe for concurrent use.
type Service struct {
	config Config
	store  *store.Store
	budget *budget.Budget

	life   context.Context // ends at Stop
	stop   context.CancelFunc
	tasks  sync.WaitGroup
	loaded atomic.Bool // the networks that existed at the start are known, and loaded if all fit

	mu       sync.RWMutex // held for moments only
	networks map[string]*network
}

// Start returns at once, and loads the networks in the background. A request
// for one that is not loaded yet waits for it.
func Start(db *store.Store, config Config) *Service {
	s := &Service{config: config, store: db, budget: budget.New(config.Memory, config.CacheMemory), networks: map[string]*network{}}
	s.life, s.stop = context.WithCancel(context.Background())
	s.tasks.Go(func() {
		db.Follow(s.life, func(revisions map[string]string) { s.reconcile(revisions) }, s.hearProgress)
	})
	s.tasks.Go(func() {
		s.persist("reading the networks", s.refreshAll)
		s.persist("loading the networks", s.preload)
		s.loaded.Store(true)
		s.keepPreloaded()
	})
	s.tasks.Go(s.keepNewLinksPrepared)
	if !config.ReadOnly {
		s.tasks.Go(func() {
			worker := store.Worker{Step: s.work, InMemory: s.inUse, Memory: config.Memory}
			s.persist("starting the workers", func(ctx context.Context) error { return db.Work(ctx, worker) })
		})
	}
	return s
}

// Stop interrupts the steps in progress, which stay pending, and releases
// those who wait for them. Networks in memory are still served.
func (s *Service) Stop() {
	s.mu.Lock() // so that refresh starts no task once Wait has begun
	s.stop()
	s.mu.Unlock()
	s.tasks.Wait()
}

// Ready reports whether the start is over. Where all networks fit in memory, they then are there.
func (s *Service) Ready() bool { return s.loaded.Load() }

// DatabaseUp reports whether writes can be accepted.
func (s *Service) DatabaseUp() bool { return s.store.Available() }

// Lease returns an empty lease, for a request to grow before it takes memory.
func (s *Service) Lease(ctx context.Context) *budget.Lease {
	return s.budget.Lease(ctx, s.config.MemoryWait)
}

// MemoryUse reports how the budget is spent.
func (s *Service) MemoryUse() budget.Use { return s.budget.Use() }

// persist repeats a task until it succeeds or the service stops.
func (s *Service) persist(what string, task func(context.Context) error) {
	for {
		err := task(s.life)
		if err == nil || s.life.Err() != nil {
			return
		}
		s.config.Log.Warn(what+" failed; trying again", zap.Error(err))
		select {
		case <-s.life.Done():
		case <-time.After(time.Second):
		}
	}
}
