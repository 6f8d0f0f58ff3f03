package service

import (
	"time"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/budget"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
)

// prepare runs one of a view's methods that compute ahead what readers will ask for.
func (s *Service) prepare(method func()) (err error) {
	defer s.catch(&err)
	method()
	return nil
}

// keepNewLinksPrepared has each large network that is in memory find its likeliest new links, until the service
// stops. For the adaptive model that costs half a step, so it waits until no step follows at once.
func (s *Service) keepNewLinksPrepared() {
	var seen map[engine.Revision]bool // the views at the last look, and whether each is prepared
	for {
		select {
		case <-s.life.Done():
			return
		case <-time.After(idleBeforePreparing):
		}
		now := map[engine.Revision]bool{}
		for _, state := range s.Known() {
			loaded := state.cache.state.Load()
			if loaded == nil || state.Pending() > 0 || loaded.Ready.Step == 0 || loaded.Report.Nodes < minPreparedNodes {
				continue
			}
			revision := loaded.View.RevisionAt(loaded.View.Step())
			prepared, idle := seen[revision]
			now[revision] = prepared || idle && s.prepareNewLinks(loaded)
		}
		seen = now
	}
}

// prepareNewLinks reports false if it should be tried again. It uses only memory that is free, and does not delay a stop.
func (s *Service) prepareNewLinks(state *State) bool {
	bytes := state.RankingBytes(forecast.TopQuery{Kind: forecast.TopNew})
	if use := s.budget.Use(); use.Waiting > 0 || use.Free() < bytes {
		return false
	}
	done := make(chan bool, 1)
	go func() {
		lease := s.budget.Lease(s.life, 0)
		defer lease.Release()
		_, filled := lease.Pin(state.cache.entry)
		granted := filled && lease.Try(budget.Need{Bytes: bytes})
		if granted {
			if err := s.prepare(state.View.PrepareNewLinks); err != nil {
				s.config.Log.Error("cannot rank a network's new links", zap.String("network", state.Name), zap.Error(err))
			}
		}
		done <- granted
	}()
	select {
	case granted := <-done:
		return granted
	case <-s.life.Done():
		return false
	}
}
