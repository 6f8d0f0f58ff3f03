// Package server wires the parts into a running server, for the program and
// for tests alike.
package server

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/api"
	"github.com/linkcast/linkcast/internal/metrics"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/store"
	"github.com/linkcast/linkcast/internal/store/cluster"
	"github.com/linkcast/linkcast/internal/version"
)

const (
	databasePatience = 2 * time.Minute // for a database that starts along with the server
	stepGrace        = 5 * time.Second // at shutdown, for steps that a client is waiting for
	requestGrace     = 20 * time.Second
	idleTimeout      = 2 * time.Minute
	maxHeaderBytes   = 64 << 10
)

// Server is a running server.
type Server struct {
	URL string // where a client on this machine finds it

	config   Config
	log      *zap.Logger
	service  *service.Service
	http     *http.Server
	cleanups []func() // run last to first
	open     atomic.Bool
	failed   chan error
	stopOnce sync.Once
}

// Start returns once the server answers requests and has loaded the demo, if
// that is asked for. Stored networks may still be loading. The context bounds
// only the start.
func Start(ctx context.Context, config Config, log *zap.Logger) (_ *Server, err error) {
	if err := config.check(); err != nil {
		return nil, err
	}
	s := &Server{config: config, log: log, failed: make(chan error, 1)}
	defer func() {
		if err != nil {
			s.Stop()
		}
	}()
	listener, err := s.listen()
	if err != nil {
		return nil, err
	}
	db, err := s.openStore(ctx)
	if err != nil {
		return nil, err
	}
	s.serve(listener, s.wire(db))
	log.Info("listening", zap.String("url", s.URL), zap.String("version", version.String()), zap.Int64("memory_budget", config.Budget()))
	if config.Demo {
		if err := s.loadDemo(ctx); err != nil {
			return nil, fmt.Errorf("loading the demo: %w", err)
		}
	}
	s.open.Store(true)
	return s, nil
}

// Failed delivers the error that has stopped the server from accepting connections, should there be one.
func (s *Server) Failed() <-chan error { return s.failed }

// Stop shuts down in order: it finishes the requests in progress, interrupts
// the steps, which stay pending, and closes the database.
func (s *Server) Stop() {
	s.stopOnce.Do(func() {
		s.open.Store(false)
		for _, cleanup := range slices.Backward(s.cleanups) {
			cleanup()
		}
	})
}

func (s *Server) atStop(cleanup func()) { s.cleanups = append(s.cleanups, cleanup) }

func (s *Server) openStore(ctx context.Context) (*store.Store, error) {
	url, err := s.databaseURL(ctx)
	if err != nil {
		return nil, err
	}
	config := store.Config{URL: url, ReadOnly: s.config.ReadOnly, Workers: s.config.Workers, Log: s.log}
	for deadline := time.Now().Add(databasePatience); ; {
		db, err := store.Open(ctx, config)
		if err == nil {
			s.atStop(db.Close)
			return db, nil
		}
		if !errors.Is(err, store.ErrUnavailable) || time.Now().After(deadline) {
			return nil, fmt.Errorf("opening the database: %w", err)
		}
		s.log.Warn("waiting for the database", zap.Error(err))
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(time.Second):
		}
	}
}

// databaseURL starts the private cluster unless a database is given.
func (s *Server) databaseURL(ctx context.Context) (string, error) {
	if s.config.DatabaseURL != "" {
		return s.config.DatabaseURL, nil
	}
	dir, err := s.config.dataDir()
	if err != nil {
		return "", err
	}
	private, err := cluster.Start(ctx, cluster.Config{Dir: dir, Binaries: s.config.PostgresBin, Log: s.log})
	if err != nil {
		return "", err
	}
	s.atStop(private.Stop)
	s.log.Info("started a private Postgres", zap.String("data_dir", dir))
	return private.URL("postgres"), nil
}

// wire starts the service, and returns its routes.
func (s *Server) wire(db *store.Store) http.Handler {
	c, registry := s.config, prometheus.NewRegistry()
	activity := metrics.NewActivity(registry)
	var observer service.Observer = activity
	if c.Observe != nil {
		observer = c.Observe(observer)
	}
	s.service = service.Start(db, service.Config{
		Memory: accountable(c.Budget()), CacheMemory: cacheable(c.Budget()), MemoryWait: c.MemoryWait, MaxTriangle: int64(c.MaxTriangle), MaxNetworks: c.MaxNetworks, MaxQueued: c.MaxQueued,
		ReadOnly: c.ReadOnly, Observer: observer, Log: s.log,
	})
	s.atStop(s.service.Stop)
	registry.MustRegister(
		metrics.Networks{Service: s.service, Version: version.String()},
		metrics.Database{Store: db},
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return api.New(api.Config{
		Service:  s.service,
		Access:   api.Access{ReadTokens: c.ReadToken, WriteTokens: c.WriteToken, AnonymousReads: c.AnonymousReads, AllowedHosts: c.AllowedHost, ReadOnly: c.ReadOnly},
		Ready:    func() bool { return s.open.Load() && s.service.Ready() },
		Metrics:  promhttp.HandlerFor(registry, promhttp.HandlerOpts{}),
		Activity: activity,
		Log:      s.log,
		MaxBody:  int64(c.MaxBody), ClientTimeout: c.ClientTimeout, StepWait: c.StepWait, Profiling: c.Pprof,
	})
}

func (s *Server) serve(listener net.Listener, handler http.Handler) {
	s.http = &http.Server{
		Handler:        handler,
		ReadTimeout:    s.config.ClientTimeout, // of the header; a body that is being read extends it
		IdleTimeout:    idleTimeout,
		MaxHeaderBytes: maxHeaderBytes,
		ErrorLog:       zap.NewStdLog(s.log),
	}
	go func() {
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			s.failed <- err
		}
	}()
	s.atStop(s.drain)
}

// drain lets requests finish. Those that still wait for a step after stepGrace are answered 202.
func (s *Server) drain() {
	defer time.AfterFunc(stepGrace, s.service.Stop).Stop()
	ctx, cancel := context.WithTimeout(context.Background(), requestGrace)
	defer cancel()
	if s.http.Shutdown(ctx) != nil {
		_ = s.http.Close()
	}
}
