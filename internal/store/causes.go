package store

import (
	"context"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/fault"
)

// cause is a reason for which the database fails a call.
type cause struct {
	label  string   // in the metric and the log
	states []string // prefixes of its SQLSTATE codes
	// detail is what users are told. It is empty unless the failure may pass by itself.
	detail string
	// staleSession marks the failures that an open connection may go on giving after their reason has passed.
	staleSession bool
}

var (
	unreachable = &cause{label: "unreachable", states: []string{"08", "25P03", "57"}, detail: "the database cannot be reached"}
	locked      = &cause{label: "locked", states: []string{"40", "55P03"}, detail: "another write has held this network in the database for too long"}
	denied      = &cause{label: "denied", states: []string{"42501"}, detail: "the server's database user lacks a privilege"}
	// A restore makes every table and type anew, which outdates the statements that a connection has prepared.
	schemaChanged = &cause{label: "schema_changed", states: []string{"0A000", "3F000", "42703", "42704", "42883", "42P01"}, staleSession: true,
		detail: "the database's tables are missing or have changed, as during a restore (after restoring an earlier release's dump, restart the server)"}
	otherRefusal = &cause{label: "other", states: []string{""}}
	// notTheDatabase is the cause of no error, and of one that arose in this program.
	notTheDatabase = &cause{}

	// causes are matched in order. The codes are those of appendix A of Postgres's manual.
	causes = []*cause{
		unreachable, locked, denied, schemaChanged,
		{label: "disk_full", states: []string{"53100"}, detail: "the database's disk is full"},
		{label: "out_of_resources", states: []string{"53"}, detail: "the database is short of memory or connections"},
		{label: "io_error", states: []string{"58"}, detail: "the database cannot read or write its files"},
		{label: "read_only", states: []string{"25006"}, staleSession: true, detail: "the database is read-only, as during a failover"},
		otherRefusal,
	}
)

func causeOf(err error) *cause {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		if refusal.Code == "XX000" && strings.HasPrefix(refusal.Message, "cache lookup failed") {
			return schemaChanged // a prepared statement names a type that is gone
		}
		return causes[slices.IndexFunc(causes, func(c *cause) bool {
			return slices.ContainsFunc(c.states, func(prefix string) bool { return strings.HasPrefix(refusal.Code, prefix) })
		})]
	}
	_, network := errors.AsType[net.Error](err)
	broken := slices.ContainsFunc([]error{io.EOF, io.ErrUnexpectedEOF, pgconn.ErrConnClosed, driver.ErrBadConn, context.DeadlineExceeded},
		func(broken error) bool { return errors.Is(err, broken) })
	switch {
	case errors.Is(err, errNoTurn):
		return locked
	case !errors.Is(err, errCorrupt) && (turnedAway(err) || network || broken):
		return unreachable
	default:
		return notTheDatabase
	}
}

// turnedAway reports whether Postgres could not be connected to. At the start
// that may be a wrong password; later it says nothing against the request.
func turnedAway(err error) bool {
	_, is := errors.AsType[*pgconn.ConnectError](err)
	return is
}

// explain turns an error that may pass by itself into an ErrUnavailable that names the cause.
func (c *cause) explain(err error) error {
	if c.detail == "" {
		return err
	}
	return unavailableError{refusal: unavailable(c.detail), reason: err}
}

func unavailable(detail string) error {
	return fault.New(fault.Unavailable, "database_unavailable", "%s; forecasts are still served, and this request can be repeated shortly", detail)
}

// unavailableError shows its refusal to users, and the reason too in the log.
type unavailableError struct{ refusal, reason error }

func (e unavailableError) Error() string        { return e.refusal.Error() + ": " + e.reason.Error() }
func (e unavailableError) Unwrap() []error      { return []error{e.refusal, e.reason} }
func (e unavailableError) Is(target error) bool { return target == ErrUnavailable }

// failureLogInterval keeps a lasting fault to one line a minute.
const failureLogInterval = time.Minute

// failures counts the calls that failed, by cause.
type failures struct {
	mu     sync.Mutex
	counts map[*cause]uint64
	logged map[*cause]time.Time
}

// add reports whether this failure is due to be logged.
func (f *failures) add(c *cause) (log bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.counts[c]++
	log = time.Since(f.logged[c]) >= failureLogInterval
	if log {
		f.logged[c] = time.Now()
	}
	return log
}

// Failures returns the number of calls that the database has failed, for the label of every cause.
func (s *Store) Failures() map[string]uint64 {
	s.failures.mu.Lock()
	defer s.failures.mu.Unlock()
	counts := map[string]uint64{}
	for _, c := range causes {
		counts[c.label] = s.failures.counts[c]
	}
	return counts
}

// failed counts, logs and explains a call's error. Follow logs outages.
func (s *Store) failed(c *cause, err error) error {
	if c == notTheDatabase {
		return err
	}
	if c.staleSession {
		s.pool.Reset()
	}
	due := s.failures.add(c)
	if due && c != unreachable {
		s.config.Log.Error("the database refuses requests", zap.String("cause", c.label), zap.Error(err))
	}
	return c.explain(err)
}
