package server_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/service"
)

var async = []string{"Prefer", "respond-async"}

// undisturbed returns the forecasts of a server that was sent the snapshots and nothing else.
func undisturbed(t *testing.T, snapshots ...string) string {
	t.Helper()
	s := servertest.Start(t)
	defer s.Stop()
	s.Load("net", snapshots...)
	return s.AllForecasts("net", 0)
}

// awaitStep is min_step without its time limit.
func awaitStep(t *testing.T, s *servertest.Server, network string, step int) {
	t.Helper()
	servertest.Eventually(t, fmt.Sprint("step ", step, " is ready"), func() bool {
		return s.Get(fmt.Sprintf("/v1/networks/%s?min_step=%d", network, step)).Status == http.StatusOK
	})
}

func TestAFailedStepIsReportedBlocksNoOtherAndCanBeTakenBack(t *testing.T) {
	t.Parallel()
	var broken atomic.Bool
	s := servertest.Start(t, servertest.OnStage(func(network, stage string) {
		if network == "net" && stage == "fit" && broken.Load() {
			panic("the fit blew up")
		}
	}))
	series := servertest.SmallSeries(1, 3)
	s.Load("net", series[:2]...)
	before := s.AllForecasts("net", 0)
	broken.Store(true)
	s.Post("net", series[2]).WantProblem(422, "step_failed", "the fit blew up", "DELETE /v1/networks/net/snapshots/3")

	s = s.Restart()
	report := servertest.Decode[struct{ Status, Failure string }](s.Get("/v1/networks/net/snapshots/3"))
	same(t, "report", fmt.Sprint(report), "{failed internal error: the fit blew up}")
	s.Post("net", oneEdge).WantProblem(409, "step_failed")
	s.Get("/v1/networks/net/top?min_step=3").WantProblem(409, "step_failed")
	same(t, "forecasts beside the failed step", s.AllForecasts("net", 0), before)
	if !strings.Contains(s.Get("/metrics").Body, `linkcast_network_failed_steps{network="net"} 1`) {
		t.Error("the metrics do not show the failed step")
	}
	s.Load("other", series...)

	broken.Store(false)
	s.Do("DELETE", "/v1/networks/net/snapshots/3", "").Want(204)
	s.Load("net", series[2])
	same(t, "forecasts after the remedy", s.AllForecasts("net", 0), s.AllForecasts("other", 0))
}

func TestALongStepHoldsUpNothingElse(t *testing.T) {
	t.Parallel()
	hold, holding := servertest.NewHold(t, "slow")
	s, series := servertest.Start(t, holding), servertest.SmallSeries(1, 4)
	s.Load("slow", series[:2]...)
	before := s.AllForecasts("slow", 0)
	hold.Close()
	s.Post("slow", series[3], async...).Want(202)
	<-hold.Reached
	same(t, "forecasts during a step", s.AllForecasts("slow", 0), before)
	s.Load("quick", series[:3]...)

	s.Do("DELETE", "/v1/networks/slow/snapshots/3", "").Want(204)
	s.Post("slow", series[2], async...).Want(202)
	hold.Open()
	awaitStep(t, s, "slow", 3)
	same(t, "forecasts after the running step was replaced", s.AllForecasts("slow", 0), s.AllForecasts("quick", 0))
}

// claim takes the first network's lock as a worker does. Calling die is that worker's death.
func claim(t *testing.T, database *servertest.Database) (die func()) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), database.URL)
	check(t, err)
	_, err = conn.Exec(t.Context(), `SELECT pg_advisory_lock((x'6c63'::bigint << 48) + 1)`)
	check(t, err)
	return func() {
		servertest.Eventually(t, "the job has been used up", func() (usedUp bool) {
			check(t, conn.QueryRow(t.Context(), `SELECT bool_and(state <> 'available') FROM river_job`).Scan(&usedUp))
			return usedUp
		})
		check(t, conn.Close(t.Context()))
	}
}

func TestADeadWorkersStepIsTakenOver(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	die := claim(t, s.Database)
	s.Post("net", oneEdge, async...).Want(202)
	die()
	awaitStep(t, s, "net", 1)
}

