package api_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

var countedOutcomes = regexp.MustCompile(`,"outcome":(\d+|\{[^}]*\})`)

// outlookOf returns the text of a network's answers about its totals and nodes, without their outcomes.
func outlookOf(s *servertest.Server, network, parameters string) string {
	var text strings.Builder
	for _, question := range []string{"/outlook?", "/node?id=n1&", "/nodes?sort=quieting&all&", "/nodes?sort=growing&all&"} {
		for _, model := range []string{"closed_form", "adaptive"} {
			text.WriteString(s.Get("/v1/networks/" + network + question + "model=" + model + parameters).Want(200).Body)
		}
	}
	return strings.ReplaceAll(countedOutcomes.ReplaceAllString(text.String(), ""), `"network":"`+network+`"`, "")
}

func TestTheOutlookIsTheSameHoweverItsStepIsReached(t *testing.T) {
	t.Parallel()
	s, series := start(t), servertest.SmallSeries(3, 5)
	s.Do("PUT", "/v1/networks/net", `{"model":"adaptive"}`).Want(201)
	var served []string
	for _, snapshot := range series {
		s.Load("net", snapshot)
		served = append(served, outlookOf(s, "net", ""))
	}
	unexpected := s.Get("/v1/networks/net/snapshots/4/unexpected").Want(200).Body

	s = s.Restart()
	for i, want := range served {
		expect(t, fmt.Sprint("as of step ", i+1), outlookOf(s, "net", fmt.Sprint("&as_of=", i+1)), want)
	}
	s.Do("DELETE", "/v1/networks/net/snapshots/4?and_later=true", "").Want(204)
	expect(t, "after an undo", outlookOf(s, "net", ""), served[2])
	s.Load("net", series[3:]...)
	expect(t, "with the steps sent again", outlookOf(s, "net", ""), served[4])
	expect(t, "the unexpected links", s.Get("/v1/networks/net/snapshots/4/unexpected").Want(200).Body, unexpected)

	s.Load("switched", series...)
	s.Do("PATCH", "/v1/networks/switched", `{"model":"adaptive"}`).Want(202)
	servertest.Eventually(t, "relearning", func() bool {
		return servertest.Decode[client.Network](s.Get("/v1/networks/switched")).Relearning == nil
	})
	expect(t, "after a switch of model", outlookOf(s, "switched", ""), served[4])
}

