package server_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

func smallBudget(c *server.Config) { c.MemoryBudget = 32 << 20 }

// claimSize makes every stored step claim that its view takes so many bytes, for the servers that start afterwards.
func claimSize(database *servertest.Database, bytes int) {
	database.Exec(fmt.Sprint(`UPDATE snapshots SET view_bytes = `, bytes))
}

func TestWantOfMemoryLeavesAStepPendingUntilAServerHasRoom(t *testing.T) {
	t.Parallel()
	large, series := servertest.Start(t), servertest.SmallSeries(1, 3)
	database := large.Database
	large.Load("net", series[0])
	large.Load("other", series[0])
	die := claim(t, database)
	large.Post("net", series[1], async...).Want(202)
	large.Post("net", series[2], async...).Want(202)
	large.Stop()
	database.Exec(`DELETE FROM river_job; UPDATE snapshots SET nodes = 1000000 WHERE step = 2`) // which takes 150 MiB to decode

	small := database.Start(smallBudget)
	small.Load("other", series[1])
	die()
	awaitMetric(t, small, `network_waiting_for_memory{network="net"} 1`)
	if d := describe(small); d.Failed != nil || d.PendingSteps != 2 || !strings.Contains(d.Waiting, "--memory-budget") {
		t.Errorf("got %+v", d)
	}
	small.Get(netPath + "/top").Want(200)

	database.Start()
	awaitStep(t, small, "net", 3)
	awaitMetric(t, small, `network_waiting_for_memory{network="net"} 0`)
	same(t, "forecasts", small.AllForecasts("net", 0), undisturbed(t, series...))
}

func TestAnUnloadedNetworkIsDescribedAndMeasuredWithoutBeingLoaded(t *testing.T) {
	t.Parallel()
	s, series := servertest.Start(t), servertest.SmallSeries(2, 8)
	s.Load("net", series...)
	s.Do("PUT", netPath+"/watch", `{"pairs":[["n1","n2"],["n3","ghost"]]}`).Want(200)
	s.Do("DELETE", netPath+"/snapshots/8", "").Want(204)
	want := ownMetrics(s) + s.Get(netPath).Body
	claimSize(s.Database, 10<<20)

	replica := s.Database.Start(smallBudget, readOnly)
	servertest.Eventually(t, "the replica has the same figures", func() bool { return ownMetrics(replica)+replica.Get(netPath).Body == want })
	awaitMetric(t, replica, `network_in_memory{network="net"} 0`)
	same(t, "forecasts", replica.AllForecasts("net", 0), s.AllForecasts("net", 0))
	awaitMetric(t, replica, `network_in_memory{network="net"} 1`)
}

// ownMetrics returns the series that all replicas should agree on.
func ownMetrics(s *servertest.Server) string {
	var series strings.Builder
	for line := range strings.Lines(s.Get("/metrics").Body) {
		if strings.Contains(line, `network="`) && !strings.Contains(line, "_in_memory") && !strings.Contains(line, "_view_bytes") {
			series.WriteString(line)
		}
	}
	return series.String()
}

func TestWhereAllNetworksFitAllAreLoadedBeforeTheServerIsReady(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("net", servertest.SmallSeries(3, 2)...)
	want := s.AllForecasts("net", 0)
	s = s.Restart()
	servertest.Eventually(t, "the server is ready", func() bool { return s.Get("/readyz").Status == 200 })
	s.Database.Interrupt()
	same(t, "forecasts without the database", s.AllForecasts("net", 0), want)
}

func TestAStepGoesToTheServerThatHasItsNetwork(t *testing.T) {
	t.Parallel()
	home, series := servertest.Start(t), servertest.SmallSeries(4, 4)
	home.Load("net", series[0])
	other := home.Database.Start()
	servertest.Eventually(t, "the home server has announced the network", func() bool {
		return home.Database.Holds(`EXISTS (SELECT FROM servers WHERE networks <> '{}')`)
	})
	other.Load("net", series[1])
	awaitMetric(t, home, `steps_total{status="ready"} 2`)
	home.Stop()
	other.Load("net", series[2:]...)
}

func TestTheUsualIntervalCountsDeliveriesHoweverManySnapshotsTheyHave(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	for range 27 {
		s.Post("net", oneEdge, async...).Want(202)
	}
	awaitMetric(t, s, `network_snapshot_interval_seconds{network="net"} 0`)
	awaitSettled(t, s)
	s.Database.Exec(`UPDATE snapshots SET received_at = now() - (27 - step) / 9 * interval '24 h'`)
	awaitMetric(t, s.Restart(), `network_snapshot_interval_seconds{network="net"} 86400`)
}
