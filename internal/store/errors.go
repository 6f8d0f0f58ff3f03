package store

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/linkcast/linkcast/internal/fault"
)

var (
	// ErrUnavailable means that the database cannot be used just now. A write
	// that fails with it may have been committed.
	ErrUnavailable = fault.New(fault.Unavailable, "database_unavailable",
		"the database cannot be reached; forecasts are still served, and this request can be repeated shortly")

	// ErrSuperseded means that the step in question was taken back, or was
	// finished by another worker, since the caller learned of it.
	ErrSuperseded = errors.New("the step was superseded")
)

// UnknownNetwork is the refusal for a name that no network has.
func UnknownNetwork(name string) error {
	return fault.New(fault.NotFound, "unknown_network", "there is no network %.100q", name)
}

// IsUnknown reports whether err says that there is no such network or step.
func IsUnknown(err error) bool {
	refusal, ok := errors.AsType[*fault.Error](err)
	return ok && refusal.Kind == fault.NotFound
}

func unknownStep(name string, step int) error {
	return fault.New(fault.NotFound, "unknown_step", "network %q has no step %d", name, step)
}

// passingStates are the prefixes of the SQLSTATE codes that say nothing against the request.
var passingStates = []string{
	"08",    // connection exception
	"25006", // read-only transaction, as on a standby during a failover
	"40",    // transaction rollback
	"53",    // insufficient resources
	"55P03", // lock not available within a lock_timeout
	"57",    // operator intervention, such as a shutdown or a start in progress
}

// classify wraps ErrUnavailable round the errors that may pass by themselves.
func classify(err error) error {
	if passing(err) {
		return fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	return err
}

// turnedAway reports whether Postgres could not be connected to. At the start
// that may be a wrong password; later it says nothing against the request.
func turnedAway(err error) bool {
	_, is := errors.AsType[*pgconn.ConnectError](err)
	return is
}

func passing(err error) bool {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		return slices.ContainsFunc(passingStates, func(prefix string) bool { return strings.HasPrefix(refusal.Code, prefix) })
	}
	if errors.Is(err, errCorrupt) {
		return false
	}
	_, network := errors.AsType[net.Error](err)
	return turnedAway(err) || network || slices.ContainsFunc(
		[]error{io.EOF, io.ErrUnexpectedEOF, pgconn.ErrConnClosed, driver.ErrBadConn, context.DeadlineExceeded},
		func(broken error) bool { return errors.Is(err, broken) })
}
