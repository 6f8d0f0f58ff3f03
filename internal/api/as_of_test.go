package api_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

var outcomeFields = regexp.MustCompile(`,"(outcome|outcome_within|outcome_weight|absent)":(true|false|[\d.e+-]+|\{[^}]*\})`)

// forecastsOf returns the text of the answers of network "net" to some questions, without their outcomes.
func forecastsOf(s *servertest.Server, parameters string) string {
	var text strings.Builder
	const network = "/v1/networks/net"
	for _, question := range []string{
		"/top?kind=new", "/top?kind=ending&model=closed_form", "/top?kind=any&horizon=4&node=n1", "/probability?source=n1&target=n2",
		"/node?id=n1", "/nodes?sort=quieting", "/outlook?model=adaptive", "/outlook?model=closed_form",
	} {
		text.WriteString(s.Get(network + question + parameters).Want(200).Body)
	}
	text.WriteString(s.Do("POST", network+"/probabilities?horizon=3"+parameters, `{"pairs":[["n1","n2"],["n3","n9"],["n1","late"]]}`).Want(200).Body)
	return regexp.MustCompile(`"request_id":"\w+"`).ReplaceAllString(outcomeFields.ReplaceAllString(text.String(), ""), "")
}

func TestAsOfIsWhatWasServedThen(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Do("PUT", "/v1/networks/net", `{"model":"adaptive","directed":true,"weighted":true}`).Want(201)
	series := append(servertest.SmallSeries(3, 6), `{"edges":[["n1","late"]]}`)
	var served []string
	for i, snapshot := range series {
		s.Load("net", fmt.Sprintf(`{"start":"2026-03-%02dT00:00:00Z","end":"2026-03-%02dT00:00:00Z",%s`, i+1, i+2, snapshot[1:]))
		served = append(served, forecastsOf(s, ""))
	}
	check := func(when string) {
		for i, want := range served {
			expect(t, fmt.Sprintf("step %d %s", i+1, when), forecastsOf(s, fmt.Sprint("&as_of=", i+1)), want)
		}
	}
	check("at first")
	s.Get("/v1/networks/net/node?id=late&as_of=6").WantProblem(404, "unknown_node", "after step 6")
	s = s.Restart()
	check("after a restart")

	s.Do("DELETE", "/v1/networks/net/snapshots/5?and_later=true", "").Want(204)
	s.Get("/v1/networks/net/top?as_of=5").WantProblem(404, "unknown_step", "4")
	s.Get("/v1/networks/net/top?as_of=0").WantProblem(422, "invalid_as_of")
	s.Load("net", series[0])
	served = append(served[:4], forecastsOf(s, ""))
	s.Load("net", series[1])
	check("after an undo")
}

func TestAsOfSaysWhenItsStepHasBeenComputedAgain(t *testing.T) {
	t.Parallel()
	s, series := start(t), servertest.SmallSeries(3, 5)
	top := func(network, parameters string) client.Ranking {
		return servertest.Decode[client.Ranking](s.Get("/v1/networks/" + network + "/top?kind=any" + parameters).Want(200))
	}
	s.Load("net", series[:4]...)
	before := top("net", "&as_of=3")
	expect(t, "before a switch", before.Recomputed, false)

	s.Do("PATCH", "/v1/networks/net", `{"model":"adaptive"}`).Want(202)
	servertest.Eventually(t, "relearning", func() bool {
		return servertest.Decode[client.Network](s.Get("/v1/networks/net")).Relearning == nil
	})
	served := forecastsOf(s, "")
	s.Load("net", series[4])
	s.Do("PUT", "/v1/networks/fresh", `{"model":"adaptive"}`).Want(201)
	s.Load("fresh", series[:4]...)
	after := top("net", "&as_of=3")
	expect(t, "after it", after.Recomputed, true)
	expect(t, "the new model's answers", after.Results, top("fresh", "&as_of=3").Results)
	expect(t, "the old model's answers", top("net", "&as_of=3&model=closed_form").Results, before.Results)
	expect(t, "the step at which it switched", forecastsOf(s, "&as_of=4"), served)
	expect(t, "in a table", records(t, s.Get("/v1/networks/net/top?as_of=3&format=csv").Body)[0]["recomputed"], "true")
}

func TestOutcomesAreGivenOnceKnown(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Do("PUT", "/v1/networks/net", `{"directed":true}`).Want(201)
	s.Load("net", `{"edges":[["a","b"],["c","a"]]}`, `{"edges":[["a","b"]],"nodes":["c"]}`, `{"edges":[["b","a"]]}`)
	for question, want := range map[string]string{
		"source=a&target=b&as_of=1":           `,"outcome":true,"outcome_within":true`,
		"source=b&target=a&as_of=1":           `,"outcome":false,"outcome_within":false`,
		"source=a&target=b&as_of=1&horizon=2": `,"outcome":false,"outcome_within":true`,
		"source=c&target=a&as_of=1&horizon=2": `,"outcome":false,"outcome_within":false,"absent":true`,
		"source=a&target=b&as_of=1&horizon=3": `,"outcome_within":true`,
		"source=a&target=b&as_of=2&horizon=2": ``,
		"source=a&target=b&as_of=3":           ``,
		"source=a&target=b":                   ``,
	} {
		expect(t, question, strings.Join(outcomeFields.FindAllString(s.Get("/v1/networks/net/probability?"+question).Want(200).Body, -1), ""), want)
	}
}
