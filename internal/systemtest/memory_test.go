package systemtest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/testenv"
)

// press has many clients ask every network for a ranking, and some for a batch and a scrape, while the first few take a step.
func (c crowd) press(t *testing.T, s *server, clients, stepping int) {
	order := make(chan int, c.networks)
	for _, i := range rand.New(rand.NewPCG(seed(t), 0)).Perm(c.networks) {
		order <- i
	}
	close(order)
	var all sync.WaitGroup
	for range clients {
		all.Go(func() {
			for i := range order {
				url := s.url() + networkPath(fmt.Sprint("net", i))
				if i < stepping {
					succeed(t, http.MethodPost, url+"/snapshots", c.next)
				}
				succeed(t, http.MethodGet, url+"/top?kind=ending&limit=1000", "")
				if i%3 == 0 {
					succeed(t, http.MethodPost, url+"/probabilities", c.pairs)
					succeed(t, http.MethodGet, s.url()+"/metrics", "")
				}
			}
		})
	}
	all.Wait()
	for i := range stepping {
		s.settle(fmt.Sprint("net", i))
	}
}

func TestNetworksOfThreeTimesTheBudgetAreServedWithinIt(t *testing.T) {
	t.Parallel()
	budget, nodes, stepping := 80<<20, 6000, 3
	if testenv.Long() {
		budget, nodes, stepping = 100<<20, 10_000, math.MaxInt
	}
	c := newCrowd(t, nodes, 12, func(view float64) float64 { return 3 * float64(budget) / view })
	stepping = min(stepping, c.networks)
	s := startServer(t, "--database-url", c.database.URL, "--memory-budget", fmt.Sprint(budget))
	for _, phase := range []string{"before", "after"} {
		c.press(t, s, 32, stepping)
		steps := s.gauges("linkcast_network_step")
		if len(steps) != c.networks || steps[fmt.Sprint("net", stepping-1)] != 2 || len(s.gauges("linkcast_watched_pair_probability")) != 1 {
			t.Errorf("the metrics do not cover all %d networks and the watched pair: %v", c.networks, steps)
		}
		t.Logf("%s the restart: %d networks, %v evictions", phase, c.networks, s.gauges("linkcast_memory_evictions_total")[""])
		s.mustKeepWithin(budget)
		s.end(syscall.SIGKILL)
		s.start(t)
	}
}

func TestManyLargeReadsAtOnceKeepWithinTheBudget(t *testing.T) {
	t.Parallel()
	const budget = 80 << 20
	for _, read := range []struct {
		path                     string
		networks, nodes, clients int
		degree                   float64
	}{
		{networkPath("net0") + "/top?kind=ending", 1, 3000, 64, 150},
		{"/metrics", 1000, 20, 40, 6},
	} {
		c := newCrowd(t, read.nodes, read.degree, func(float64) float64 { return float64(read.networks) })
		s := startServer(t, "--database-url", c.database.URL, "--memory-budget", fmt.Sprint(budget))
		servertest.Eventually(t, "the server is ready", func() bool { return s.Get("/readyz").Status == http.StatusOK })
		var all sync.WaitGroup
		for range read.clients {
			all.Go(func() { succeed(t, http.MethodGet, s.url()+read.path, "") })
		}
		all.Wait()
		s.mustKeepWithin(budget)
		s.end(syscall.SIGTERM)
	}
}

func TestWithRoutingByNameEachOfThreeServersLoadsAThird(t *testing.T) {
	t.Parallel()
	const budget = 96 << 20
	c := newCrowd(t, 3000, 12, func(view float64) float64 { return 0.6 * budget / view })
	var servers [3]*server
	for i := range servers {
		servers[i] = startServer(t, "--database-url", c.database.URL, "--memory-budget", fmt.Sprint(budget))
	}
	for i := range c.networks {
		network, home := fmt.Sprint("net", i), servers[i%3]
		if i < 6 {
			home.Load(network, c.next)
		}
		home.Get(networkPath(network) + "/top").Want(http.StatusOK)
	}
	for i, s := range servers {
		own, others := 0, 0
		for network, inMemory := range s.gauges("linkcast_network_in_memory") {
			if number, _ := strconv.Atoi(strings.TrimPrefix(network, "net")); number%3 == i {
				own += int(inMemory)
			} else {
				others += int(inMemory)
			}
		}
		t.Logf("server %d has %d of its own networks and %d others, of %d", i, own, others, c.networks)
		if own < c.networks/4 || others > 2 { // any server may take a job that is between two workers
			t.Error("that is not about a third")
		}
	}
}
