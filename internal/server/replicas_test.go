package server_test

import (
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

func readOnly(c *server.Config) {
	c.ReadOnly = true
	c.DatabaseURL += "&default_transaction_read_only=on"
}

func TestRacingReplicasAgreeWithOneServer(t *testing.T) {
	t.Parallel()
	database := servertest.NewDatabase(t)
	replicas := []*servertest.Server{database.Start(), database.Start(), database.Start()}
	rivals := [][]string{servertest.SmallSeries(1, 5), servertest.SmallSeries(2, 5)}
	var winners []string
	for step := range rivals[0] {
		var (
			posts    sync.WaitGroup
			statuses [6]int // of each rival through each replica
		)
		for i := range statuses {
			posts.Go(func() {
				statuses[i] = replicas[i%3].Do("POST", fmt.Sprint("/v1/networks/net/snapshots?step=", step+1), rivals[i/3][step]).Status
			})
		}
		posts.Wait()
		same(t, "statuses", fmt.Sprint(slices.Sorted(slices.Values(statuses[:]))), "[200 200 201 409 409 409]")
		winners = append(winners, rivals[slices.Index(statuses[:], 201)/3][step])
	}
	want := undisturbed(t, winners...)
	for _, replica := range replicas {
		same(t, "forecasts", replica.AllForecasts("net", len(winners)), want)
	}
}

func TestAReplicaFollowsWithoutNotifications(t *testing.T) {
	t.Parallel()
	database := servertest.NewDatabase(t)
	database.Exec(`ALTER TABLE networks DISABLE TRIGGER announce_change`)
	writer, reader, series := database.Start(), database.Start(readOnly), servertest.SmallSeries(1, 4)
	writer.Load("net", series[:2]...)
	same(t, "a network that the reader has not heard of", reader.AllForecasts("net", 0), writer.AllForecasts("net", 0))
	writer.Load("net", series[2])
	same(t, "a step that the reader is asked for", reader.AllForecasts("net", 3), writer.AllForecasts("net", 0))
	reader.Post("net", series[3]).WantProblem(403, "read_only")

	writer.Do("DELETE", "/v1/networks/net/snapshots/3", "").Want(204)
	writer.Load("net", series[3])
	want := writer.AllForecasts("net", 0)
	servertest.Eventually(t, "the reader has the other step 3", func() bool { return reader.AllForecasts("net", 0) == want })
	writer.Do("DELETE", "/v1/networks/net", "").Want(204)
	servertest.Eventually(t, "the reader has forgotten the network", func() bool { return reader.Get("/v1/networks/net/top").Status == 404 })
}

func TestAStepThatDoesNotComeIsNotAnsweredFromAnOlderOne(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("net", oneEdge)
	s.Get("/v1/networks/net/top?min_step=2").WantProblem(503, "step_not_reached", "at step 1")
}

func TestADatabaseRestoredToAnEarlierMomentIsFollowed(t *testing.T) {
	t.Parallel()
	s, series := servertest.Start(t), servertest.SmallSeries(5, 3)
	s.Load("net", series[:2]...)
	want := s.AllForecasts("net", 0)
	s.Load("net", series[2])
	s.Database.Exec(`
		UPDATE snapshots SET status = 'failed', failure = 'as in the backup', report = NULL WHERE step = 3;
		UPDATE networks SET revision = gen_random_uuid()`)
	servertest.Eventually(t, "the forecasts are those of the backup", func() bool { return s.AllForecasts("net", 0) == want })
}