func TestAStepThatKeepsKillingItsWorkerFails(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	die := claim(t, s.Database)
	s.Post("net", oneEdge, async...).Want(202)
	s.Post("net", oneEdge, async...).Want(202)
	s.Database.Exec(fmt.Sprint("UPDATE snapshots SET attempts = ", service.MaxAttempts))
	die()
	servertest.Eventually(t, "the step has failed", func() bool { return s.Get("/v1/networks/net?min_step=1").Status == 409 })
	s.Post("net", oneEdge).WantProblem(409, "step_failed", "cut off", "snapshots/1?and_later=true")
	s.Do("DELETE", "/v1/networks/net/snapshots/1?and_later=true", "").Want(204)
	s.Load("net", oneEdge)
}

func TestStepsPendingAtShutdownAreFinishedAfterIt(t *testing.T) {
	t.Parallel()
	s, series := servertest.Start(t), servertest.SmallSeries(2, 4)
	s.Load("net", series[0])
	die := claim(t, s.Database)
	for _, snapshot := range series[1:] {
		s.Post("net", snapshot, async...).Want(202)
	}
	s = s.Restart()
	die()
	awaitStep(t, s, "net", 4)
	same(t, "forecasts", s.AllForecasts("net", 0), undisturbed(t, series...))
}

func TestForecastsGoOnWhileTheDatabaseIsAway(t *testing.T) {
	t.Parallel()
	hold, holding := servertest.NewHold(t, "net")
	s, series := servertest.Start(t, holding), servertest.SmallSeries(3, 4)
	s.Load("net", series[:2]...)
	before := s.AllForecasts("net", 0)
	servertest.Eventually(t, "the server is ready", func() bool { return s.Get("/readyz").Status == 200 })
	hold.Close()
	s.Post("net", series[2], async...).Want(202)
	<-hold.Reached
	s.Database.Interrupt()
	hold.Open()
	servertest.Eventually(t, "the outage is noticed", func() bool { return strings.Contains(s.Get("/metrics").Body, "linkcast_database_up 0") })

	same(t, "forecasts", s.AllForecasts("net", 0), before)
	for _, path := range []string{"/readyz", "/v1/networks", "/v1/networks/net", "/v1/networks/net/top", "/v1/networks/net/watch"} {
		s.Get(path).Want(200)
	}
	refused := s.Post("net", series[3])
	refused.WantProblem(503, "database_unavailable")
	same(t, "Retry-After", refused.Header.Get("Retry-After"), "1")

	s.Database.Resume()
	awaitStep(t, s, "net", 3)
	s.Load("net", series[3])
	same(t, "forecasts after the outage", s.AllForecasts("net", 0), undisturbed(t, series...))
}

func TestADamagedNetworkTroublesNoOther(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("damaged", oneEdge)
	s.Database.Exec(`UPDATE snapshots SET content = '\x0100'`)
	s.Load("sound", oneEdge)
	s = s.Restart()
	servertest.Eventually(t, "the server is ready", func() bool { return s.Get("/readyz").Status == 200 })
	s.Get("/v1/networks/sound/top").Want(200)
	s.Get("/v1/networks/damaged/top").WantProblem(503, "network_not_loaded", "step 1", "damaged")
	s.Do("DELETE", "/v1/networks/damaged/snapshots/1", "").Want(204)
	s.Load("damaged", oneEdge)
}

func TestANetworkPastTheTriangleLimitIsSampled(t *testing.T) {
	t.Parallel()
	s, series := servertest.Start(t, func(c *server.Config) { c.MaxTriangle = 0 }), servertest.SmallSeries(4, 3)
	s.Load("net", series...)
	if !servertest.Decode[struct{ Estimated bool }](s.Get("/v1/networks/net")).Estimated {
		t.Error("the network is not sampled")
	}
	before := s.AllForecasts("net", 0)
	same(t, "forecasts after a restart", s.Restart().AllForecasts("net", 0), before)
}
