package server

import (
	"context"
	"fmt"
	"net/url"
	"time"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/simulate"
	"github.com/linkcast/linkcast/internal/store"
)

// DemoNetwork is the name of the network that --demo loads.
const DemoNetwork = "demo"

// demoStart is the Monday on which the demo's first week begins.
var demoStart = time.Date(2025, time.September, 29, 0, 0, 0, 0, time.UTC)

// loadDemo stores the demo's steps in one transaction, unless the network has
// some already, and waits for them.
func (s *Server) loadDemo(ctx context.Context) error {
	state, err := s.service.Network(ctx, DemoNetwork)
	if store.IsUnknown(err) || err == nil && state.LastStep == 0 {
		err = s.storeDemo(ctx)
	}
	if err != nil {
		return err
	}
	state, err = s.service.Settled(ctx, DemoNetwork)
	if err != nil || len(state.Watch) > 0 {
		return err
	}
	return s.service.Watch(ctx, DemoNetwork, s.showcase(ctx))
}

func (s *Server) storeDemo(ctx context.Context) error {
	lease := s.service.Lease(ctx)
	defer lease.Release()
	upload, week := s.service.NewUpload(DemoNetwork, lease), 0
	for snapshot := range simulate.Series(simulate.Demo()) {
		dates := period.Period{Start: demoStart.AddDate(0, 0, 7*week), End: demoStart.AddDate(0, 0, 7*week+7), Zone: "UTC"}
		week++
		if err := upload.Add(snapshot, fmt.Sprintf("week %d", week), store.Intake{Period: dates}); err != nil {
			return err
		}
	}
	_, err := upload.Store(ctx, 1, "", store.Exactly)
	return err
}

// showcase picks the demo's top pair of each kind.
func (s *Server) showcase(ctx context.Context) (pairs [][2]string) {
	lease := s.service.Lease(ctx)
	defer lease.Release()
	state, err := s.service.Serving(ctx, service.Read{Network: DemoNetwork, Lease: lease})
	if err != nil {
		return nil
	}
	for _, kind := range []forecast.TopKind{forecast.TopEnding, forecast.TopReturning, forecast.TopNew} {
		ranking, _ := state.View.Top(forecast.TopQuery{Kind: kind, Limit: 1})
		for _, answer := range ranking.Answers {
			pairs = append(pairs, [2]string{answer.Source, answer.Target})
		}
	}
	return pairs
}

// DemoCommand is a shell command that asks the demo for a forecast.
func (s *Server) DemoCommand(ctx context.Context) string {
	address := s.URL + "/v1/networks/" + DemoNetwork
	if pairs := s.showcase(ctx); len(pairs) > 0 {
		address += "/probability?" + url.Values{"source": {pairs[0][0]}, "target": {pairs[0][1]}}.Encode()
	}
	if len(s.config.tokens()) > 0 && !s.config.AnonymousReads {
		return fmt.Sprintf(`curl -H "Authorization: Bearer $LINKCAST_TOKEN" '%s'`, address)
	}
	return fmt.Sprintf("curl '%s'", address)
}
