package api_test

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

func TestHorizonsAreAnsweredAndScoredAlikeAfterARestart(t *testing.T) {
	t.Parallel()
	series := servertest.SmallSeries(1, 15)
	steady, restarted := start(t), servertest.Start(t)
	for _, s := range []*servertest.Server{steady, restarted} {
		s.Do(http.MethodPut, "/v1/networks/net", `{"model":"adaptive"}`).Want(http.StatusCreated)
		s.Load("net", series[:14]...)
	}
	restarted = restarted.Restart()
	steady.Load("net", series[14])
	restarted.Load("net", series[14])

	const pair = "/v1/networks/net/pair?source=n1&target=n2&horizon=13"
	report := func(s *servertest.Server) []client.HorizonScore {
		return servertest.Decode[client.Report](s.Get("/v1/networks/net/snapshots/15").Want(http.StatusOK)).Horizons
	}
	metrics := func(s *servertest.Server) []string {
		return regexp.MustCompile(`(?m)^linkcast_network_horizon_.*`).FindAllString(s.Get("/metrics").Body, -1)
	}
	expect(t, "horizons scored", len(report(steady)), 2)
	expect(t, "scores", report(restarted), report(steady))
	expect(t, "series of metrics", len(metrics(steady)), 2*(3*2+2))
	expect(t, "metrics", metrics(restarted), metrics(steady))
	for _, path := range []string{pair, "/v1/networks/net/calibration"} {
		expect(t, path, restarted.Get(path).Body, steady.Get(path).Want(http.StatusOK).Body)
	}
	csv := steady.Get("/v1/networks/net/calibration", "Accept", "text/csv").Body
	expect(t, "horizons in the CSV", strings.Contains(csv, "within_4,adaptive") && strings.Contains(csv, "within_12,closed_form"), true)

	for _, model := range []client.Model{client.Adaptive, client.ClosedForm} {
		query := "&model=" + string(model)
		history := servertest.Decode[client.PairHistory](steady.Get(pair + query).Want(http.StatusOK))
		answer := servertest.Decode[client.Forecast](steady.Get(strings.Replace(pair, "/pair", "/probability", 1) + query).Want(http.StatusOK))
		expect(t, "models", [2]client.Model{history.Model, answer.Model}, [2]client.Model{model, model})
		expect(t, "end of the curve", history.Curve[12].ProbabilityWithin, answer.ProbabilityWithin)
		expect(t, "extrapolated", [2]bool{history.Curve[12].Extrapolated, answer.Extrapolated}, [2]bool{model == client.Adaptive, model == client.Adaptive})
	}
}
