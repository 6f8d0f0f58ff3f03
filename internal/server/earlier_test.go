package server_test

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

// startWithLargeView starts a server whose network has one step, with so many megabytes of ids. Every later view holds them too.
func startWithLargeView(t *testing.T, megabytes int) *servertest.Server {
	t.Helper()
	ids := make([]string, 1000*megabytes)
	for i := range ids {
		ids[i] = fmt.Sprintf(`"%01000d"`, i)
	}
	s := servertest.Start(t, func(c *server.Config) { c.MaxTriangle = 0 })
	s.Load("net", `{"edges":[["n1","n2"]],"nodes":[`+strings.Join(ids, ",")+`]}`)
	return s
}

func TestEarlierStepsAreServedWhereTheirViewsDoNotAllFit(t *testing.T) {
	t.Parallel()
	const ranking = netPath + "/top?kind=ending"
	s := startWithLargeView(t, 5)
	served := []string{s.Get(ranking).Want(200).Body}
	for _, snapshot := range servertest.SmallSeries(1, 5) {
		s.Load("net", snapshot)
		served = append(served, s.Get(ranking).Want(200).Body)
	}
	outcomes := regexp.MustCompile(`,"(outcome|outcome_within|absent)":\w+`)
	tight := s.Database.Start(readOnly, smallBudget)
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

func TestAnEarlierStepThatCannotFitIsRefusedAndTheNewestStillServed(t *testing.T) {
	t.Parallel()
	const pair = netPath + "/probability?source=n1&target=n2"
	s := startWithLargeView(t, 12)
	s.Load("net", oneEdge)
	tight := s.Database.Start(readOnly, smallBudget)
	tight.Get(pair+"&as_of=1").WantProblem(413, "memory_budget_exceeded", "step 1", "--memory-budget")
	same(t, "the newest step", tight.Get(pair).Want(200).Body, s.Get(pair).Body)
}
