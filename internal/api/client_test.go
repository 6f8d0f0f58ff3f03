package api_test

import (
	"bytes"
	"errors"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

// connect returns a client whose calls pass through the server's checker.
func connect(t *testing.T, s *servertest.Server) *client.Client {
	t.Helper()
	proxy := httputil.NewSingleHostReverseProxy(must(url.Parse(s.URL))(t))
	proxy.Transport = s.HTTP.Transport
	front := httptest.NewServer(proxy)
	t.Cleanup(front.Close)
	c := must(client.New(client.Config{Server: front.URL}))(t)
	t.Cleanup(c.Close)
	return c
}

// must takes a call's results, and gives its value to a test that fails on its error.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestTheClientCallsEveryOperation(t *testing.T) {
	t.Parallel()
	s := start(t)
	c, ctx := connect(t, s), t.Context()
	expect(t, "health", must(c.Health(ctx))(t).Status+must(c.Ready(ctx))(t).Status, "okok")
	expect(t, "metrics", bytes.Contains(must(c.Metrics(ctx))(t), []byte("linkcast_")), true)
	expect(t, "specification", bytes.Contains(must(c.OpenAPI(ctx))(t), []byte("getTop")), true)

	expect(t, "model", must(c.PutNetwork(ctx, "net", client.SettingsRequest{Model: new(client.Adaptive)}))(t).Settings.Model, client.Adaptive)
	files := []client.File{{Name: "log.txt", Content: []byte("a b 1\nb c 1\na b 2\nc d 2\n")}}
	expect(t, "imported steps", must(c.Import(ctx, "net", files, url.Values{"columns": {"source,target,step"}}))(t).Added, 2)
	expect(t, "status", must(c.Await(ctx, "net", 2))(t).Status, client.Ready)
	expect(t, "step of a file", must(c.PostFile(ctx, "net", []byte("a b\nb d\n"), nil))(t).Step, 3)
	odd := client.Edges{{Source: "a", Target: "b"}, {Source: "c", Target: "é \"&\\\n"}}
	placed := &client.Embedding{Radius: 5, Temperature: 0.5, Nodes: []client.Point{{ID: "a", R: 2, Theta: 1}}}
	expect(t, "step of a snapshot", must(c.PostSnapshot(ctx, "net", client.Snapshot{Edges: odd, Embedding: placed}))(t).Step, 4)

	expect(t, "networks", must(c.Networks(ctx))(t)[0].Step, must(c.Network(ctx, "net"))(t).LastStep)
	expect(t, "digest", must(c.Reports(ctx, "net"))(t)[3].Digest, must(c.Report(ctx, "net", 4))(t).Digest)
	expect(t, "edge", must(c.Graph(ctx, "net", 4))(t).Edges[1], odd[1])
	expect(t, "placed nodes", len(must(c.Embedding(ctx, "net", 4))(t).Nodes), 4)
	expect(t, "supplied point", must(c.SuppliedEmbedding(ctx, "net", 4))(t).Nodes[0], placed.Nodes[0])

	query, pairs := client.Query{Horizon: 3, Model: client.ClosedForm, MinStep: 4}, []client.Pair{{"a", odd[1].Target}, {"a", "nobody"}}
	batch := must(c.ForecastAll(ctx, "net", pairs, query))(t)
	expect(t, "probability", must(c.Forecast(ctx, "net", "a", odd[1].Target, query))(t).Probability, batch.Results[0].Probability)
	expect(t, "error in a batch", batch.Results[1].Error.Code, "unknown_node")
	expect(t, "ending", must(c.Top(ctx, "net", client.TopQuery{Kind: client.EndingLinks, Node: "a", Limit: 1}))(t).Results[0].Target, "b")
	expect(t, "run", must(c.PairHistory(ctx, "net", "a", "b", client.Query{Horizon: 2}))(t).Linked[0], client.Run{First: 1, Last: 4})
	expect(t, "node", must(c.Nodes(ctx, "net", client.NodeQuery{Text: "D", Limit: 1}))(t).Nodes[0].ID, "d")
	expect(t, "degree", must(c.Node(ctx, "net", "b", client.Query{AsOf: client.AtStep(3)}))(t).Degree, 2)
	expect(t, "links that came", *must(c.Outlook(ctx, "net", client.Query{AsOf: client.AtStep(3)}))(t).Links.Outcome, 2)
	expect(t, "links that ended", must(c.Unexpected(ctx, "net", client.AtStep(3), client.UnexpectedQuery{Kind: client.Ended}))(t).Total, 1)
	paged := client.TopQuery{Kind: client.AnyLinks, Limit: 1}
	expect(t, "the cursor of a table", *must(c.TopCSV(ctx, "net", paged))(t).Next, *must(c.Top(ctx, "net", paged))(t).Next)
	expect(t, "calibrated to", must(c.Calibration(ctx, "net", client.CalibrationQuery{FromStep: 2, ToStep: 3}))(t).ToStep, 3)
	expect(t, "watched", must(c.PutWatchList(ctx, "net", pairs))(t).Pairs[1], must(c.WatchList(ctx, "net"))(t).Pairs[1])
	expect(t, "watched after clearing", len(must(c.PutWatchList(ctx, "net", nil))(t).Pairs), 0)

	expect(t, "retried", must(c.Retry(ctx, "net"))(t).Step, 4)
	expect(t, "patched", must(c.PatchNetwork(ctx, "net", client.SettingsRequest{Unpin: true}))(t).Settings.Model, client.Adaptive)
	expect(t, "deletions", errors.Join(c.TakeBack(ctx, "net", 4), c.TakeBackFrom(ctx, "net", 2), c.DeleteNetwork(ctx, "net")), nil)
	_, err := c.Network(ctx, "net")
	expect(t, "the network is gone", client.IsNotFound(err), true)
	s.HTTP.Transport.(*checker).wantEveryOperationCalled()
}

func TestRefusalsNameTheRouteThatHelps(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Load("net", `{"edges":[]}`, `{"edges":[]}`)
	s.Get("/v1/networks/other").WantProblem(404, "unknown_network", `there is no network "other"; GET /v1/networks lists them, and a first`)
	s.Get("/v1/networks/net/snapshots/3").WantProblem(404, "unknown_step", "has no step 3; GET /v1/networks/net/snapshots lists its steps")
	s.Do("DELETE", "/v1/networks/net/snapshots/1", "").WantProblem(409, "not_newest_step", "step 2 first, or add and_later=true to take back all from step 1 on")
}
