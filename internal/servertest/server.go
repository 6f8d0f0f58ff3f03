package servertest

import (
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/linkcast/linkcast/internal/server"
)

// Option changes a server's configuration from its defaults.
type Option func(*server.Config)

// Server is a server in the test's own process, on a free port of the loopback interface.
type Server struct {
	*server.Server
	Client
	Database *Database
	Logs     *observer.ObservedLogs

	options []Option
}

// Start starts a server on a database of its own, and stops it when the test ends.
func Start(tb testing.TB, options ...Option) *Server {
	tb.Helper()
	d := NewDatabase(tb)
	d.URL += "&connect_timeout=60" // so that a stall of a loaded machine is not taken for an outage
	return d.Start(options...)
}

// Start starts a server on the database; several are replicas.
func (d *Database) Start(options ...Option) *Server {
	d.tb.Helper()
	config, err := server.Parse([]string{"--listen", "127.0.0.1:0", "--database-url", d.URL})
	if err != nil {
		d.tb.Fatal(err)
	}
	for _, option := range options {
		option(&config)
	}
	core, logs := observer.New(zap.InfoLevel)
	running, err := server.Start(d.tb.Context(), config, zap.New(core))
	if err != nil {
		d.tb.Fatal(err)
	}
	s := &Server{Server: running, Client: NewClient(d.tb, running.URL), Database: d, Logs: logs, options: options}
	d.tb.Cleanup(func() {
		s.Stop()
		if d.tb.Failed() {
			for _, entry := range logs.Filter(func(e observer.LoggedEntry) bool { return e.Level > zap.InfoLevel }).All() {
				d.tb.Log(entry.Message, entry.ContextMap())
			}
		}
	})
	return s
}

// Stop shuts the server down as SIGTERM does.
func (s *Server) Stop() {
	s.HTTP.CloseIdleConnections()
	s.Server.Stop()
}

// Restart stops the server and returns its successor, which has another port.
func (s *Server) Restart() *Server {
	s.Database.tb.Helper()
	s.Stop()
	return s.Database.Start(s.options...)
}

// Eventually polls until done is true, for what gives no signal, and fails the test after a minute.
func Eventually(tb testing.TB, what string, done func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("timed out waiting until %s", what)
		}
	}
}
