package api_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

type report struct {
	Step, Nodes, Edges    int
	Label, Status, Digest string
	Dropped               graph.Dropped
	Embedding             struct{ Source string }
	Warnings              []string
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestSettingsAreFixedByTheFirstSnapshot(t *testing.T) {
	t.Parallel()
	s := start(t)
	const network = "/v1/networks/net"
	expect(t, "Location", s.Do("PUT", network, "").Want(201).Header.Get("Location"), network)
	s.Do("PUT", network, `{"fit":"paper"}`).Want(200)
	s.Load("net", `{"edges":[["a","b"]]}`)
	s.Do("PUT", network, `{"fit":"paper","ewma_beta":0.01,"parameters":null}`).Want(200)
	s.Do("PUT", network, `{}`).WantProblem(409, "settings_conflict")
	s.Do("DELETE", network, "").Want(204)
	s.Get(network).WantProblem(404, "unknown_network")
	s.Do("DELETE", network, "").WantProblem(404, "unknown_network")
	s.Do("PUT", network, `{}`).Want(201)
}

func TestRepeatsAreSafeAndConflictsRefused(t *testing.T) {
	t.Parallel()
	s := start(t)
	first := s.Post("net", `{"step":1,"label":"one","edges":[["a","b"],["b","c"]]}`).Want(201)
	expect(t, "Location", first.Header.Get("Location"), "/v1/networks/net/snapshots/1")
	expect(t, "a repeat in another order", s.Post("net", `{"edges":[["c","b"],["a","b"]],"step":1}`).Want(200).Body, first.Body)
	s.Post("net", `{"step":1,"edges":[["a","b"]]}`).WantProblem(409, "step_conflict", "step 2")
	s.Post("net", `{"step":3,"edges":[]}`).WantProblem(409, "step_gap", "is 2")

	keyed := s.Post("net", `{"edges":[["a","c"]]}`, "Idempotency-Key", "k").Want(201)
	s.Post("net", `{"edges":[["a","c"]]}`).Want(201)
	expect(t, "a repeat by key", s.Post("net", `{"edges":[["a","c"]]}`, "Idempotency-Key", "k").Want(200).Body, keyed.Body)
	s.Post("net", `{"edges":[]}`, "Idempotency-Key", "k").WantProblem(409, "idempotency_key_reused", "step 2")
}

func TestTakingBackRestoresTheAnswers(t *testing.T) {
	t.Parallel()
	s, series := start(t), servertest.SmallSeries(1, 4)
	s.Load("net", series[:3]...)
	before := s.AllForecasts("net", 0)
	s.Load("net", series[3])
	after := s.AllForecasts("net", 0)
	s.Do("DELETE", "/v1/networks/net/snapshots/3", "").WantProblem(409, "not_newest_step")
	s.Do("DELETE", "/v1/networks/net/snapshots/5", "").WantProblem(404, "unknown_step")
	s.Do("DELETE", "/v1/networks/net/snapshots/4", "").Want(204)
	expect(t, "after taking back", s.AllForecasts("net", 0), before)
	s.Do("DELETE", "/v1/networks/net/snapshots/1?and_later=true", "").Want(204)
	s.Load("net", series...)
	expect(t, "after sending it all again", s.AllForecasts("net", 0), after)
}

func TestASlowStepIsAnsweredAsPending(t *testing.T) {
	t.Parallel()
	hold, holding := servertest.NewHold(t, "net")
	s := start(t, holding, func(c *server.Config) { c.StepWait = 50 * time.Millisecond })
	hold.Close()
	waited := servertest.Decode[report](s.Post("net", `{"edges":[["a","b"]]}`).Want(202))
	expect(t, "status", waited.Status, "pending")
	location := s.Post("net", `{"edges":[["b","c"]]}`, "Prefer", "wait=5, Respond-Async").Want(202).Header.Get("Location")
	s.Get(location+"/embedding").WantProblem(409, "step_not_ready")
	expect(t, "pending steps", servertest.Decode[struct {
		Pending int `json:"pending_steps"`
	}](s.Get("/v1/networks/net")).Pending, 2)
	hold.Open()
	s.Get("/v1/networks/net/probability?source=b&target=c&min_step=2").Want(200)
	expect(t, "status", servertest.Decode[report](s.Get(location)).Status, "ready")
}

func TestContentComesBackAsStored(t *testing.T) {
	t.Parallel()
	s := start(t)
	const big, supplied = "123456789012345678901234567890", `{"radius":9,"temperature":0.5,"nodes":[{"id":"7","r":3,"theta":7.5},{"id":"ghost","r":1,"theta":0}]}`
	got := servertest.Decode[report](s.Post("net",
		`{"edges":[[7,"007"],["007","7"],[`+big+`,"\u0000é"],["z","z"]],"nodes":["alone"],"embedding":`+supplied+`}`).Want(201))
	expect(t, "dropped", got.Dropped, graph.Dropped{SelfLoops: 1, Repeats: 1})
	expect(t, "source", got.Embedding.Source, "completed")
	expect(t, "warnings, of dropped edges and of the ghost", len(got.Warnings) >= 2, true)
	const step = "/v1/networks/net/snapshots/1"
	expect(t, "edges", s.Get(step+"/edges").Body,
		`{"edges":[["\u0000é","`+big+`"],["007","7"]],"nodes":["\u0000é","007","`+big+`","7","alone","z"]}`+"\n")
	expect(t, "supplied embedding", s.Get(step+"/embedding?supplied").Body, supplied+"\n")
	expect(t, "nodes placed", len(servertest.Decode[graph.Embedding](s.Get(step+"/embedding")).Nodes), 6)
	s.Do("PUT", "/v1/networks/net/watch", `{"pairs":[[`+big+`,"\u0000é"]]}`).Want(200)
}

func TestReportsArePaged(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Load("net", servertest.SmallSeries(1, 4)...)
	var pages [][]int
	for cursor := new("0"); cursor != nil; {
		page := servertest.Decode[struct {
			Snapshots []report
			Next      *string
		}](s.Get("/v1/networks/net/snapshots?limit=2&cursor=" + *cursor).Want(200))
		var steps []int
		for _, r := range page.Snapshots {
			steps = append(steps, r.Step)
		}
		pages, cursor = append(pages, steps), page.Next
	}
	expect(t, "pages", pages, [][]int{{1, 2}, {3, 4}})
}

func TestDegenerateNetworksGiveFiniteAnswers(t *testing.T) {
	t.Parallel()
	s := start(t)
	for name, settings := range map[string]string{
		"fitted": `{}`, "adaptive": `{"model":"adaptive"}`, "endless": `{"parameters":{"omega1":0,"omega2":0,"lambda":0}}`,
	} {
		network := "/v1/networks/" + name
		s.Do("PUT", network, settings).Want(201)
		const triple = `{"edges":[["a","b"]],"nodes":["c"]}`
		s.Load(name, `{"edges":[]}`, `{"edges":[["a","b"]]}`, `{"edges":[]}`, triple, triple, triple, triple, `{"edges":[]}`)
		for _, path := range []string{"", "/snapshots", "/calibration", "/top", "/probability?source=a&target=c&horizon=104", "/pair?source=a&target=b"} {
			s.Get(network + path).Want(200) // JSON has no NaN or infinity
		}
	}
	if line := `linkcast_network_memory_horizon_steps{network="endless"} +Inf`; !strings.Contains(s.Get("/metrics").Want(200).Body, line) {
		t.Errorf("the metrics lack %s", line)
	}
}

func TestABatchKeepsItsOrderAndAgreesWithSinglePairs(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Load("net", servertest.SmallSeries(2, 3)...)
	type result struct {
		Source, Target string
		Probability    float64
		Error          struct{ Code string }
	}
	single := servertest.Decode[result](s.Get("/v1/networks/net/probability?source=n2&target=n1&horizon=4").Want(200))
	batch := servertest.Decode[struct{ Results []result }](
		s.Do("POST", "/v1/networks/net/probabilities", `{"pairs":[["n1","x"],["n2","n1"],["n1","n1"]],"horizon":4}`).Want(200))
	expect(t, "results", fmt.Sprint(batch.Results), fmt.Sprint([]result{
		{Source: "n1", Target: "x", Error: struct{ Code string }{"unknown_node"}}, single,
		{Source: "n1", Target: "n1", Error: struct{ Code string }{"same_node"}},
	}))
}

func TestALargeBatchComesBackWhole(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Load("net", oneEdge)
	for _, size := range []int{0, 512, 1025} {
		var want []struct{ Source string }
		for i := range size {
			want = append(want, struct{ Source string }{fmt.Sprint(i)})
		}
		got := servertest.Decode[struct{ Results []struct{ Source string } }](
			s.Do("POST", "/v1/networks/net/probabilities", `{"pairs":`+list(size, `[%d,"a"]`)+`}`).Want(200))
		expect(t, "sources", fmt.Sprint(got.Results), fmt.Sprint(want))
	}
}

func TestCalibrationSumsTheStepsAsked(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Load("net", servertest.SmallSeries(3, 5)...)
	type tally struct {
		Expected float64 `json:"expected_links"`
		Observed int     `json:"observed_links"`
	}
	var binned, scored tally
	calibration := servertest.Decode[struct{ Reliability map[string][]tally }](s.Get("/v1/networks/net/calibration?from_step=3&to_step=4").Want(200))
	for _, bin := range calibration.Reliability["closed_form"] {
		binned = tally{binned.Expected + bin.Expected, binned.Observed + bin.Observed}
	}
	for _, step := range []string{"3", "4"} {
		score := servertest.Decode[struct{ Score tally }](s.Get("/v1/networks/net/snapshots/" + step)).Score
		scored = tally{scored.Expected + score.Expected, scored.Observed + score.Observed}
	}
	if binned.Observed != scored.Observed || binned.Observed == 0 || math.Abs(binned.Expected/scored.Expected-1) > 0.01 {
		t.Errorf("the bins hold %+v, and the reports %+v", binned, scored)
	}
}

func TestCSVKeepsFormulasAsText(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Load("net", `{"label":"@SUM(1)","edges":[["=1+1","-2"],["+x","a,\"b\""]]}`)
	expect(t, "edges", s.Get("/v1/networks/net/snapshots/1/edges", "Accept", "text/csv").Body,
		"source,target\n'+x,\"a,\"\"b\"\"\"\n'-2,'=1+1\n")
	expect(t, "the label is guarded", strings.Contains(s.Get("/v1/networks", "Accept", "text/csv").Body, ",'@SUM(1),"), true)
	expect(t, "type, when JSON is preferred", s.Get("/v1/networks", "Accept", "text/csv;q=0.5, application/json").Header.Get("Content-Type"), "application/json")
}