func TestTotalsNodesAndUnexpectedLinksCountDirectedLinks(t *testing.T) {
	t.Parallel()
	const net = "/v1/networks/net"
	s := start(t)
	s.Do("PUT", net, `{"directed":true}`).Want(201)
	s.Load("net", `{"edges":[["a","b"],["c","a"],["=d","c"]]}`, `{"edges":[["a","b"],["=d","c"]]}`, `{"edges":[["a","b"],["b","a"],["c","a"],["e","a"]]}`)

	o := servertest.Decode[client.Outlook](s.Get(net + "/outlook?as_of=2").Want(200))
	expect(t, "totals", [5]int{o.LinksNow, *o.Links.Outcome, *o.New.Outcome, *o.Returning.Outcome, *o.Ending.Outcome}, [5]int{2, 4, 2, 1, 1})
	a := servertest.Decode[client.NodeForecast](s.Get(net + "/node?id=a&as_of=2").Want(200))
	expect(t, "a's outcome", *a.Outcome, client.NodeOutcome{Active: true, Links: 4, NewLinks: 2})
	a = servertest.Decode[client.NodeForecast](s.Get(net + "/node?id=a").Want(200))
	expect(t, "a's degrees", fmt.Sprint(a.Degree, a.Degrees, a.Outcome), "4 [{1 2} {2 1} {3 4}] <nil>")
	gone := servertest.Decode[client.NodeForecast](s.Get(net + "/node?id=%3Dd").Want(200))
	if gone.Present || gone.ExpectedLinks != 0 || gone.ProbabilityActive <= 0 || !strings.Contains(gone.Note, "absent") {
		t.Errorf("an absent node answers %+v", gone)
	}

	first := servertest.Decode[client.Unexpected](s.Get(net + "/snapshots/3/unexpected?limit=1").Want(200))
	second := servertest.Decode[client.Unexpected](s.Get(net + "/snapshots/3/unexpected?limit=1&cursor=" + *first.Next).Want(200))
	expect(t, "counts", fmt.Sprint(second.Step, second.Total, second.WithoutForecast, second.Next), "3 2 1 <nil>")
	for _, r := range append(first.Results, second.Results...) {
		then := servertest.Decode[client.Forecast](s.Get(net + "/probability?as_of=2&source=" + r.Source + "&target=" + r.Target))
		expect(t, "the probability given then", r.Probability, then.Probability)
	}
	ended := servertest.Decode[client.Unexpected](s.Get(net + "/snapshots/3/unexpected?kind=ended").Want(200))
	expect(t, "ended", fmt.Sprint(ended.Total, ended.Results[0].Source, ended.Results[0].Absent), "1=dtrue")
	expect(t, "the chance of ending", *ended.Results[0].ProbabilityEnding, 1-ended.Results[0].Probability)
	opening := servertest.Decode[client.Unexpected](s.Get(net + "/snapshots/1/unexpected").Want(200))
	expect(t, "the first step", [3]int{opening.Total, opening.WithoutForecast, len(opening.Results)}, [3]int{0, 3, 0})

	for question, want := range map[string]string{
		"/outlook?as_of=2&":                   `^total,expected,median,low,high,standard_error,outcome,model,step\nlinks,.*,4,closed_form,2\nnew,`,
		"/nodes?q=d&as_of=2&":                 `,truncated,outcome_active,outcome_links,outcome_new_links\n'=d,true,1,2,1,.*,false,false,0,0\n$`,
		"/snapshots/3/unexpected?kind=ended&": `^source,target,probability,.*,probability_ending.*\n'=d,c,0\.`,
	} {
		if got := s.Get(net + question + "format=csv").Want(200).Body; !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%s gives\n%s", question, got)
		}
	}

	s.Get(net+"/node").WantProblem(400, "missing_parameter", "id")
	s.Get(net+"/node?id=z").WantProblem(404, "unknown_node", "id")
	s.Get(net+"/nodes?sort=size").WantProblem(422, "invalid_sort", "quieting")
	s.Get(net+"/outlook?model=adaptive").WantProblem(422, "invalid_model")
	s.Get(net+"/snapshots/3/unexpected?kind=new").WantProblem(422, "invalid_kind", "appeared")
	s.Get(net+"/snapshots/4/unexpected").WantProblem(404, "unknown_step")
	s.Do("DELETE", net+"/snapshots/3", "").Want(204)
	s.Load("net", `{"edges":[["b","a"],["c","a"]]}`)
	s.Get(net+"/snapshots/3/unexpected?limit=1&cursor="+*first.Next).WantProblem(409, "cursor_expired")

	s.Do("PUT", "/v1/networks/empty", `{}`).Want(201)
	s.Get("/v1/networks/empty/outlook").Want(200)
	s.Get("/v1/networks/empty/nodes?sort=growing").Want(200)
}

func TestLinksThatCameOrEndedHaveTheirWeights(t *testing.T) {
	t.Parallel()
	const net = "/v1/networks/net"
	for _, settings := range []string{`{"weighted":true}`, `{"weighted":true,"directed":true}`} {
		s := start(t)
		s.Do("PUT", net, settings).Want(201)
		s.Load("net", `{"edges":[["a","b",3],["c","b",12.5]]}`, `{"edges":[["a","b",4],["c","a",9000.25]]}`, `{"edges":[["a","b",5]]}`)
		for question, want := range map[string]string{
			"/snapshots/2/unexpected?":                         `"outcome_weight":9000\.25\b`,
			"/snapshots/2/unexpected?format=csv":               `,outcome_weight\n.*,9000\.25\n$`,
			"/snapshots/2/unexpected?kind=ended":               `"last_weight":12\.5\b`,
			"/snapshots/2/unexpected?kind=ended&format=csv":    `,last_weight,.*\n.*,12\.5,`,
			"/probability?source=a&target=b&as_of=1":           `"outcome_weight":4\b`,
			"/probability?source=a&target=b&as_of=1&horizon=2": `"outcome_weight":5\b`,
			"/probability?source=c&target=a&as_of=1&horizon=2": `"outcome_within":true,"(absent|horizon)"`,
		} {
			if got := s.Get(net + question).Want(200).Body; !regexp.MustCompile(want).MatchString(got) {
				t.Errorf("with %s, %s gives\n%s", settings, question, got)
			}
		}
	}
}
