package api_test

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

func TestDirectedWeightedEdgesAreStoredAndForecast(t *testing.T) {
	t.Parallel()
	s := start(t)
	const network = "/v1/networks/net"
	s.Do("PUT", network, `{"directed":true,"weighted":true}`).Want(201)
	report := servertest.Decode[client.Report](s.Post("net", `{"edges":[["b","a",1.5],["b","a",2],["b","c"],["c","b",4],["a","d",0]]}`).Want(201))
	expect(t, "links and zeros", [2]int{report.Edges, report.Dropped.ZeroWeights}, [2]int{3, 1})
	expect(t, "edges", s.Get(network+"/snapshots/1/edges").Body, `{"edges":[["b","a",3.5],["b","c",1],["c","b",4]],"nodes":["a","b","c","d"]}`+"\n")
	s.Do("POST", network+"/snapshots", "source,target,weight\nb,a,3\nb,c,1\n", "Content-Type", "text/csv").Want(201)

	forward := servertest.Decode[client.Forecast](s.Get(network + "/probability?source=b&target=a"))
	backward := servertest.Decode[client.Forecast](s.Get(network + "/probability?source=a&target=b"))
	expect(t, "histories", forward.History+" "+backward.History, "linked never_linked")
	expect(t, "either", *forward.ProbabilityEither, *backward.ProbabilityEither)
	expect(t, "the usual direction is likelier", forward.Probability > backward.Probability, true)
	expect(t, "the weight lies in its interval", forward.Weight.Low <= forward.Weight.Median && forward.Weight.Median <= forward.Weight.High, true)
	past := servertest.Decode[client.PairHistory](s.Get(network + "/pair?source=b&target=c"))
	expect(t, "the reverse and the weights", fmt.Sprint(past.Reverse, past.Weights), "[{1 1}] [{1 1} {2 1}]")
	for direction, want := range map[string]int{"outgoing": 2, "incoming": 0} {
		expect(t, direction, len(servertest.Decode[client.Ranking](s.Get(network+"/top?kind=ending&node=b&direction="+direction).Want(200)).Results), want)
	}
	watched := s.Do("PUT", network+"/watch", `{"pairs":[["a","b"],["b","a"],["a","b"],["a","x"]]}`, "Accept", "text/csv").Want(200).Body
	rows := must(csv.NewReader(strings.NewReader(watched)).ReadAll())(t)
	expect(t, "watched rows", len(rows)-1, 3)
	expect(t, "further columns", strings.Join(rows[0][13:], " "), "probability_either weight_median weight_low weight_high")

	s.Post("net", `{"edges":[["a","b",1],["a","b",-2]]}`).WantProblem(422, "negative_weight", "edges[1]", "signed")
	s.Post("net", `{"edges":[["a","b",null]]}`).WantProblem(422, "invalid_field", "edges[0][2]")
	s.Post("net", `{"edges":[["a","b",1,2]]}`).WantProblem(422, "invalid_field", "edges[0][3]")
	s.Post("plain", `{"edges":[["a","b",1]]}`).WantProblem(422, "invalid_field", "setting weighted")
	s.Do("POST", network+"/snapshots?directed=false", `{"edges":[]}`).WantProblem(409, "settings_conflict", "directed")
	s.Do("PATCH", network, `{"directed":false}`).WantProblem(409, "settings_conflict")
}

func TestTwoSidedNetworks(t *testing.T) {
	t.Parallel()
	s := start(t)
	post := func(network, query string) client.Graph {
		s.Do("POST", "/v1/networks/"+network+"/snapshots?step=1"+query, "1 2\n3 4\n", "Content-Type", "text/plain").Want(201)
		return servertest.Decode[client.Graph](s.Get("/v1/networks/" + network + "/snapshots/1/edges"))
	}
	s.Do("PUT", "/v1/networks/plain", "").Want(201)
	s.Do("PUT", "/v1/networks/sided", `{"bipartite":true}`).Want(201)
	expect(t, "made by the option", fmt.Sprint(post("new", "&bipartite=true").Right), "[right:2 right:4]")
	expect(t, "made by the setting", fmt.Sprint(post("sided", "").Right), "[2 4]")
	plain := post("plain", "&bipartite=true")
	expect(t, "a plain network gets the prefixes alone", fmt.Sprint(plain.Nodes[0], plain.Right), "left:1[]")

	s.Post("sided", `{"edges":[[1,2]],"right":[6]}`).Want(201)
	expect(t, "one side", servertest.Decode[client.Forecast](s.Get("/v1/networks/sided/probability?source=2&target=6").Want(200)).Probability, 0)
	s.Post("sided", `{"edges":[[1,2],[2,3]]}`).WantProblem(422, "node_on_both_sides", "edges[1]", `"2"`)
	s.Post("sided", `{"edges":[[2,1]]}`).WantProblem(422, "node_on_both_sides")
	expect(t, "stored steps", servertest.Decode[client.Network](s.Get("/v1/networks/sided")).LastStep, 2)
	s.Post("plain", `{"edges":[],"left":["a"]}`).WantProblem(422, "invalid_field", "left", "bipartite")
	s.Do("PUT", "/v1/networks/both", `{"bipartite":true,"directed":true}`).WantProblem(422, "invalid_setting")
}

func TestOurCSVOfEdgesReadsBackAsTheSameSnapshot(t *testing.T) {
	t.Parallel()
	s := start(t)
	for network, c := range map[string][2]string{
		"plain":    {`{}`, `{"edges":[["-5","=1+1"],["#a","'b"],["@c"," d,\"e\""],["zoe\u0308","NA"]],"nodes":["lone"]}`},
		"weighted": {`{"directed":true,"weighted":true}`, `{"edges":[["b","-5",0.1],["-5","b",1e21],["#a","b"]],"nodes":["lone"]}`},
		"sided":    {`{"bipartite":true}`, `{"edges":[["z","=1+1"],["#a","b"]]}`},
	} {
		path := "/v1/networks/" + network
		s.Do("PUT", path, c[0]).Want(201)
		s.Load(network, c[1])
		s.Do("POST", path+"/snapshots?step=1", s.Get(path+"/snapshots/1/edges", "Accept", "text/csv").Body, "Content-Type", "text/csv").Want(200)
		s.Do("POST", path+"/snapshots?step=1", s.Get(path+"/snapshots/1/edges").Body).Want(200)
	}
}
