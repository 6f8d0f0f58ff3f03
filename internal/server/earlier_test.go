package server_test

import (
	"fmt"
	"regexp"
	"slices"
	"sync"
	"testing"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestEarlierStepsAreServedWhereTheirViewsDoNotAllFit(t *testing.T) {
	t.Parallel()
	const ranking = netPath + "/top?kind=ending"
	s, served := servertest.Start(t), []string{}
	for _, snapshot := range slices.Collect(simulate.Series(simulate.Config{Nodes: 200, Steps: 6, Seed: 1, Omega1: 0.8})) {
		s.Load("net", servertest.SnapshotJSON(snapshot, len(served)+1))
		served = append(served, s.Get(ranking).Want(200).Body)
	}
	outcomes := regexp.MustCompile(`,"outcome(_within)?":\w+`)
	tight := s.Database.Start(readOnly, func(c *server.Config) { c.MemoryBudget = 4 << 20 })
	var readers sync.WaitGroup
	for i, want := range served {
		readers.Go(func() {
			for range 2 {
				got := tight.Get(fmt.Sprint(ranking, "&as_of=", i+1))
				for got.Status == 429 { // the other readers hold the memory
					got = tight.Get(fmt.Sprint(ranking, "&as_of=", i+1))
				}
				same(t, fmt.Sprint("step ", i+1), outcomes.ReplaceAllString(got.Body, ""), want)
			}
		})
	}
	readers.Wait()
	if !regexp.MustCompile(`linkcast_memory_evictions_total\S* [1-9]`).MatchString(tight.Get("/metrics").Body) {
		t.Error("no view made way for another, so the budget was not tested")
	}
}
