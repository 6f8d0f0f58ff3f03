// Package service runs the life of each network: accept a snapshot, store it,
// compute its step, publish the result, and recover after a failure.
//
// The database is the truth. A server holds one immutable State per network and
// replaces it whenever the database has moved on, whoever moved it, so readers
// never wait for a step and every replica gives the same answers.
package service

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/store"
)

// Config sets a service's limits. Every number must be positive.
type Config struct {
	Memory      int64 // bytes for views, writers, steps in progress and request bodies together
	MaxTriangle int64 // bytes of all-pairs state for one network; past it the network is sampled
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
	memory *memory

	life   context.Context // ends at Stop
	stop   context.CancelFunc
	tasks  sync.WaitGroup
	loaded atomic.Bool // every network that existed at the start has been replayed

	mu       sync.RWMutex // held for moments only
	networks map[string]*network
}

// Start returns at once, and loads the networks in the background. A request
// for one that is not loaded yet waits for it.
func Start(db *store.Store, config Config) *Service {
	s := &Service{config: config, store: db, memory: newMemory(config.Memory), networks: map[string]*network{}}
	s.life, s.stop = context.WithCancel(context.Background())
	s.tasks.Go(func() {
		db.Follow(s.life, func(revisions map[string]string) { s.reconcile(revisions) })
	})
	s.tasks.Go(func() {
		s.persist("loading the networks", s.refreshAll)
		s.loaded.Store(true)
	})
	if !config.ReadOnly {
		s.tasks.Go(func() {
			s.persist("starting the workers", func(ctx context.Context) error { return db.Work(ctx, s.work) })
		})
	}
	return s
}

// Stop interrupts the steps in progress, which stay pending, and releases
// those who wait for them. Forecasts are still answered.
func (s *Service) Stop() {
	s.mu.Lock() // so that refresh starts no task once Wait has begun
	s.stop()
	s.mu.Unlock()
	s.tasks.Wait()
}

// Ready reports whether forecasts can be served without waiting.
func (s *Service) Ready() bool { return s.loaded.Load() }

// DatabaseUp reports whether writes can be accepted.
func (s *Service) DatabaseUp() bool { return s.store.Available() }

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
