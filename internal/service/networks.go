package service

import (
	"context"
	"regexp"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
)

var namePattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$`)

// CheckName refuses a name that no network can have. Every other function
// takes only names that have passed it.
func CheckName(name string) error {
	if !namePattern.MatchString(name) {
		return fault.New(fault.Invalid, "invalid_network_name",
			"network name %.110q is not allowed; use 1 to 100 letters, digits, dots, hyphens and underscores, starting with a letter or digit", name)
	}
	return nil
}

// PutNetwork creates a network, or changes the settings of one that has no snapshot.
func (s *Service) PutNetwork(ctx context.Context, name string, settings forecast.Settings) (state *State, created bool, err error) {
	created, err = s.store.PutNetwork(ctx, name, settings, s.config.MaxNetworks)
	if err := s.afterWrite(ctx, name, err); err != nil {
		return nil, false, err
	}
	state, err = s.Network(ctx, name)
	return state, created, err
}

// Settings returns those that the database holds for a network at this moment.
func (s *Service) Settings(ctx context.Context, name string) (forecast.Settings, error) {
	n, err := s.store.Network(ctx, name)
	return n.Settings, err
}

// ChangeSettings has a network relearned under what change makes of its settings.
// It returns at once; the old forecasts are served until the new ones are complete.
// While a change is in progress, change is given that one's settings.
func (s *Service) ChangeSettings(ctx context.Context, name string, change func(forecast.Settings) (forecast.Settings, error)) (*State, error) {
	if err := s.afterWrite(ctx, name, s.store.ChangeSettings(ctx, name, change)); err != nil {
		return nil, err
	}
	return s.Network(ctx, name)
}

// Retry has a network's failed step, or its failed relearning, computed again. If there is neither, it does nothing.
func (s *Service) Retry(ctx context.Context, name string) (*State, error) {
	if err := s.afterWrite(ctx, name, s.store.Retry(ctx, name)); err != nil {
		return nil, err
	}
	return s.Network(ctx, name)
}

// DeleteNetwork removes a network and all its steps.
func (s *Service) DeleteNetwork(ctx context.Context, name string) error {
	return s.afterWrite(ctx, name, s.store.DeleteNetwork(ctx, name))
}

// TakeBack removes the newest step, or with andLater any step and all after
// it. It returns once this server's answers are again what they were before.
func (s *Service) TakeBack(ctx context.Context, name string, step int, andLater bool) error {
	return s.afterWrite(ctx, name, s.store.TakeBack(ctx, name, step, andLater))
}

// Watch replaces a network's watch list. A pair given twice counts once: in either
// order, unless the network is directed.
func (s *Service) Watch(ctx context.Context, name string, pairs [][2]string) error {
	settings, err := s.Settings(ctx, name)
	if err != nil {
		return err
	}
	var distinct [][2]string
	seen := map[[2]string]bool{}
	for i, pair := range pairs {
		if pair[0] == pair[1] {
			return fault.New(fault.Invalid, "same_node", "pairs[%d] has node %q twice; a pair needs two nodes", i, pair[0])
		}
		key := pair
		if !settings.Directed {
			key = [2]string{min(pair[0], pair[1]), max(pair[0], pair[1])}
		}
		if !seen[key] {
			seen[key] = true
			distinct = append(distinct, pair)
		}
	}
	return s.afterWrite(ctx, name, s.store.SetWatch(ctx, name, distinct))
}

// afterWrite takes a write's error and, if there is none, waits until this
// server's answers reflect the write.
func (s *Service) afterWrite(ctx context.Context, name string, err error) error {
	if err == nil {
		// The write stands even if this fails, and an error would invite its repeat.
		_ = s.refresh(name).wait(ctx)
	}
	return err
}
