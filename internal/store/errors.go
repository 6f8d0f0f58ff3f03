package store

import (
	"errors"

	"github.com/linkcast/linkcast/internal/fault"
)

var (
	// ErrUnavailable means that the database cannot be used just now. A write
	// that fails with it may have been committed.
	ErrUnavailable = unavailable(unreachable.detail)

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
